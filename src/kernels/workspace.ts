import type { Reals } from '../common/arrays.js';
import { type Kernels, KERNELS_BASE64 } from './binary.js';
import { type CrewBoard, type CrewMember, FAILED, joinCrew, RUNNING, TASK, UNCLAIMED } from './crew.js';
import { type Host, ONE_THREAD } from './host.js';
import { growMemory, leaseMemory, type MemoryLease, PAGE, releaseMemory } from './memory.js';

/** A byte offset into the kernels' memory. */
export type Address = number;

const CACHE_LINE = 64;
const CALL_SIZE = 32;
const FAILURE_LENGTH = 200;
/** Fewer are not worth sharing out. */
const LEAST_SHARED_BYTES = 2 ** 18;

/** The engine optimizes a kernel only between its calls, so long work is cut into slices of this many items. */
const SLICE = 2048;

type AfterRange<Kernel> = Kernel extends (from: number, to: number, ...rest: infer Rest) => unknown
  ? Rest
  : never;

let compiled: WebAssembly.Module | undefined;

/** The memory that the kernels work in, and the threads that run them. An array's address is its `byteOffset`. */
export class Workspace {
  /** For calls on this thread alone. */
  readonly kernels: Kernels;
  /** Bytes reserved. It starts past address 0, which means "none". */
  private used: number = PAGE;
  /** The most bytes that were in use at once, scratch included. */
  peak: number = 0;
  /** Memory past `used` may have been written to up to here. */
  private dirty: number;
  /** The memory has a new one whenever it has grown. */
  private readonly buffers: Set<ArrayBufferLike> = new Set();
  private readonly lease: MemoryLease;
  private readonly board?: CrewBoard;
  private readonly member?: CrewMember;
  private isClosed: boolean = false;

  /**
   * `parts` is how many pieces each task is cut into, and so how many threads can share it.
   * `expectedBytes` is about what will be reserved, and the first `readyBytes` are sure to be used.
   */
  constructor(
    readonly parts: number = 1,
    host: Host = ONE_THREAD,
    expectedBytes: number = 0,
    private readonly readyBytes: number = 0,
  ) {
    compiled ??= new WebAssembly.Module(decode(KERNELS_BASE64));
    this.lease = leaseMemory(expectedBytes, host);
    this.dirty = this.lease.dirty;
    const { memory } = this.lease;
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    if (parts === 1) return;
    // Apart from the memory, which another workspace may have by the time that a late thread looks.
    const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
    this.board = {
      module: compiled,
      memory,
      names: Object.keys(this.kernels),
      signals: new Int32Array(shared(4 * (UNCLAIMED + parts))),
      calls: Array.from({ length: parts }, () => new Float64Array(shared(8 * CALL_SIZE))),
      failure: new Uint16Array(shared(2 * FAILURE_LENGTH)),
      needed: new Int32Array(memory.buffer, 0, Math.floor(readyBytes / 4)),
    };
    this.member = joinCrew({ board: this.board, thread: 0 });
    for (let thread = 1; thread < parts; thread++)
      host.spawn?.(joinCrew.toString(), { board: this.board, thread });
  }

  /** Zeroed memory, which lasts until the workspace is closed. The first `blank` bytes may hold anything. */
  reserve(bytes: number, blank: number = 0): Address {
    const { dirty } = this;
    const size = Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const address = this.scratch(size);
    // A new page that is read before it is written is asked of the system twice. See `joinCrew` for those made ready.
    const isReady = this.parts > 1 && address + size <= this.readyBytes;
    this.clear(address + blank, Math.min(size, isReady ? dirty - address : size) - blank);
    this.used += size;
    return address;
  }

  clear(address: Address, bytes: number): void {
    if (bytes >= LEAST_SHARED_BYTES) this.run('clear', (part) => [...this.share(bytes, part), address]);
    else if (bytes > 0) this.kernels.clear(0, bytes, address);
  }

  /** Memory with anything in it, which lasts until more is asked for. */
  scratch(bytes: number): Address {
    if (this.isClosed) throw new Error('The solver is closed.');
    const end = this.used + bytes;
    growMemory(this.lease, end, 2 * end);
    this.peak = Math.max(this.peak, end);
    this.dirty = Math.max(this.dirty, end);
    return this.used;
  }

  /** What is reserved during `action` lasts only that long, and then serves again. */
  borrow<Result>(action: () => Result): Result {
    const { used } = this;
    try {
      return action();
    } finally {
      this.used = used;
    }
  }

  /** The array itself if it lies in this workspace, or else a copy that does. */
  place<Values extends Int32Array | Reals>(values: Values): Values {
    if (this.buffers.has(values.buffer)) return values;
    const address = this.reserve(values.byteLength, values.byteLength);
    const Kind = values.constructor as new (buffer: ArrayBufferLike, at: number, length: number) => Values;
    const copy = new Kind(this.buffer(), address, values.length);
    copy.set(values);
    return copy;
  }

