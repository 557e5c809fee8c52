/**
 * What the threads of one workspace share. A task is one kernel call for each part of the work. Any thread may
 * claim any part, so a thread that is late or has lost its core delays nobody, and who ran a part never shows in
 * the result.
 */
export interface CrewBoard {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** Kernel names, in the order that `calls` counts them. */
  names: string[];
  /** The task's number (−1 to stop), the parts still running, the length of `failure`, then 1 for each unclaimed part. */
  signals: Int32Array;
  /** For each part: the result, the kernel, the number of arguments, the arguments. */
  calls: Float64Array[];
  /** What the first kernel to fail threw, as UTF-16. */
  failure: Uint16Array;
  /** The start of the memory, as far as it is sure to be used. */
  needed: Int32Array;
}

export interface CrewMember {
  /** Runs every part that is still unclaimed, this thread's own first, since its cache holds that one's data. */
  work(): void;
  /** Returns when `signals[index]` is no longer `value`. */
  awaitChange(index: number, value: number): void;
}

export const TASK = 0;
export const RUNNING = 1;
export const FAILED = 2;
export const UNCLAIMED = 3;

/**
 * Joins the crew as thread `thread`. Any thread but 0 then serves until it is told to stop.
 * Worker threads get this function as text, so it must use nothing from outside itself.
 */
export function joinCrew({ board, thread }: { board: CrewBoard; thread: number }): CrewMember {
  const [task, running, failed, unclaimed] = [0, 1, 2, 3];
  // Tasks follow each other within microseconds, and waking a sleeping thread takes tens of them.
  const spins = 200_000;
  const { signals, calls, failure, needed } = board;
  const { exports } = new WebAssembly.Instance(board.module, { env: { memory: board.memory } });
  const kernels = board.names.map((name) => exports[name] as (...values: number[]) => number | undefined);

  const member: CrewMember = {
    work(): void {
      for (let offset = 0; offset < calls.length; offset++) {
        const part = (thread + offset) % calls.length;
        if (Atomics.compareExchange(signals, unclaimed + part, 1, 0) !== 1) continue;
        const call = calls[part];
        const values: number[] = [];
        for (let index = 0; index < call[2]; index++) values.push(call[3 + index]);
        try {
          call[0] = kernels[call[1]](...values) ?? 0;
        } catch (error) {
          const text = String(error).slice(0, failure.length);
          if (Atomics.compareExchange(signals, failed, 0, text.length) === 0)
            for (let at = 0; at < text.length; at++) failure[at] = text.charCodeAt(at);
        }
        Atomics.sub(signals, running, 1);
        Atomics.notify(signals, running);
      }
    },
    awaitChange(index: number, value: number): void {
      for (let spin = 0; spin < spins; spin++) if (Atomics.load(signals, index) !== value) return;
      Atomics.wait(signals, index, value);
    },
  };

  // The system hands out a page when it is first written to, which is slow. One thread gets that done while it has
  // no task. Swapping 0 for 0 changes nothing, whoever else is writing there. Other atomics would read first, and
  // the system would then be asked twice.
  const wordsAPage = 1024;
  let untouched = thread === 1 ? 0 : needed.length;
  for (let seen; thread > 0 && (seen = Atomics.load(signals, task)) >= 0;) {
    member.work();
    for (; untouched < needed.length && Atomics.load(signals, task) === seen; untouched += wordsAPage)
      Atomics.compareExchange(needed, untouched, 0, 0);
    member.awaitChange(task, seen);
  }
  return member;
}
