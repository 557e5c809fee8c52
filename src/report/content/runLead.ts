import { MECHANISMS } from '../../common/physics.js';
import type { Series } from '../../io/results/series.js';
import { type Energy, type Summary, withTotal } from '../../io/results/summary.js';
import type { Content } from '../figure/markup.js';
import { MECHANISM_STYLE } from '../figure/palette.js';
import { countText, percentText, quantityText } from '../figure/units.js';
import { alert, headlines, note, noticeList } from './blocks.js';
import type { SeriesOutline } from './seriesOutline.js';

/** Whether the run ended well, what it lost, and its warnings. */
export function runLead(summary: Summary, outline: SeriesOutline, moreWarnings: readonly string[]): Content {
  const { status, losses, symmetry } = summary;
  const cycle = losses.cycles.at(-1);
  // The summary of a run that was killed is older than its series.
  const whole = status === 'running' ? seriesEnergy(outline.series) : losses.energy;
  const energy = cycle ?? whole;
  const error = status === 'running' ? null : losses.timeStepError;
  const total = cycle
    ? {
        name: 'Loss per cycle',
        detail: `cycle ${losses.cycles.length}; mean ${quantityText(cycle.total / (cycle.to - cycle.from), 'W/m')}`,
      }
    : {
        name: 'Dissipated energy',
        detail: status === 'complete' ? 'over the whole run' : 'in the steps done',
      };
  return [
    status !== 'complete' && stopAlert(summary, outline),
    headlines([
      { ...total, value: quantityText(energy.total, 'J/m') },
      ...MECHANISMS.map((key) => ({
        name: MECHANISM_STYLE[key].label,
        value: quantityText(energy[key], 'J/m'),
        detail: energy.total > 0 ? `${percentText(energy[key] / energy.total)} of the loss` : undefined,
      })),
      { name: 'Time-step error', value: percentText(error), detail: 'estimate, whole run' },
    ]),
    cycle &&
      note(
        `${status === 'complete' ? 'The whole run dissipates' : 'The steps done dissipate'} ${quantityText(whole.total, 'J/m')}.` +
          (losses.cycles.length === 1
            ? ' The first cycle includes the start, so later ones may differ.'
            : ''),
      ),
    symmetry &&
      alert(
        `The mesh is 1/${symmetry.copies} of the cross section.`,
        `Losses on this page are those of the meshed part. The whole loses ${quantityText(symmetry.copies * energy.total, 'J/m')}${cycle ? ' per cycle' : ''}.`,
      ),
    noticeList('Warnings', [...summary.warnings, ...moreWarnings]),
  ];
}

function stopAlert({ status, error, time }: Summary, { series: { t }, steps: done }: SeriesOutline): Content {
  const steps = `${countText(done)} of ${countText(time.steps, 'step')}`;
  const reached = `This page shows ${steps}, up to ${quantityText(t.at(-1) ?? time.start, 's')} of ${quantityText(time.end, 's')}.`;
  if (status === 'failed') return alert('This run failed, and stopped early.', `${reached} ${error ?? ''}`);
  if (status === 'interrupted') return alert('This run was interrupted, and stopped early.', reached);
  return alert('This run stopped early, or is still running.', reached);
}

function seriesEnergy(series: Series): Energy {
  const [hysteresis, coupling, eddy] = MECHANISMS.map((key) => series[`q_${key}`].at(-1) ?? 0);
  return withTotal({ hysteresis, coupling, eddy });
}
