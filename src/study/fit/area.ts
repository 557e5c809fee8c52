import { formatNumber, formatPercent } from '../../common/format.js';
import { MU0 } from '../../common/physics.js';
import { cumulativeEnergy, type Sample } from './sample.js';
import { hasLoopArea } from './targets.js';

/** Loss and loop area of a sound run agree to about 1 %; coarse time steps add a few. */
const BALANCE_TOLERANCE = 0.08;

export const diameterOf = (area: number): number => 2 * Math.sqrt(area / Math.PI);
export const formatDiameter = (area: number): string => `${formatNumber(1e3 * diameterOf(area), 3)} mm`;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Over a closed loop the loss per length is the strand's area times that of the loop. m²; undefined without one. */
export function balancedArea(sample: Sample): number | undefined {
  if (!sample.power.total || !hasLoopArea(sample)) return undefined;
  const energy = cumulativeEnergy(sample.t, sample.power.total);
  const area = (MU0 * (energy[sample.loop.to] - energy[sample.loop.from])) / sample.loop.work;
  return area > 0 ? area : undefined;
}

/** The runs with losses that do not know the strand's area. */
export function lackingArea(samples: readonly Sample[]): Sample[] {
  return samples.filter((sample) => sample.power.total && sample.area === undefined);
}

/** The area for those runs, from the other references or else from their closed loops, m². */
export function inferArea(samples: readonly Sample[], warnings: string[]): number | undefined {
  const known = samples.flatMap((sample) => sample.area ?? []);
  if (known.length > 0) return median(known);
  const balanced = samples.flatMap((sample) => balancedArea(sample) ?? []);
  if (balanced.length === 0) return undefined;
  const area = median(balanced);
  warnings.push(
    `The references do not tell the strand's diameter. Their losses and loop areas balance at ` +
      `${formatDiameter(area)}, so that is used. Give --diameter to set it.`,
  );
  return area;
}

/** A warning if losses and loop areas do not balance at the area in use. */
export function balanceWarnings(samples: readonly Sample[]): string[] {
  const off = samples.flatMap((sample) => {
    const [used, balanced] = [sample.area, balancedArea(sample)];
    return used && balanced && Math.abs(balanced / used - 1) > BALANCE_TOLERANCE
      ? { name: sample.name, used, balanced }
      : [];
  });
  if (off.length === 0) return [];
  const { name, used, balanced } = off.toSorted((a, b) => a.balanced / a.used - b.balanced / b.used)[
    off.length >> 1
  ];
  const others = off.length > 1 ? ` (and ${off.length - 1} more of the ${samples.length} runs)` : '';
  return [
    `A diameter of ${formatDiameter(used)} contradicts ${name}${others}: its loss is ` +
      `${formatPercent(balanced / used, 3)} of its loop area, and they would balance at ${formatDiameter(balanced)}. ` +
      'No material can match both. Check the diameter, that the losses are of one strand and in W/m, ' +
      'and that the time steps are short.',
  ];
}
