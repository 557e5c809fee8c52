import type { VectorSeries } from '../../io/reference/reference.js';
import { difference } from './timeSeries.js';

/** The magnetization of one side and its reaction field at one probe, at the same times. */
export interface ProbeResponse {
  m: VectorSeries;
  reaction: VectorSeries;
}

/** Around a filament-resolved strand, up to 9 % of the field is not that of its mean magnetization. */
export const DOUBTFUL_MISMATCH: number = 0.15;
/** What turning a probe by 12° about a strand does, or moving it 30 % further out. */
export const CLEAR_MISMATCH: number = 0.4;

/**
 * Evidence that two probes are at different points, as a fraction. The reaction field is nearly a matrix times m,
 * and the matrix depends on the point but not on the material. So ours, applied to their m, must give their field.
 */
export function placeMismatch(ours: ProbeResponse, theirs: ProbeResponse): number {
  const predict = fitResponse(ours);
  const miss = (expected: VectorSeries, found: VectorSeries): number =>
    norm(difference(expected, found)) / (Math.max(norm(expected), norm(found)) || 1);
  // Near one strand of many the mean m explains less, on both sides.
  const unexplained = 2 * miss(predict(ours.m), ours.reaction);
  return Math.min(
    miss(ours.reaction, theirs.reaction),
    miss(predict(theirs.m), theirs.reaction) - unexplained,
  );
}

/** The least-squares matrix from m to the reaction field. A direction that m barely takes is left at 0. */
function fitResponse({ m, reaction }: ProbeResponse): (m: VectorSeries) => VectorSeries {
  const ridge = 1e-4 * norm(m) ** 2;
  const [xx, xy, yy] = [dot(m.x, m.x) + ridge, dot(m.x, m.y), dot(m.y, m.y) + ridge];
  const determinant = xx * yy - xy * xy || 1;
  const component = (target: Float64Array, { x, y }: VectorSeries): Float64Array => {
    const [alongX, alongY] = [dot(m.x, target), dot(m.y, target)];
    const perX = (yy * alongX - xy * alongY) / determinant;
    const perY = (xx * alongY - xy * alongX) / determinant;
    return x.map((value, row) => perX * value + perY * y[row]);
  };
  return (other) => ({ x: component(reaction.x, other), y: component(reaction.y, other) });
}

function dot(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, value, row) => sum + value * b[row], 0);
}

function norm({ x, y }: VectorSeries): number {
  return Math.sqrt(dot(x, x) + dot(y, y));
}
