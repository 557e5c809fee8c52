import type { Losses, Vec2 } from '../../common/physics.js';
import type { ElementSet } from './elementSet.js';
import type { Records } from './records.js';

/** Integrals over elements at the end of a step: T·m², W/m and J/m. */
export interface Integrals extends Losses {
  mx: number;
  my: number;
  numerical: number;
  stored: number;
}

export function noIntegrals(): Integrals {
  return { mx: 0, my: 0, hysteresis: 0, coupling: 0, eddy: 0, numerical: 0, stored: 0 };
}

export interface Evaluation {
  /** The reaction potential. */
  phi: Float64Array;
  applied: Vec2;
  /** The field error allowed, T. */
  accuracy: number;
  /** How many evaluations this step has had. The first may be rough, so a step must not end on it. */
  rank: number;
  /** See `PointLaw.holdBranches`. */
  holdBranches: boolean;
}

/** A law on all the elements of a set. It writes only trial state until `commit`. */
export interface ElementLaw {
  readonly elements: ElementSet;
  readonly history: Records;
  setTimeStep(dt: number): void;
  /** Writes each element's trial state and slope, and adds ∫ m·grad N to the accumulators. */
  evaluate(evaluation: Evaluation): void;
  /** Makes the last evaluation history, and adds its integrals to `sum`. */
  commit(sum: Integrals): void;
}
