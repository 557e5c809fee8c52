import { InputError } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import { LIMITS } from '../common/limits.js';
import { MU0, type Vec2 } from '../common/physics.js';
import type { CrossSection, SolverOptions } from '../fem/crossSection.js';
import type { Discretization } from '../fem/discretization.js';
import type { HarmonicsRequest } from '../fem/magnet/harmonics.js';
import { type MediumData, mediumOf } from '../fem/media/kinds.js';
import { type FilamentStrand, layoutOf } from '../filaments/layout.js';
import { layoutWarnings } from '../filaments/layoutNotes.js';
import type { Host } from '../kernels/host.js';
import { type Chain, longestTimeConstant } from '../rohm/chain.js';
import { diameterWarning, fittedRangeWarnings } from '../rohm/fittedRange.js';
import { checkSteepness } from '../rohm/steepness.js';
import type { Model } from './model.js';
import { RoundStrandModel } from './models/roundStrandModel.js';
import { driveOf } from './time/drive.js';
import { UNDERSAMPLED } from './time/fieldSurvey.js';
import { suitedTo, withoutHistory } from './time/scheme.js';
import { peakOf, planTimetable, type Timetable } from './time/timetable.js';

/** What is in the field. */
export type Specimen =
  | { kind: 'strand'; material: Chain; diameter: number }
  | ({ kind: 'filaments' } & FilamentStrand)
  | { kind: 'mesh'; section: CrossSection; solver: SolverOptions; harmonics?: HarmonicsRequest };

/** A problem in memory: all that is known of a run before its model is built. */
export interface Plan extends Timetable {
  specimen: Specimen;
  media: readonly MediumData[];
  /** The longest time constant of the materials, s. */
  slowest: number;
  /** m. */
  probes: readonly Vec2[];
}

/** Checks the materials against the field. */
export function planProblem(asked: Timetable, specimen: Specimen, probes: readonly Vec2[]): Plan {
  if (specimen.kind === 'filaments') {
    const warnings = [...asked.warnings, ...layoutWarnings(specimen, driveOf(asked))];
    return { ...asked, specimen, media: [], slowest: 0, probes, warnings };
  }
  const media =
    specimen.kind === 'mesh' ? specimen.section.media : [{ type: 'rohm', chain: specimen.material } as const];
  const chains = media.flatMap((data) => mediumOf(data).strands?.chain ?? []);
  const { field, time, outputs, file, circuits } = asked.request;
  const isMagnet =
    circuits.length > 0 ||
    media.some(({ type }) => type === 'iron') ||
    (specimen.kind === 'mesh' && specimen.harmonics);
  const isStatic = isMagnet && chains.length === 0;
  const suited = isStatic ? withoutHistory(time) : suitedTo(chains, time);
  const timetable = suited === time ? asked : planTimetable(field, suited, outputs, file, circuits);
  // With no history, each row is exact however far apart they are.
  if (isStatic)
    timetable.warnings = timetable.warnings.filter((warning) => !warning.startsWith(UNDERSAMPLED));
  for (const chain of chains) checkSteepness(chain, timetable.survey);
  const outOfRange = chains.flatMap((chain) => fittedRangeWarnings(chain, timetable.survey));
  const otherSize =
    specimen.kind === 'strand' && diameterWarning(specimen.material, specimen.diameter, 'this one');
  if (otherSize) outOfRange.push(otherSize);
  const slowest = Math.max(0, ...chains.map(longestTimeConstant));
  return { ...timetable, specimen, media, slowest, probes, warnings: [...timetable.warnings, ...outOfRange] };
}

/** The model of a plan, which must be closed. Throws an `InputError`. */
export async function createModel(plan: Plan, host: Host, threads?: number): Promise<Model> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= LIMITS.threads)) {
    throw new InputError(`must be a whole number from 1 to ${LIMITS.threads}, not ${threads}`, {
      place: 'threads',
    });
  }
  const { specimen, source, survey, grid, scheme } = plan;
  if (specimen.kind === 'strand') return new RoundStrandModel(specimen.material, specimen.diameter / 2);
  if (specimen.kind === 'filaments') {
    const { FilamentModel } = await import('./models/filamentModel.js');
    return new FilamentModel(
      specimen.sheet,
      layoutOf(specimen, driveOf(plan)),
      scheme.tolerance,
      survey.peak,
    );
  }

  // Loading it takes as long as a round strand's whole run.
  const { PhiModel } = await import('./models/phiModel.js');
  // What Newton's method leaves must not look like an error of the step.
  const tolerance =
    specimen.solver.tolerance ??
    (scheme.method === 'euler' || scheme.tolerance >= 1e-3 ? undefined : scheme.tolerance / 1000);
  const stepTolerance =
    specimen.solver.tolerance === undefined && scheme.method !== 'euler'
      ? Math.min(scheme.tolerance, 1e-3)
      : 0;
  const { harmonics } = specimen;
  const hasCircuits = plan.request.circuits.length > 0;
  const options = {
    ...{ ...specimen.solver, tolerance, stepTolerance, threads, fieldScale: survey.peak },
    modes: { tolerance: scheme.tolerance, frequency: survey.frequency },
    magnet: hasCircuits || harmonics ? { harmonics, peak: peakOf(plan) } : undefined,
    hasNoAppliedField: hasCircuits && !plan.hasAppliedField,
  };
  const model = PhiModel.create(specimen.section, source.patterns, options, host);
  try {
    model.fluxDensityAt(plan.probes);
    for (let row = 0; model.fields.copies > 1 && row <= grid.steps; row++) {
      const t = grid.timeAt(row);
      model.fields.checkSymmetry(plan.field(t), survey.peak, `at t = ${formatNumber(t, 6)} s, `);
    }
    checkNetCurrent(model.discretization, plan);
    return model;
  } catch (error) {
    model.close();
    throw error;
  }
}

/** The circulation of h round a wall of fixed potential is 0. */
function checkNetCurrent({ conditions, windings }: Discretization, { grid, source, origin }: Plan): void {
  const unbalanced =
    conditions.type === 'dirichlet' ? windings.filter(({ netCurrent }) => netCurrent !== 0) : [];
  for (let row = 0; unbalanced.length > 0 && row <= grid.steps; row++) {
    const amplitudes = source.amplitudesAt(grid.timeAt(row));
    const currents = unbalanced.map(({ index, netCurrent }) => (amplitudes[index] * netCurrent) / MU0);
    const net = currents.reduce((a, b) => a + b);
    if (Math.abs(net) <= 1e-9 * Math.hypot(...currents)) continue;
    const names = unbalanced.map(({ name }) => `"${name}"`).join(' and ');
    throw new InputError(
      `"dirichlet" cannot hold a net current, and the turns of ${names} carry ${formatNumber(net)} A in all at t = ${formatNumber(origin + grid.timeAt(row), 6)} s`,
      {
        place: 'boundary',
        cure: 'Give the return conductors negative turns. If the current returns far away, use "open" or "flux".',
      },
    );
  }
}
