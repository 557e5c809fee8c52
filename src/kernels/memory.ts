// WebAssembly cannot free a memory: only the garbage collector does, and it does not count a shared one, though each
// holds 10 GB of addresses. So a closed workspace leaves its memory to the next; if none comes, we call the collector.
import { InputError } from '../common/errors.js';
import { formatBytes } from '../common/format.js';
import type { Host } from './host.js';

export const PAGE = 65536;
/** WebAssembly addresses have 32 bits. */
export const WORKSPACE_LIMIT: number = 65535 * PAGE;
export const SMALLER_PROBLEM =
  'Use a coarser mesh, fewer cells, fewer threads, a symmetry, or homogenized blocks.';
const KEEP_MS = 20;
/** An array of this size, never written to, costs nothing and makes the collector run. */
const BALLAST_BYTES = 2 ** 27;

export interface MemoryLease {
  memory: WebAssembly.Memory;
  /** The bytes that it can grow to. */
  capacity: number;
  /** The bytes that the last user may have written to. */
  dirty: number;
  addressSpace?: number;
}

let spares: MemoryLease[] = [];
let expiry: ReturnType<typeof setTimeout> | undefined;

/** A memory with zeros past `dirty`. Where addresses are scarce, it cannot grow far beyond `expectedBytes`. */
export function leaseMemory(expectedBytes: number, { addressSpace }: Host): MemoryLease {
  const capacity = addressSpace ? Math.min(WORKSPACE_LIMIT, 1.5 * expectedBytes + 2 ** 26) : WORKSPACE_LIMIT;
  // Growing is slow and untouched pages cost nothing, so it starts with room to spare.
  const size = Math.min(capacity, 1.25 * expectedBytes + 16 * PAGE);
  const spare = spares.pop();
  if (spare && spare.capacity >= capacity) {
    growMemory(spare, size, size);
    return spare;
  }
  const pages = { initial: Math.ceil(size / PAGE), maximum: Math.ceil(capacity / PAGE), shared: true };
  const memory = allocate(expectedBytes, addressSpace, () => new WebAssembly.Memory(pages));
  return { memory, capacity, dirty: 0, addressSpace };
}

/** If it has fewer than `needed` bytes, grows it to `wanted`. */
export function growMemory(lease: MemoryLease, needed: number, wanted: number): void {
  const { memory, capacity, addressSpace } = lease;
  const size = memory.buffer.byteLength;
  if (needed <= size) return;
  if (needed > WORKSPACE_LIMIT) {
    const reason = `the solver needs over ${formatBytes(needed)}, and WebAssembly allows it 4 GiB`;
    throw new InputError(reason, { cure: SMALLER_PROBLEM });
  }
  const pages = Math.ceil((Math.max(needed, Math.min(capacity, wanted)) - size) / PAGE);
  allocate(needed, addressSpace, () => memory.grow(pages));
}

export function releaseMemory(lease: MemoryLease, dirty: number): void {
  spares.push({ ...lease, dirty });
  clearTimeout(expiry);
  expiry = setTimeout(() => {
    spares = [];
    try {
      new ArrayBuffer(BALLAST_BYTES);
    } catch {
      // It has run the collector before giving up.
    }
  }, KEEP_MS);
  // Node must not wait for it. A browser's timer is a number.
  expiry.unref?.();
}

function allocate<T>(bytes: number, addressSpace: number | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const need = `the solver cannot get its ${formatBytes(bytes)} of memory`;
    if (!addressSpace)
      throw new InputError(need, { cure: `Close the simulations that are done. ${SMALLER_PROBLEM}` });
    throw new InputError(
      `${need}: "ulimit -v" gives this process ${formatBytes(addressSpace)} of addresses`,
      {
        cure:
          'Raise that limit. Or, if this is not the rohm command, which does so itself, start Node with ' +
          '--disable-wasm-trap-handler: without it, Node reserves 10 GB for each solver.',
      },
    );
  }
}
