import { PIXEL, type Raster } from '../../io/fields/fieldMap.js';
import { wholeNumberContours } from './contours.js';

export interface FluxLines {
  /** Each runs along b, as [x, y] in pixels from the raster's top left. */
  lines: number[][][];
  /** The flux between two neighbouring lines, Wb/m. */
  spacing: number;
}

/** About `count` evenly spaced contours of a flux function. */
export function fluxLines(
  { columns }: Raster,
  pixels: Uint8Array,
  flux: Float64Array,
  count: number,
): FluxLines {
  let [low, high] = [0, 0];
  for (let at = 0; at < flux.length; at++) {
    if (pixels[at] === PIXEL.outside) continue;
    low = Math.min(low, flux[at]);
    high = Math.max(high, flux[at]);
  }
  const spacing = Number(((high - low) / count).toPrecision(2));
  if (!(spacing > 0)) return { lines: [], spacing: 0 };

  // Half a spacing off zero, the level of a symmetry line, where round-off would draw the contour.
  const levels = flux.map((value, at) => (pixels[at] === PIXEL.outside ? NaN : value / spacing - 0.5));
  return { lines: wholeNumberContours(levels, columns), spacing };
}

const point = (x: number, y: number): string => `${x.toFixed(2)} ${y.toFixed(2)}`;

export function linesPath(lines: FluxLines['lines']): string {
  return lines.map((line) => `M${line.map(([x, y]) => point(x, y)).join(' ')}`).join('');
}

/** An arrowhead, `size` pixels long, near the end of each line that is long enough. */
export function arrowsPath(lines: FluxLines['lines'], size: number): string {
  const inset = Math.max(2, Math.round(2.5 * size));
  const arrow = (line: number[][], at: number): string => {
    const [x, y] = line[at];
    const angle = Math.atan2(line[at + 1][1] - line[at - 1][1], line[at + 1][0] - line[at - 1][0]);
    const corner = (turn: number): string =>
      point(x + 0.6 * size * Math.cos(angle + turn), y + 0.6 * size * Math.sin(angle + turn));
    return `M${corner(0)} ${corner(2.45)} ${corner(-2.45)}z`;
  };
  return lines
    .filter((line) => line.length > 8 * inset)
    .map((line) => arrow(line, line.length - 1 - inset))
    .join('');
}
