import { type AppliedField, lastAtOrBefore } from '../../fem/appliedField.js';
import type { FieldSolver } from '../../fem/fieldSolverTypes.js';
import type { FieldOutput } from '../../io/case/case.js';

/** What the field recorders know of a run. */
export interface FieldRecording {
  /** The result folder. */
  directory: string;
  solver: FieldSolver;
  field: AppliedField;
  /** The time of every row of the whole run, row 0 included, s. */
  times: ArrayLike<number>;
  /** Of the applied field, if it has one, s. */
  period?: number;
  output?: FieldOutput;
  /** Whether to record the report's field map. By default true. */
  fieldMap?: boolean;
}

export function nearestRow(times: ArrayLike<number>, t: number): number {
  const row = Math.max(0, lastAtOrBefore(times, t));
  return row + 1 < times.length && times[row + 1] - t < t - times[row] ? row + 1 : row;
}
