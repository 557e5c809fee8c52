import { basename } from 'node:path';
import type { FitRecord, FitRun } from '../../study/fit/fitRecord.js';
import { COLOURS } from '../figure/palette.js';
import { countText, percentText, quantityText } from '../figure/units.js';
import { alert, headlines, note, noticeList } from './blocks.js';
import { errorSection, roughAmplitude } from './fitErrors.js';
import type { Figure, Page, Section } from './layout.js';
import { materialSection } from './materialSection.js';
import { componentPairs, overlay } from './overlay.js';
import { APPLIED, componentsOf, MAGNETIZATION, POWER, TIME } from './quantities.js';

const MOST_RUNS_DRAWN = 36;

/** The page of `rohm fit`. */
export function fitPage(fit: FitRecord): Page {
  const { material, diameter, runs } = fit;
  const cells = countText(material.cells.length, fit.model === 'static' ? 'S cell' : 'CS cell');
  const strand = diameter ? `, for a strand of ${quantityText(diameter.value, 'm')}` : '';
  const ordered = runs.toSorted((a, b) => roughAmplitude(a) - roughAmplitude(b) || a.frequency - b.frequency);
  return {
    title: fit.model === 'static' ? 'Static fit' : 'Dynamic fit',
    subtitle: `A ${fit.model} chain of ${cells}, fitted to ${countText(runs.length, 'run')}${strand}`,
    lead: [
      fit.quality === 'poor' &&
        alert('The fit is poor.', 'This material does not describe the runs that it was fitted to.'),
      headlines([
        { name: 'Quality', value: fit.quality, detail: 'on the fitted runs' },
        {
          name: 'Median loss error',
          value: percentText(fit.medianLossError),
          detail: 'of the dissipated energy',
        },
        {
          name: 'Worst loss error',
          value: percentText(fit.worstLossError),
          detail: 'of the dissipated energy',
        },
        {
          name: 'Worst magnetization error',
          value: percentText(fit.worstMagnetizationError),
          detail: 'RMS, over the peak',
        },
      ]),
      noticeList('Warnings', fit.warnings),
      noticeList('What the runs leave open', fit.unconstrained),
    ],
    sections: [errorSection(ordered), materialSection(material), ...curveSections(ordered)],
  };
}

function curveSections(runs: readonly FitRun[]): Section[] {
  if (runs.length <= 2) {
    const figures = runs.flatMap((run, index) => [
      loopFigure(run, index, 'half'),
      lossFigure(run, index, 'half'),
    ]);
    return [{ title: 'Fit and reference', figures }];
  }
  const badness = (run: FitRun): number => Math.max(Math.abs(run.lossError ?? 0), run.magnetizationError);
  const worst = new Set(runs.toSorted((a, b) => badness(b) - badness(a)).slice(0, MOST_RUNS_DRAWN));
  const drawn = runs.filter((run) => worst.has(run));
  const rest =
    drawn.length < runs.length && note(`These are the ${drawn.length} runs with the largest errors.`);
  return [
    {
      title: 'Magnetization, run by run',
      figures: drawn.map((run, index) => loopFigure(run, index, 'third')),
      rest,
    },
    { title: 'Loss, run by run', figures: drawn.map((run, index) => lossFigure(run, index, 'third')), rest },
  ];
}

function loopFigure(
  { name, curves, magnetizationError }: FitRun,
  index: number,
  size: Figure['size'],
): Figure {
  const applied = { x: curves.hx, y: curves.hy };
  const pairs = componentPairs(componentsOf(applied), 'Fit', (component, side) => {
    const { mx, my } = side === 'ours' ? curves.fitted : curves.reference;
    return { x: component.of(applied), y: component.of({ x: mx, y: my }) };
  });
  const caption = `Magnetization of ${basename(name)}: error ${percentText(magnetizationError)}.`;
  return {
    name: `loop-${index + 1}`,
    size,
    svg: overlay({ x: APPLIED, y: MAGNETIZATION, size }, pairs),
    caption,
  };
}

function lossFigure({ name, curves, lossError }: FitRun, index: number, size: Figure['size']): Figure {
  const [ours, reference] = [curves.fitted, curves.reference].map(({ power }) =>
    power ? { x: curves.t, y: power } : undefined,
  );
  const pair = { ours, reference, style: { colour: COLOURS[0], label: 'Fit' } };
  const error = lossError === null ? '' : `: error ${percentText(lossError, { signed: true })}`;
  return {
    name: `loss-${index + 1}`,
    size,
    svg: overlay({ x: TIME, y: { ...POWER, unit: 'W/m³' }, size }, [pair]),
    caption: `Loss of ${basename(name)}${error}.`,
  };
}
