import type { Vec2 } from '../../common/physics.js';
import { nearestRow } from './fieldRecording.js';

const PEAK_SEARCH_ROWS = 4096;

/**
 * The rows that the field map shows: at most `intervals` + 2. With `intervals` a multiple of 8, they fall on the
 * peaks and zeros of a sine.
 */
export function mapRows(
  times: ArrayLike<number>,
  appliedAt: (row: number) => Vec2,
  period: number | undefined,
  intervals: number,
): Set<number> {
  const last = times.length - 1;
  const spread = (from: number, to: number, count: number): number[] =>
    Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);
  if (period !== undefined && times[last] - times[0] >= period) {
    // Frames spread over many periods could all catch the same phase, so only the first and the last are shown.
    const first = spread(times[0], times[0] + period, intervals / 2);
    const final = spread(times[last] - period, times[last], intervals / 2);
    const overlap = times[last] - times[0] < 1.999 * period;
    const instants = overlap ? spread(times[0], times[last], intervals) : [...first, ...final];
    return new Set(instants.map((t) => nearestRow(times, t)));
  }
  const size = (row: number): number => Math.hypot(...appliedAt(row));
  const candidates = spread(0, last, Math.min(Math.max(last, 1), PEAK_SEARCH_ROWS)).map(Math.round);
  const peak = candidates.reduce((best, row) => (size(row) > size(best) ? row : best));
  return new Set([...spread(0, last, intervals).map(Math.round), peak]);
}
