import type { Sample } from '../../fem/stepper.js';
import type { Series } from '../../io/results/series.js';
import type { StrandResult } from '../../io/results/strand.js';
import type { Summary } from '../../io/results/summary.js';

export interface RunProgress {
  /** The steps done. */
  step: number;
  /** The steps of the whole run. */
  steps: number;
  /** The state after that step. None in the first call of a resumed run. */
  sample?: Sample;
}

export interface RunOptions {
  /** The folder for the results. Without one, nothing is written. */
  out?: string;
  /** Continues the run in `out`; where there is none, starts it. */
  resume?: boolean;
  /** Replaces earlier results in `out`. */
  overwrite?: boolean;
  /** Whether to record the report's field map in `out`. By default true. */
  fieldMap?: boolean;
  /** By default chosen from the size of the mesh and the cores there are. */
  threads?: number;
  /** Stops the run after the step in hand. It saves a checkpoint in `out`, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called at the start, and after each step. */
  onProgress?: (progress: RunProgress) => void;
  /** Called once for each of the summary's warnings, as early as it is known. */
  onWarning?: (warning: string) => void;
}

export interface RunResult {
  summary: Summary;
  strands: StrandResult[];
  /** Only of a run with no `out`; else see `readSeries`. */
  series?: Series;
}
