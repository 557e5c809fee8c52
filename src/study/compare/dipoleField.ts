import { diameterOf } from '../../common/diameter.js';
import type { VectorSeries } from '../../io/reference/reference.js';
import { roundStrandReaction } from '../../rohm/roundStrand.js';
import { type FieldAnswer, FieldCollector, type FieldRequest } from './fieldCollector.js';

/** The field around a round strand at the origin, of `area` in m², from its magnetization at the times `t`. */
export function dipoleField(
  t: Float64Array,
  m: VectorSeries,
  area: number,
  request: FieldRequest,
): FieldAnswer {
  const radius = diameterOf(area) / 2;
  const places = request.points.map((point) =>
    Math.hypot(...point) > radius * (1 - 1e-13) ? 'outside' : 'strand',
  );
  const collector = new FieldCollector(request, t, places);
  for (const row of collector.rows) {
    collector.add(row, (points) =>
      points.map((point) => roundStrandReaction([m.x[row], m.y[row]], radius, point)),
    );
  }
  return collector.answer;
}
