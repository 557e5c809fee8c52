import { InputError } from '../common/errors.js';
import type { AxisSpec } from './figure/axis.js';
import { chart } from './figure/chart.js';
import { math } from './figure/label.js';
import { COLOURS } from './figure/palette.js';

/** In a label, `$…$` sets symbols, with `_` for a subscript and `^` for a superscript: `$μ_0h_{app}$`. */
export interface PlotAxis {
  label: string;
  /** That of the values, with no prefix: a linear axis chooses one. */
  unit?: string;
  log?: boolean;
}

export interface PlotCurve {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** For the legend. */
  label?: string;
  /** By default `line`. `points` marks the values with hollow markers, and does not join them. */
  style?: 'line' | 'dashed' | 'points' | 'line and points';
  /** Curves with the same number share a colour. By default, each has the next one. */
  colour?: number;
}

/** Draws curves in the style of the reports, and returns the text of an SVG file. */
export function plotSvg(plot: { x: PlotAxis; y: PlotAxis; curves: readonly PlotCurve[] }): string {
  const axis = ({ label, unit = '', log }: PlotAxis): AxisSpec => ({ label: math([label]), unit, log });
  const curves = plot.curves.map(({ x, y, label, style = 'line', colour }, index) => {
    if (x.length !== y.length) {
      throw new InputError(`has ${x.length} values of x, but ${y.length} of y`, {
        place: `curves[${index}]`,
      });
    }
    const shade = Math.abs(Math.trunc(colour ?? index));
    return {
      x,
      y,
      label: label === undefined ? undefined : math([label]),
      colour: COLOURS[shade % COLOURS.length],
      dash: style === 'dashed' ? '6 3' : undefined,
      width: style === 'points' ? 0 : undefined,
      marker: style.endsWith('points') ? shade : undefined,
      hollow: style === 'points',
    };
  });
  return `${chart({ x: axis(plot.x), y: axis(plot.y), curves }).source}\n`;
}
