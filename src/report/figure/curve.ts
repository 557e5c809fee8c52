import type { Label } from './label.js';
import { type Content, element, rounded } from './markup.js';
import { thin } from './thin.js';

export interface CurveStyle {
  colour: string;
  /** Pixels; 0 for markers alone. */
  width?: number;
  /** As SVG's `stroke-dasharray`. */
  dash?: string;
  /** Marks each point with the shape of this number. */
  marker?: number;
  hollow?: boolean;
  /** For the legend. */
  label?: Label;
}

export interface Curve extends CurveStyle {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** Circle, square, triangle, diamond, triangle down; each drawn from its centre. */
const MARKERS = [
  'm-3.3 0a3.3 3.3 0 1 0 6.6 0a3.3 3.3 0 1 0-6.6 0z',
  'm-3-3h6v6h-6z',
  'm0-4.2l3.8 6.6h-7.6z',
  'm0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z',
  'm0 4.2l3.8-6.6h-7.6z',
];

/** Draws points given in pixels. */
export function drawCurve(x: Float64Array, y: Float64Array, style: CurveStyle): Content {
  const { colour, width = 1.6, dash, marker, hollow } = style;
  const strokes = thin(x, y);
  if (strokes.length === 0) return undefined;
  const point = (row: number): string => `${rounded(x[row])} ${rounded(y[row])}`;
  return [
    width > 0 &&
      element('path', {
        d: strokes.map((rows) => `M${rows.map(point).join('L')}`).join(''),
        fill: 'none',
        stroke: colour,
        'stroke-width': width,
        'stroke-dasharray': dash,
        'stroke-linejoin': 'round',
      }),
    marker !== undefined &&
      element('path', {
        d: strokes
          .flatMap((rows) => rows.map((row) => `M${point(row)}${MARKERS[marker % MARKERS.length]}`))
          .join(''),
        fill: hollow ? 'none' : colour,
        stroke: colour,
        'stroke-width': hollow ? 1.2 : 0.4,
      }),
  ];
}
