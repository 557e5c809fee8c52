import { MECHANISMS, totalLoss } from '../../common/physics.js';
import type { FinishedPoint, SweepPoint, SweepResult } from '../../io/sweep/sweepResult.js';
import type { AxisSpec } from '../figure/axis.js';
import { chart } from '../figure/chart.js';
import type { Curve } from '../figure/curve.js';
import { COLOURS, MECHANISM_STYLE } from '../figure/palette.js';
import { quantityText } from '../figure/units.js';
import { note } from './blocks.js';
import type { Figure, Section } from './layout.js';
import { AMPLITUDE, CYCLE_LOSS, FREQUENCY, spread } from './quantities.js';

type Variable = keyof SweepPoint;
const AXES: Record<Variable, AxisSpec> = { amplitude: AMPLITUDE, frequency: FREQUENCY };
const LOSS: AxisSpec = { ...CYCLE_LOSS, log: true };
const MOST = { curves: COLOURS.length, splits: 6, markers: 30 };

/** The points that share a value of one variable, in rising order of the other. */
interface Family {
  name: string;
  points: (SweepPoint & Partial<FinishedPoint>)[];
}

export function isLossless({ loss }: FinishedPoint): boolean {
  return totalLoss(loss) <= 0;
}

export function curveSections(sweep: SweepResult): Section[] {
  const { points } = sweep;
  const varying = (['frequency', 'amplitude'] as const).filter((variable) =>
    points.some((point) => point[variable] !== points[0][variable]),
  );
  if (varying.length === 0 || points.every(isLossless)) return [];
  const rest = points.some(isLossless) && note('Points with no loss cannot be drawn on a log scale.');
  return [
    { title: 'Loss curves', figures: varying.map((along) => totalFigure(sweep, along)), rest },
    { title: 'Mechanisms', figures: mechanismFigures(sweep, varying[0]) },
  ];
}

/** Points with no result stay in, and leave gaps in the curves. */
function families({ points, failed, pending }: SweepResult, along: Variable): Family[] {
  const fixed = along === 'frequency' ? 'amplitude' : 'frequency';
  const groups = new Map<number, Family>();
  for (const point of [...points, ...failed, ...pending].sort(
    (a, b) => a[fixed] - b[fixed] || a[along] - b[along],
  )) {
    const value = point[fixed];
    if (!groups.has(value)) groups.set(value, { name: quantityText(value, AXES[fixed].unit, 3), points: [] });
    groups.get(value)?.points.push(point);
  }
  return [...groups.values()].filter((family) =>
    family.points.some(({ loss }) => loss && totalLoss(loss) > 0),
  );
}

function lossCurve(
  { points }: Family,
  along: Variable,
  key: keyof typeof MECHANISM_STYLE,
  marker: number,
): Omit<Curve, 'colour'> {
  return {
    x: points.map((point) => point[along]),
    y: points.map(({ loss }) => (!loss ? NaN : key === 'total' ? totalLoss(loss) : loss[key])),
    marker: points.length <= MOST.markers ? marker : undefined,
  };
}

function totalFigure(sweep: SweepResult, along: Variable): Figure {
  const all = families(sweep, along);
  const shown = spread(all, MOST.curves);
  const curves = shown.map((family, index) => ({
    ...lossCurve(family, along, 'total', index),
    colour: COLOURS[index],
    label: family.name,
  }));
  const choice = shown.length < all.length ? `: ${shown.length} of the ${all.length} curves` : '';
  return {
    name: `loss-against-${along}`,
    svg: chart({ x: AXES[along], y: LOSS, curves }),
    caption: `Loss per cycle and unit length against ${along}${choice}.`,
  };
}

function mechanismFigures(sweep: SweepResult, along: Variable): Figure[] {
  const active = MECHANISMS.filter((key) => sweep.points.some(({ loss }) => loss[key] > 0));
  if (active.length < 2) return [];
  return spread(families(sweep, along), MOST.splits).map((family, index) => {
    const curves = (['total', ...active] as const).map((key, marker) => ({
      ...lossCurve(family, along, key, marker),
      ...MECHANISM_STYLE[key],
    }));
    return {
      name: `mechanisms-${index + 1}`,
      svg: chart({ x: AXES[along], y: LOSS, curves }),
      caption: `Loss per cycle by mechanism, at ${family.name}.`,
    };
  });
}
