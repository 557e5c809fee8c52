import type { VectorSeries } from '../../io/reference/reference.js';
import { median } from './median.js';

const ROWS = 200;
/** The median size of the fourth difference of white noise, in standard deviations. */
const FOURTH_DIFFERENCE = 0.6745 * Math.sqrt(70);

/** The standard deviation of the scatter in the first rows. Fourth differences leave next to nothing of a smooth curve. */
export function noiseAtStart({ x, y }: VectorSeries): number {
  const fourth = (values: Float64Array, row: number): number =>
    values[row] - 4 * values[row + 1] + 6 * values[row + 2] - 4 * values[row + 3] + values[row + 4];
  const sizes = Array.from({ length: Math.min(x.length, ROWS) - 4 }, (_, row) =>
    Math.hypot(fourth(x, row), fourth(y, row)),
  );
  return median(sizes) / FOURTH_DIFFERENCE;
}
