import type { Reals } from '../common/arrays.js';
import type { Losses } from '../common/physics.js';
import type { Amplitudes } from './pattern.js';

/** A solved state. */
export interface Solution {
  /** s. */
  t: number;
  amplitudes: Amplitudes;
  /** μ0 times the reaction potential, and then the modes of the cables, T·m. It lies in the workspace. */
  phi: Float64Array;
}

/** A state as a weighted sum of solved ones. The maps are by medium, and hold copies of the elements' records. */
export interface Blend {
  amplitudes: Amplitudes;
  /** With no `trials`, those that the elements hold. For the fields alone, their m will do, a `Vector` each. */
  parts: readonly {
    weight: number;
    solution: Solution;
    trials?: Map<number, Reals>;
    magnetizations?: Map<number, Reals>;
  }[];
  /** Of what the elements have lost since they had these totals, only the share `spent` counts. */
  since?: { totals: Map<number, Reals>; cables?: Float64Array; spent: Losses };
}
