import type { Vec2 } from '../../common/physics.js';
import type { Energy } from './summary.js';

/** One strand or block: a connected piece of one ROHM material. A row of strands.csv. */
export interface StrandResult {
  /** The name of its physical surface, or the tag of one with no name. */
  region: string;
  material: string;
  /** m. */
  centre: Vec2;
  /** m². */
  area: number;
  /** The area mean of μ0·m at the last time, T. */
  m: Vec2;
  /** The highest |b| in it during the run, T. */
  peakField: number;
  /** Of the whole run. */
  energy: Energy;
  /** Of the last whole period, if there is one. */
  lastCycle?: Energy;
}