  /** Blank room for copies: in this workspace, where that is faster, unless its addresses may run out. */
  roomForCopies(length: number): Float64Array {
    const isRoomy = this.used + 8 * length < this.lease.capacity / 2;
    return isRoomy ? this.doubles(length, length) : new Float64Array(length);
  }

  /** Of two arrays of one kind and length. */
  copy(target: Reals, source: Reals): void {
    const units = [target, source].every(({ buffer }) => this.buffers.has(buffer))
      ? source.byteLength >>> 4
      : 0;
    if (units > 0) this.inShares('copy', units, target.byteOffset, source.byteOffset);
    const copied = (16 * units) / source.BYTES_PER_ELEMENT;
    target.set(source.subarray(copied), copied);
  }

  doubles(length: number, blank: number = 0): Float64Array {
    const address = this.reserve(8 * length, 8 * blank);
    return new Float64Array(this.buffer(), address, length);
  }

  singles(length: number): Float32Array {
    const address = this.reserve(4 * length);
    return new Float32Array(this.buffer(), address, length);
  }

  integers(length: number, blank: number = 0): Int32Array {
    const address = this.reserve(4 * length, 4 * blank);
    return new Int32Array(this.buffer(), address, length);
  }

  /** Which of `count` items belong to part `part`. */
  share(count: number, part: number): [from: number, to: number] {
    return [Math.floor((count * part) / this.parts), Math.floor((count * (part + 1)) / this.parts)];
  }

  /** Calls a kernel on this thread for the items from 0 up to `count`, and returns the sum of the results. */
  inSlices<Name extends keyof Kernels>(
    name: Name,
    count: number,
    ...rest: AfterRange<Kernels[Name]>
  ): number {
    const kernel = this.kernels[name] as (...values: number[]) => number | undefined;
    let sum = 0;
    for (let from = 0; from < count; from += SLICE)
      sum += kernel(from, Math.min(from + SLICE, count), ...rest) ?? 0;
    return sum;
  }

  /** The same on all threads, if there is more than a slice. */
  inShares<Name extends keyof Kernels>(name: Name, count: number, ...rest: AfterRange<Kernels[Name]>): void {
    if (count <= SLICE || this.parts === 1) this.inSlices(name, count, ...rest);
    else
      this.run(name, (part) => [...this.share(count, part), ...rest] as unknown as Parameters<Kernels[Name]>);
  }

  /** Calls a kernel once for each part, on all threads, and returns the sum of the results. */
  run<Name extends keyof Kernels>(
    name: Name,
    argumentsOf: (part: number) => Parameters<Kernels[Name]>,
  ): number {
    if (this.isClosed) throw new Error('The solver is closed.');
    if (!this.board || !this.member)
      return (this.kernels[name] as (...values: number[]) => number | undefined)(...argumentsOf(0)) ?? 0;
    const { signals, calls, names, failure } = this.board;
    calls.forEach((call, part) => {
      const values = argumentsOf(part);
      call[1] = names.indexOf(name);
      call[2] = values.length;
      call.set(values, 3);
    });
    Atomics.store(signals, RUNNING, this.parts);
    for (let part = 0; part < this.parts; part++) Atomics.store(signals, UNCLAIMED + part, 1);
    Atomics.store(signals, TASK, (signals[TASK] + 1) & 0x7fffffff);
    Atomics.notify(signals, TASK);
    this.member.work();
    for (let left; (left = Atomics.load(signals, RUNNING)) > 0;) this.member.awaitChange(RUNNING, left);
    const failed = Atomics.exchange(signals, FAILED, 0);
    if (failed > 0)
      throw new WebAssembly.RuntimeError(
        `${name} failed: ${String.fromCharCode(...failure.subarray(0, failed))}`,
      );
    return calls.reduce((sum, call) => sum + call[0], 0);
  }

  /** Ends the other threads, and gives the memory back. No array of it may be used afterwards. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    releaseMemory(this.lease, this.dirty);
    if (!this.board) return;
    Atomics.store(this.board.signals, TASK, -1);
    Atomics.notify(this.board.signals, TASK);
  }

  private buffer(): ArrayBufferLike {
    const { buffer } = this.lease.memory;
    this.buffers.add(buffer);
    return buffer;
  }
}

/** Lends `action` a workspace with one thread. */
export function inWorkspace<Result>(expectedBytes: number, action: (workspace: Workspace) => Result): Result {
  const workspace = new Workspace(1, ONE_THREAD, expectedBytes);
  try {
    return action(workspace);
  } finally {
    workspace.close();
  }
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}
