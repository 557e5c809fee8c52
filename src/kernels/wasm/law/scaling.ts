// A scaling of a group, which keeps the segment of each lane: neighbours have like fields, so it mostly serves again.
import { Scaled, Segment } from '../../layout';
import { add, all, inverseOf, mul, sub } from '../lanes';

/** Gives each lane the segment that holds its field, which stands in place of the value. */
function findSegments<T>(scaled: usize, segments: usize): void {
  let segment = segments + load<usize>(scaled, Scaled.LAST_FOUND);
  for (let lane = scaled; lane < scaled + 16; lane += sizeof<T>()) {
    const b = load<T>(lane, Scaled.VALUE);
    while (b < <T>load<f64>(segment, Segment.FROM)) segment -= Segment.SIZE;
    while (b >= <T>load<f64>(segment, Segment.TO) && load<f64>(segment, Segment.TO) < Infinity)
      segment += Segment.SIZE;
    store<T>(lane, <T>load<f64>(segment, Segment.FROM), Scaled.FROM);
    store<T>(lane, <T>load<f64>(segment, Segment.TO), Scaled.TO);
    store<T>(lane, <T>load<f64>(segment, Segment.P), Scaled.P);
    store<T>(lane, <T>load<f64>(segment, Segment.Q), Scaled.Q);
    store<T>(lane, <T>load<f64>(segment, Segment.R), Scaled.R);
  }
  store<usize>(scaled, segment - segments, Scaled.LAST_FOUND);
}

/** Writes the value and the slope at `b`. */
export function storeScaling<T>(scaled: usize, segments: usize, b: v128): void {
  const isBelow = v128.lt<T>(b, v128.load(scaled, Scaled.FROM));
  v128.store(scaled, b, Scaled.VALUE);
  if (v128.any_true(v128.or(isBelow, v128.ge<T>(b, v128.load(scaled, Scaled.TO)))))
    findSegments<T>(scaled, segments);
  const field = v128.load(scaled, Scaled.VALUE);
  const q = v128.load(scaled, Scaled.Q);
  const r = v128.load(scaled, Scaled.R);
  const inverse = inverseOf<T>(add<T>(all<T>(1), mul<T>(r, field)));
  const value = v128.pmax<T>(
    all<T>(0),
    mul<T>(add<T>(v128.load(scaled, Scaled.P), mul<T>(q, field)), inverse),
  );
  v128.store(scaled, value, Scaled.VALUE);
  v128.store(scaled, mul<T>(sub<T>(q, mul<T>(r, value)), inverse), Scaled.SLOPE);
}
