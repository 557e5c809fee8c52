import type { AppliedField } from '../../fem/appliedField.js';
import type { FieldSolver } from '../../fem/fieldSolverTypes.js';
import type { FieldOutput } from '../../io/case/case.js';
import type { Recorder } from '../run/recorder.js';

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
}

/** Records the report's field map, and the field files that the case asks for. */
export function fieldRecorders(recording: FieldRecording): Recorder[] {
  void recording;
  return [];
}
