import { basename } from 'node:path';
import { totalLoss } from '../../common/physics.js';
import type { FitRun } from '../../study/fit/fitRecord.js';
import { extent } from '../figure/axis.js';
import { chart } from '../figure/chart.js';
import type { Curve } from '../figure/curve.js';
import { math } from '../figure/label.js';
import { COLOURS, INK } from '../figure/palette.js';
import { percentText, quantityText } from '../figure/units.js';
import { table } from './blocks.js';
import type { Figure, Section } from './layout.js';
import { FREQUENCY } from './quantities.js';

/** Sampling blurs the measured amplitudes of runs that were made with the same one. */
export function roughAmplitude({ amplitude }: FitRun): number {
  return Number(amplitude.toPrecision(2));
}

/** `runs` are in the order of amplitude, then frequency. */
export function errorSection(runs: readonly FitRun[]): Section {
  const rows = runs.map((run) => [
    basename(run.name),
    quantityText(run.amplitude, 'T', 3),
    quantityText(run.frequency, 'Hz', 2),
    percentText(run.lossError, { signed: true }),
    percentText(run.lastCycleLossError, { signed: true }),
    percentText(run.magnetizationError),
  ]);
  const header = ['Run', 'Amplitude', 'Frequency', 'Loss error', 'In the last cycle', 'Magnetization error'];
  return { title: 'Errors', figures: runs.length > 1 ? errorFigures(runs) : [], rest: table(header, rows) };
}

function errorFigures(runs: readonly FitRun[]): Figure[] {
  const fitted = (run: FitRun): number => totalLoss(run.energy.fitted);
  const reference = (run: FitRun): number => fitted(run) / (1 + (run.lossError ?? NaN));
  const ends = extent([runs.map(reference)], true);
  if (!ends) return [];
  const errors = byAmplitude(runs, (run) => [run.frequency, 100 * (run.lossError ?? NaN)]);
  const energies = byAmplitude(runs, (run) => [reference(run), fitted(run)]);
  return [
    {
      name: 'loss-errors',
      svg: chart({ x: FREQUENCY, y: { label: 'Loss error', unit: '%', include: [0] }, curves: errors }),
      caption:
        'Error of the energy dissipated in each run. Above zero, the fit loses more than the reference.',
    },
    {
      name: 'loss-parity',
      svg: chart({
        x: { label: math`Reference energy $Q$`, unit: 'J/m³', log: true },
        y: { label: math`Fitted energy $Q$`, unit: 'J/m³', log: true },
        curves: [
          { x: ends, y: ends, colour: INK, width: 0.8 },
          ...energies.map((curve) => ({ ...curve, width: 0 })),
        ],
      }),
      caption: 'Energy dissipated in each run, per unit volume. On the line, fit and reference agree.',
    },
  ];
}

/** A curve for each amplitude; or, where there are more of them than colours, plain dots. */
function byAmplitude(runs: readonly FitRun[], point: (run: FitRun) => [number, number]): Curve[] {
  const points = (group: readonly FitRun[]): Pick<Curve, 'x' | 'y'> => ({
    x: group.map((run) => point(run)[0]),
    y: group.map((run) => point(run)[1]),
  });
  const amplitudes = [...new Set(runs.map(roughAmplitude))];
  if (amplitudes.length > COLOURS.length)
    return [{ ...points(runs), colour: COLOURS[0], marker: 0, width: 0 }];
  return amplitudes.map((amplitude, index) => ({
    ...points(runs.filter((run) => roughAmplitude(run) === amplitude)),
    colour: COLOURS[index],
    marker: index,
    width: 1.2,
    label: quantityText(amplitude, 'T'),
  }));
}
