import { nice, tickStep, ticks } from 'd3-array';
import { type Label, math, superscript } from './label.js';
import { numberText, prefixed } from './units.js';

export type Range = readonly [low: number, high: number];

export interface AxisSpec {
  label: Label;
  /** Of the data. A linear axis adds the SI prefix that suits them. Empty for a count. */
  unit: string;
  log?: boolean;
  /** Exactly this range. By default, that of the data and a little more. */
  range?: Range;
  /** The range takes in these values too. */
  include?: readonly number[];
  /** Ends at the data. */
  tight?: boolean;
  /** Ticks only at whole numbers. */
  whole?: boolean;
  ticks?: readonly Tick[];
}

export interface Tick {
  value: number;
  /** A minor tick has none. */
  label?: Label;
}

export interface Axis {
  title: Label;
  range: Range;
  ticks: readonly Tick[];
  /** Where a value lies, from 0 to 1; not finite if the axis cannot show it. */
  share(value: number): number;
}

/** The lowest and highest values, or only of the positive ones. Undefined if there is none. */
export function extent(columns: readonly ArrayLike<number>[], positive: boolean = false): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const values of columns) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]) || (positive && values[i] <= 0)) continue;
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The largest magnitude. */
export function peak(...columns: ArrayLike<number>[]): number {
  const [low, high] = extent(columns) ?? [0, 0];
  return Math.max(-low, high);
}

/** Lays out an axis for the data, with about `count` labels. */
export function createAxis(spec: AxisSpec, data: readonly ArrayLike<number>[], count: number): Axis {
  const covered = spec.range ?? extent([...data, spec.include ?? []], spec.log);
  return spec.log ? logAxis(spec, covered ?? [1, 10], count) : linearAxis(spec, covered ?? [0, 1], count);
}

function title(label: Label, unit: string): Label {
  return unit ? math`${label} (${unit})` : label;
}

/** A range narrower than this share of its values is round-off about a constant. */
const FLAT = 1e-9;
const PADDING = 0.03;

function linearAxis(spec: AxisSpec, [low, high]: Range, count: number): Axis {
  const size = Math.max(-low, high);
  if (size < 1e-200) [low, high] = [0, 1];
  else if (high - low < FLAT * size) [low, high] = [low - 0.05 * size, high + 0.05 * size];
  else if (!spec.range && !spec.tight) {
    const padding = PADDING * (high - low);
    // Round-off below zero must not open a strip of negative losses.
    const floor = Math.abs(low) < FLAT * size ? 0 : low - padding;
    [low, high] = nice(floor, high === 0 ? 0 : high + padding, 4 * count);
  }
  const { factor, unit } = prefixed(Math.max(-low, high), spec.unit);
  // Labels of many digits need more room.
  if (high - low < 1e-3 * size) count = Math.min(count, 3);
  if (spec.whole) count = Math.max(1, Math.min(count, Math.floor(high - low)));
  const decimals = Math.max(0, -Math.floor(Math.log10(tickStep(low, high, count) / factor) + 1e-9));
  const text = (value: number): string =>
    value === 0 || decimals > 12 ? numberText(value, 12) : value.toFixed(decimals).replace('-', '−');
  return {
    title: title(spec.label, unit),
    range: [low, high],
    ticks: spec.ticks ?? ticks(low, high, count).map((value) => ({ value, label: text(value / factor) })),
    share: (value) => (value - low) / (high - low),
  };
}

function logAxis(spec: AxisSpec, covered: Range, count: number): Axis {
  let [low, high] = covered.map(Math.log10);
  const padding =
    high - low < FLAT ? 0.35 : spec.range || spec.tight ? 0 : Math.max(0.04 * (high - low), 0.02);
  [low, high] = [low - padding, high + padding];
  return {
    title: title(spec.label, spec.unit),
    range: [10 ** low, 10 ** high],
    ticks: spec.ticks ?? logTicks(low, high, count),
    share: (value) => (Math.log10(value) - low) / (high - low),
  };
}

/** `low` and `high` are exponents. */
function logTicks(low: number, high: number, count: number): Tick[] {
  const decades = high - low;
  if (decades < 0.8)
    return ticks(10 ** low, 10 ** high, 4).map((value) => ({ value, label: numberText(value, 10) }));
  const stride = Math.ceil(decades / (1.5 * count));
  const found: Tick[] = [];
  for (let exponent = Math.floor(low); exponent <= high + FLAT; exponent++) {
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); digit++) {
      const value = digit * 10 ** exponent;
      if (Math.log10(value) < low - FLAT || Math.log10(value) > high + FLAT) continue;
      let label: Label | undefined;
      if (decades < 2) label = [1, 2, 5].includes(digit) ? numberText(value) : undefined;
      else if (digit === 1 && exponent % stride === 0) label = math`10${superscript(numberText(exponent))}`;
      found.push({ value, label });
    }
  }
  return found;
}
