import { PIXEL, type Raster } from '../../io/fields/fieldMap.js';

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

/** The piece of a contour that crosses one cell. */
interface Segment {
  /** Stands for its level and the side it enters by. */
  key: number;
  from: number[];
  to: number[];
  /** The key of the segment that goes on from `to`. */
  next: number;
}

/**
 * The contours at all whole values of a raster, as [x, y] in pixels from its top left, with the higher side on the
 * left. They end at values that are NaN. Marching squares, in one pass for all levels.
 */
export function wholeNumberContours(values: Float64Array, columns: number): number[][][] {
  const segments = new Map<number, Segment>();
  const floors = values.map(Math.floor);
  for (let at = 0; at + columns + 1 < values.length; at++) {
    if (
      floors[at] === floors[at + 1] &&
      floors[at] === floors[at + columns] &&
      floors[at] === floors[at + columns + 1]
    )
      continue;
    const lowest = Math.min(floors[at], floors[at + 1], floors[at + columns], floors[at + columns + 1]);
    const highest = Math.max(floors[at], floors[at + 1], floors[at + columns], floors[at + columns + 1]);
    if ((at + 1) % columns === 0) continue;
    for (let level = lowest + 1; level <= highest; level++)
      for (const segment of crossCell(values, columns, at, level)) segments.set(segment.key, segment);
  }

  // Open lines first, from their starts; what is left then is closed.
  const continued = new Set([...segments.values()].map(({ next }) => next));
  const starts = [...segments.keys()].filter((key) => !continued.has(key));
  const lines: number[][][] = [];
  for (let key of [...starts, ...segments.keys()]) {
    let segment = segments.get(key);
    if (!segment) continue;
    const line = [segment.from];
    for (; segment; segment = segments.get(key)) {
      line.push(segment.to);
      segments.delete(key);
      key = segment.next;
    }
    lines.push(line);
  }
  return lines;
}

/** The segments of the cell whose top left value is `at`. */
function* crossCell(values: Float64Array, columns: number, at: number, level: number): Generator<Segment> {
  const clockwise = [at, at + 1, at + columns + 1, at + columns];
  const isHigh = (corner: number): boolean => values[clockwise[corner % 4]] >= level;
  const crossing = (side: number): { key: number; point: number[] } => {
    const first = Math.min(clockwise[side % 4], clockwise[(side + 1) % 4]);
    const down = side % 2;
    const share = (level - values[first]) / (values[first + (down ? columns : 1)] - values[first]);
    return {
      key: 2 * (level * values.length + first) + down,
      point: [(first % columns) + 0.5 + (1 - down) * share, Math.floor(first / columns) + 0.5 + down * share],
    };
  };
  for (let entry = 0; entry < 4; entry++) {
    if (isHigh(entry) || !isHigh(entry + 1)) continue;
    let exit = entry + 1;
    while (isHigh(exit + 1)) exit++;
    const [from, to] = [crossing(entry), crossing(exit)];
    yield { key: from.key, from: from.point, to: to.point, next: to.key };
  }
}
