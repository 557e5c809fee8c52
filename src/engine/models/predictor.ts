import type { Solution } from '../../fem/solution.js';
import type { Stage } from '../model.js';
import type { VectorSpace } from '../../solver/vectorSpace.js';

/** A parabola goes through this many solutions; one more tells what the first-order stages among them are off by. */
const PARABOLA = 3;
/** Extrapolation multiplies the errors of the solutions by the sum of its coefficients' sizes. */
const LARGEST_GAIN = 20;

interface Remembered extends Solution {
  /** See `offsetOf`. */
  offset: number;
}

/** A stage that reaches past its own time is of first order, and lies off the course of the others by about this, s². */
const offsetOf = ({ dt, reach = 1 }: Stage): number => (reach > 1 ? dt * dt : 0);

/** Guesses a stage's potential by extrapolating the last few. */
export class Predictor {
  /** Newest first. Only the first `known` hold solutions. */
  readonly solutions: Remembered[];
  known: number = 1;

  constructor(
    private readonly space: VectorSpace,
    patterns: number,
  ) {
    this.solutions = Array.from({ length: PARABOLA + 1 }, () => ({
      t: 0,
      offset: 0,
      amplitudes: new Array<number>(patterns).fill(0),
      phi: space.vector(),
    }));
  }

  get latest(): Solution {
    return this.solutions[0];
  }

  remember(stage: Stage, phi: Float64Array): void {
    const [{ phi: reused }] = this.solutions.splice(-1);
    this.space.scale(reused, 1, phi);
    this.solutions.unshift({
      t: stage.t,
      amplitudes: stage.amplitudes,
      offset: offsetOf(stage),
      phi: reused,
    });
    const hasOffsets = this.solutions.some(({ offset }) => offset > 0);
    this.known = Math.min(PARABOLA + Number(hasOffsets), this.known + 1);
  }

  /** Drops the `count` latest solutions. */
  forget(count: number): void {
    this.solutions.push(...this.solutions.splice(0, count));
    this.known -= count;
  }

  /** Keeps only the latest solution, as that of time `t`. */
  restart(t: number): void {
    this.latest.t = t;
    this.known = 1;
  }

  predict(target: Float64Array, stage: Stage): void {
    const weights = this.smoothWeights(stage);
    const best = (weights.length === PARABOLA && this.withOffsets(stage, weights)) || weights;
    best.forEach((weight, age) => {
      if (age === 0) this.space.scale(target, weight, this.latest.phi);
      else this.space.addScaled(target, weight, this.solutions[age].phi);
    });
  }

  /** Uses the order that best foresees the amplitudes, so a low one after a corner or a jump. */
  private smoothWeights({ t, amplitudes }: Stage): number[] {
    let best = { miss: Infinity, weights: [1] };
    for (let count = 1; count <= Math.min(PARABOLA, this.known); count++) {
      const weights = this.polynomialWeights(t, count);
      if (!isTame(weights)) break;
      const miss = Math.hypot(
        ...amplitudes.map((own, pattern) =>
          this.blend(weights, (earlier) => earlier.amplitudes[pattern] - own),
        ),
      );
      // Where the field is linear in time or level, all orders tie but for round-off, and the highest is best.
      if (miss <= best.miss + 1e-12 * Math.hypot(...amplitudes)) best = { miss, weights };
    }
    return best.weights;
  }

  /** The mix of that parabola and the cubic that foresees the stage's offset too. None where there are no offsets. */
  private withOffsets(stage: Stage, parabola: number[]): number[] | undefined {
    if (this.known <= PARABOLA) return undefined;
    const cubic = this.polynomialWeights(stage.t, PARABOLA + 1);
    const [lower, higher] = [parabola, cubic].map((weights) => this.blend(weights, ({ offset }) => offset));
    const share = (offsetOf(stage) - lower) / (higher - lower);
    const weights = cubic.map((weight, age) => share * weight + (1 - share) * (parabola[age] ?? 0));
    return isTame(weights) ? weights : undefined;
  }

  /** Lagrange's, of the `count` latest solutions at time `t`. */
  private polynomialWeights(t: number, count: number): number[] {
    const used = this.solutions.slice(0, count);
    return used.map((own) =>
      used.reduce(
        (product, other) => (other === own ? product : (product * (t - other.t)) / (own.t - other.t)),
        1,
      ),
    );
  }

  private blend(weights: readonly number[], valueOf: (solution: Remembered) => number): number {
    return weights.reduce((sum, weight, age) => sum + weight * valueOf(this.solutions[age]), 0);
  }
}

const isTame = (weights: readonly number[]): boolean =>
  weights.reduce((gain, weight) => gain + Math.abs(weight), 0) <= LARGEST_GAIN;
