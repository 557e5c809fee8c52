// A cycle settles as each cell drifts to its place, at a pace of its own. The cells hardly feel each other, so each
// number of the history is extrapolated by itself. That needs two copies of the history, and rarely overshoots.
import type { Model, Repeat } from './model.js';

export interface Settling {
  /** Relative, of the cycle's loss. */
  tolerance: number;
  /** Half the range of the sources, T. */
  amplitude: number;
  /** The longest time constant, in periods. */
  memory: number;
}

const MOST_ROUNDS = 40;
/** A first leap skips up to this many cycles, or the memory. */
const FIRST_LEAP = 20;
/** A number that wants to leap further may go this many times as far the next time. */
const GROWTH = 4;
/** A drift that does not slow down is taken to last for this many first leaps. */
const STEADY_DRIFT = 30;

/**
 * Brings a model to its periodic state: two cycles, a leap over those that would follow, and so on. It ends on plain
 * cycles, and returns whether they are settled. `cycle` runs one and returns its loss; with `again`, by the steps of
 * the last, so that their errors are the same. Like `cycle`, it yields where the caller may pause.
 */
export function* settle(
  model: Pick<Model, 'histories'>,
  cycle: (again?: Repeat) => Generator<void, number>,
  { tolerance, amplitude, memory }: Settling,
): Generator<void, boolean> {
  const firstLeap = Math.max(FIRST_LEAP, memory);
  const drifts = model.histories.map((history) => new Drift(history, firstLeap));
  const count = drifts.reduce((sum, { history }) => sum + history.length, 0);
  let last = { loss: NaN, leap: 0 };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    model.histories.forEach((history, k) => drifts[k].start.set(history));
    // A leap leaves the elements at odds with each other. That soon dies out, and is not worth resolving.
    yield* cycle(round > 0 ? 'blind' : undefined);
    model.histories.forEach((history, k) => drifts[k].middle.set(history));
    const loss = yield* cycle('checked');
    model.histories.forEach((history, k) => (drifts[k].history = history));
    const sizeOf = (limit?: number): number =>
      Math.sqrt(drifts.reduce((sum, drift) => sum + drift.squaredLeap(limit), 0) / count);
    if (!(sizeOf(STEADY_DRIFT * firstLeap) > (tolerance * amplitude) / 4)) return true;
    // Cycles that agree prove nothing while the leaps still grow.
    const leap = sizeOf();
    if (Math.abs(loss - last.loss) <= (tolerance * loss) / 2 && leap <= last.leap) return true;
    if (round + 1 < MOST_ROUNDS) drifts.forEach((drift) => drift.leap());
    last = { loss, leap };
  }
  return false;
}

/** A history, and what it was one and two cycles ago. */
class Drift {
  readonly start: Float64Array;
  readonly middle: Float64Array;
  /** How many cycles each number may skip. The sign is that of its last drift. */
  private readonly limits: Float32Array;

  constructor(
    public history: Float64Array,
    private readonly firstLeap: number,
  ) {
    this.start = new Float64Array(history.length);
    this.middle = new Float64Array(history.length);
    this.limits = new Float32Array(history.length);
  }

  squaredLeap(limit?: number): number {
    let sum = 0;
    for (let at = 0; at < this.history.length; at++)
      sum += (Math.min(this.cyclesLeft(at), limit ?? this.limitOf(at)) * this.driftOf(at)) ** 2;
    return sum;
  }

  leap(): void {
    for (let at = 0; at < this.history.length; at++) {
      const [drift, wanted, limit] = [this.driftOf(at), this.cyclesLeft(at), this.limitOf(at)];
      this.history[at] += Math.min(wanted, limit) * drift;
      this.limits[at] = Math.sign(drift) * (wanted > limit ? GROWTH * limit : limit);
    }
  }

  private driftOf(at: number): number {
    return this.history[at] - this.middle[at];
  }

  /** The rest of the geometric series that the last two drifts begin, in units of the last. */
  private cyclesLeft(at: number): number {
    const ratio = this.driftOf(at) / (this.middle[at] - this.start[at]);
    return ratio >= 1 ? Infinity : ratio > 0 ? ratio / (1 - ratio) : 0;
  }

  /** A drift that has turned round shows that the last leap was too long. */
  private limitOf(at: number): number {
    const limit = Math.abs(this.limits[at]) || this.firstLeap;
    return this.limits[at] * this.driftOf(at) < 0 ? Math.max(1, limit / GROWTH ** 2) : limit;
  }
}
