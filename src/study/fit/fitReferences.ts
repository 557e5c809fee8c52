import { basename } from 'node:path';
import { formatDiameter } from '../../common/diameter.js';
import { InputError } from '../../common/errors.js';
import { formatPercent } from '../../common/format.js';
import { totalLoss } from '../../common/physics.js';
import type { Reference } from '../../io/reference/reference.js';
import { wholeSection } from '../compare/coverage.js';
import { balanceWarnings, commonDiameter, inferArea, lackingArea } from './area.js';
import { assessRun, replay, verdict, type Verdict } from './assess.js';
import { fittedRange, unconstrained } from './coverage.js';
import type { FitModel, FitRecord, FitRun } from './fitRecord.js';
import { identify, ROUNDS } from './identify.js';
import { median } from './median.js';
import type { Parameters, Scalings } from './parameters.js';
import { createSample, cumulativeEnergy, type Sample } from './sample.js';
import { toChain } from './toChain.js';
import { twoSteps } from './twoSteps.js';
import { lossWarnings, usableLosses } from './usableLosses.js';

/** As `FitOptions`, checked, in SI units and tesla. */
export interface FitSettings {
  model: FitModel;
  cells?: number;
  /** The references have been read with it. */
  diameter?: number;
  polish?: boolean;
  kappaMax?: number;
  /** Scalings to keep as they are. */
  scalings?: Scalings;
  onProgress?: (done: number, total: number) => void;
}

const DEFAULT_CELLS = { static: 6, dynamic: 16 };

/** Fits a chain to references that have been read. Their order does not matter. */
export function fitReferences(references: readonly Reference[], settings: FitSettings): FitRecord {
  const { model, scalings } = settings;
  const dynamic = model === 'dynamic';
  const warnings = references.flatMap((reference) => reference.warnings);
  let samples = references
    .map((reference) => createSample(wholeSection(reference, warnings), warnings))
    .map((sample) => usableLosses(sample, dynamic, warnings))
    .sort(byExcitation);
  const inferred = samples.every((sample) => sample.area === undefined);
  if (lackingArea(samples).length > 0) {
    const area = inferArea(samples, warnings) ?? areaFromMagnetization(samples, settings, warnings);
    samples = samples.map((sample) => ({ ...sample, area: sample.area ?? area }));
  }
  const diameter = commonDiameter(samples, { given: settings.diameter, inferred }, warnings);
  warnings.push(...balanceWarnings(samples), ...lossWarnings(samples, dynamic));

  const parameters = findParameters(samples, settings);
  const chain = toChain(parameters, scalings);
  const runs = samples.map((sample) => assessRun(chain, sample));
  const result = verdict(runs);
  if (result.quality === 'poor') warnings.push(poorFitWarning(runs, settings));
  return {
    formatVersion: 1,
    model,
    material: {
      ...chain,
      name: `${model}-fit`,
      source: describeSource(samples, settings, result),
      fittedRange: fittedRange(samples, chain.cells, dynamic),
    },
    diameter,
    ...result,
    runs,
    warnings,
    unconstrained: unconstrained(samples, chain, dynamic),
  };
}

function byExcitation(a: Sample, b: Sample): number {
  const rounded = (value: number): number => Number(value.toPrecision(3));
  return rounded(a.amplitude) - rounded(b.amplitude) || a.frequency - b.frequency || a.peakM - b.peakM;
}

function findParameters(samples: readonly Sample[], settings: FitSettings): Parameters {
  const { model, cells = DEFAULT_CELLS[model], kappaMax, scalings } = settings;
  if (settings.polish === false) return twoSteps(samples, cells, kappaMax);
  let start: Parameters | undefined;
  try {
    if (model === 'static') start = twoSteps(samples, cells, kappaMax);
  } catch (error) {
    // Least squares has starts of its own, and the coverage says what such runs leave open.
    if (!(error instanceof InputError)) throw error;
  }
  const dynamic = model === 'dynamic';
  let rounds = 0;
  const onRound = (): void => settings.onProgress?.(Math.min(++rounds, ROUNDS), ROUNDS);
  return identify({
    samples,
    dynamic,
    cells,
    prune: dynamic && settings.cells === undefined,
    scalings,
    start,
    onRound,
  });
}

/** With no closed loop, a chain fitted to m alone tells the loss density, and so the area. */
function areaFromMagnetization(
  samples: readonly Sample[],
  settings: FitSettings,
  warnings: string[],
): number {
  const chain = toChain(findParameters(samples, { ...settings, onProgress: undefined }), settings.scalings);
  const ratios = samples.flatMap((sample) => {
    if (!sample.power.total) return [];
    const [perLength, density] = [sample.power.total, replay(chain, sample).power.total].map((power) => {
      const energy = cumulativeEnergy(sample.t, power);
      return energy[energy.length - 1] - energy[sample.firstRow];
    });
    return perLength > 0 && density > 0 ? perLength / density : [];
  });
  if (ratios.length === 0)
    throw new InputError("the references do not tell the strand's diameter, and it cannot be inferred", {
      cure: 'Give it: --diameter 1mm.',
    });
  const area = median(ratios);
  warnings.push(
    `The references do not tell the strand's diameter, and none holds a closed loop to infer it from. ` +
      `A fit to m alone suggests ${formatDiameter(area)}, which is used; the loss may be off by 10 % or more ` +
      'without the errors below showing it. Give --diameter.',
  );
  return area;
}

function poorFitWarning(runs: readonly FitRun[], { model, cells }: FitSettings): string {
  const share = ({ energy: { reference } }: FitRun): number =>
    reference ? 1 - reference.hysteresis / totalLoss(reference) : 0;
  const advice =
    model === 'static' && runs.some((run) => share(run) > 0.1)
      ? 'They have coupling or eddy loss: use --model dynamic.'
      : `Check that they are all of one round strand in open space${cells === undefined ? '' : ', or allow more --cells'}.`;
  return `The fit is poor: this material does not reproduce the references. ${advice}`;
}

function describeSource(samples: readonly Sample[], { model, polish }: FitSettings, result: Verdict): string {
  const names = samples.map((sample) => basename(sample.name));
  const runs =
    names.length > 3 ? `${names.length} runs, from ${names[0]} to ${names.at(-1)}` : names.join(', ');
  const { quality, medianLossError, worstLossError } = result;
  const errors =
    medianLossError === null || worstLossError === null
      ? 'loss not checked'
      : `loss error ${formatPercent(medianLossError)} in the median, ${formatPercent(worstLossError)} at worst`;
  return `rohm fit --model ${model}${polish === false ? ' --no-polish' : ''} on ${runs}. A ${quality} fit: ${errors}.`;
}
