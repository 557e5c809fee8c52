import { InputError } from '../common/errors.js';
import { formatBytes } from '../common/format.js';
import { KERNELS_BASE64 } from './binary.js';
import { type CrewBoard, type CrewMember, FAILED, joinCrew, RUNNING, TASK, UNCLAIMED } from './crew.js';
import type { Host } from './host.js';
import type { Address, Kernels } from './signatures.js';

const PAGE = 65536;
/** WebAssembly addresses have 32 bits. */
export const WORKSPACE_LIMIT: number = 65535 * PAGE;
export const SMALLER_PROBLEM =
  'Use a coarser mesh, fewer cells, fewer threads, a symmetry, or homogenized blocks.';
const CACHE_LINE = 64;
const CALL_SIZE = 32;

let compiled: WebAssembly.Module | undefined;

/** The memory that the kernels work in, and the threads that run them. An array's address is its `byteOffset`. */
export class Workspace {
  /** For calls on this thread alone. */
  readonly kernels: Kernels;
  /** Bytes reserved. It starts past address 0, which means "none". */
  used: number = PAGE;
  private readonly memory: WebAssembly.Memory = new WebAssembly.Memory({
    initial: 2,
    maximum: 65536,
    shared: true,
  });
  private readonly board: CrewBoard;
  private readonly member: CrewMember;

  /**
   * `parts` is how many pieces each task is cut into, and so how many threads can share it.
   * `leastBytes` are sure to be used, and may be made ready ahead.
   */
  constructor(
    readonly parts: number = 1,
    host?: Host,
    leastBytes: number = 0,
  ) {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0)),
    );
    const { memory } = this;
    memory.grow(Math.floor(leastBytes / PAGE));
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    this.board = {
      module: compiled,
      memory,
      names: Object.keys(this.kernels),
      signals: this.integers(UNCLAIMED + parts),
      calls: Array.from({ length: parts }, () => this.doubles(CALL_SIZE)),
      needed: new Int32Array(memory.buffer, 0, Math.floor(leastBytes / 4)),
    };
    this.member = joinCrew({ board: this.board, thread: 0 });
    for (let thread = 1; thread < parts; thread++)
      host?.spawn?.(joinCrew.toString(), { board: this.board, thread });
  }

  /** Zeroed memory, which lasts as long as the workspace. */
  reserve(bytes: number): Address {
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (this.used > WORKSPACE_LIMIT) {
      const reason = `the solver needs over ${formatBytes(this.used)}, and WebAssembly allows it 4 GiB`;
      throw new InputError(reason, { cure: SMALLER_PROBLEM });
    }
    const size = this.memory.buffer.byteLength;
    // Growing is slow and untouched pages cost nothing, so it grows in large strides.
    if (this.used > size)
      this.memory.grow(Math.ceil((Math.min(WORKSPACE_LIMIT, 2 * this.used) - size) / PAGE));
    return address;
  }

  doubles(length: number): Float64Array {
    const address = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.reserve(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  /** Which of `count` items belong to part `part`. */
  share(count: number, part: number): [from: number, to: number] {
    return [Math.floor((count * part) / this.parts), Math.floor((count * (part + 1)) / this.parts)];
  }

  /** Calls a kernel once for each part, on all threads, and returns the sum of the results. */
  run<Name extends keyof Kernels>(
    name: Name,
    argumentsOf: (part: number) => Parameters<Kernels[Name]>,
  ): number {
    if (this.parts === 1)
      return (this.kernels[name] as (...values: number[]) => number | undefined)(...argumentsOf(0)) ?? 0;
    const { signals, calls, names } = this.board;
    calls.forEach((call, part) => {
      const values = argumentsOf(part);
      call[1] = names.indexOf(name);
      call[2] = values.length;
      call.set(values, 3);
    });
    Atomics.store(signals, RUNNING, this.parts);
    for (let part = 0; part < this.parts; part++) Atomics.store(signals, UNCLAIMED + part, 1);
    if (signals[TASK] >= 0) Atomics.store(signals, TASK, (signals[TASK] + 1) & 0x7fffffff);
    Atomics.notify(signals, TASK);
    this.member.work();
    for (let left; (left = Atomics.load(signals, RUNNING)) > 0;) this.member.awaitChange(RUNNING, left);
    if (signals[FAILED]) throw new Error(`The kernel ${name} failed.`);
    return calls.reduce((sum, call) => sum + call[0], 0);
  }

  /** Ends the other threads. */
  close(): void {
    Atomics.store(this.board.signals, TASK, -1);
    Atomics.notify(this.board.signals, TASK);
  }
}
