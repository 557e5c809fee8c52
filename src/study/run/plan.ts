import { inFile } from '../../common/errors.js';
import type { Vec2 } from '../../common/physics.js';
import type { Medium } from '../../fem/model.js';
import { planTimeGrid } from '../../fem/planTimeGrid.js';
import type { TimeGrid } from '../../fem/timeGrid.js';
import type { Case, ProbeLine } from '../../io/case/case.js';
import { fittedRangeWarnings } from '../../rohm/fittedRange.js';
import { checkedField, type FieldFunction, samplingWarnings, surveyField } from './fieldSurvey.js';
import type { LoadedModel } from './loadModel.js';
import { farProbeHint, unitHint } from './sizeHints.js';

/** All that is known of a run before a solver is built. */
export interface RunPlan {
  case: Case;
  /** None for a round strand. */
  loaded?: LoadedModel;
  media: readonly Medium[];
  grid: TimeGrid;
  field: FieldFunction;
  /** The highest |μ0·h_app| of the run, T. */
  peakField: number;
  /** The points of all probe lines in turn, m. */
  linePoints: Vec2[];
  /** Also the first of `warnings`. It goes with any error that a wrong unit may have caused. */
  unitHint?: string;
  warnings: string[];
  /** The wall time that planning took, meshing included, s. */
  seconds: number;
}

/** Checks a case and chooses its steps. `loaded` spares loading the mesh of a case again. */
export async function planRun(resolved: Case, options: { loaded?: LoadedModel } = {}): Promise<RunPlan> {
  const began = performance.now();
  const outputTimes = resolved.kind === 'mesh' ? resolved.fieldOutput?.times : [];
  const grid = inFile(resolved.file, () => planTimeGrid(resolved.field, resolved.time, outputTimes));
  const field = checkedField(resolved.field, resolved.file);
  const survey = surveyField(resolved.field, field, grid);

  let loaded: LoadedModel | undefined;
  let media: readonly Medium[];
  if (resolved.kind === 'mesh') {
    loaded = options.loaded ?? (await import('./loadModel.js')).loadModel(resolved);
    media = loaded.model.media;
  } else media = [{ type: 'rohm', chain: resolved.material }];

  const linePoints = resolved.probeLines.flatMap(pointsOf);
  const hint = unitHint(resolved, loaded?.model);
  const warnings = [
    hint,
    loaded && farProbeHint([...resolved.probes, ...linePoints], loaded.model),
    ...(resolved.notices ?? []),
    ...(loaded?.notices ?? []),
    ...samplingWarnings(resolved.field, field, grid, survey),
    ...media.flatMap((medium) => (medium.type === 'linear' ? [] : fittedRangeWarnings(medium.chain, survey))),
  ].filter((warning) => warning !== undefined);
  return {
    case: resolved,
    loaded,
    media,
    grid,
    field,
    peakField: survey.peak,
    linePoints,
    unitHint: hint,
    warnings: [...new Set(warnings)],
    seconds: (performance.now() - began) / 1000,
  };
}

export function pointsOf({ from, to, points }: ProbeLine): Vec2[] {
  return Array.from({ length: points }, (_, point) => {
    const share = points > 1 ? point / (points - 1) : 0;
    return [(1 - share) * from[0] + share * to[0], (1 - share) * from[1] + share * to[1]];
  });
}
