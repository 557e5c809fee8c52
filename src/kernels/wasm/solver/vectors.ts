// Vector work on the entries `from` (even) up to `to`. Vectors are padded with a zero to an even length.
import { add, both, entry, gather, intAt, mul, sumOfLanes } from '../simd';

/** Σ weight·a·b */
export function weightedDot(from: i32, to: i32, a: usize, b: usize, weight: usize): f64 {
  let sum = both(0);
  for (let at = usize(from) << 3; at < usize(to) << 3; at += 16) {
    sum = add(sum, mul(mul(v128.load(a + at), v128.load(b + at)), v128.load(weight + at)));
  }
  return sumOfLanes(sum);
}

/** target += factor·source */
export function addScaled(from: i32, to: i32, target: usize, factor: f64, source: usize): void {
  for (let at = usize(from) << 3; at < usize(to) << 3; at += 16) {
    v128.store(target + at, add(v128.load(target + at), mul(both(factor), v128.load(source + at))));
  }
}

/** `addScaled`, and then Σ weight·target·other. `other` may be the target. */
export function addScaledAndDot(
  from: i32,
  to: i32,
  target: usize,
  factor: f64,
  source: usize,
  other: usize,
  weight: usize,
): f64 {
  let sum = both(0);
  for (let at = usize(from) << 3; at < usize(to) << 3; at += 16) {
    const value = add(v128.load(target + at), mul(both(factor), v128.load(source + at)));
    v128.store(target + at, value);
    sum = add(sum, mul(mul(value, v128.load(other + at)), v128.load(weight + at)));
  }
  return sumOfLanes(sum);
}

/** target = factor·source */
export function scale(from: i32, to: i32, target: usize, factor: f64, source: usize): void {
  for (let at = usize(from) << 3; at < usize(to) << 3; at += 16) {
    v128.store(target + at, mul(both(factor), v128.load(source + at)));
  }
}

/** The products of the two entries at `at` with x. */
function productsAt(at: i32, columns: usize, values: usize, x: usize): v128 {
  return mul(v128.load(entry(values, at)), gather(x, columns + (usize(at) << 2)));
}

/** target = matrix·x plus the `count` accumulators that lie `stride` bytes apart, which it clears. */
export function multiplyAndCollect(
  from: i32,
  to: i32,
  rowStart: usize,
  columns: usize,
  values: usize,
  x: usize,
  accumulators: usize,
  count: i32,
  stride: usize,
  target: usize,
): void {
  const last = intAt(rowStart, max(from, to));
  for (let row = from, start = intAt(rowStart, from); row < to; row++) {
    const end = intAt(rowStart, row + 1);
    let sum: f64 = 0;
    // Nearly every node has five to seven neighbours. A mask for the last two costs less than a branch that is missed.
    if (u32(end - start - 6) <= 2 && start + 8 <= last) {
      const four = add(productsAt(start, columns, values, x), productsAt(start + 2, columns, values, x));
      const isOwn = i32x4.gt_s(i32x4.splat(end - start), i32x4(6, 6, 7, 7));
      const rest = v128.and(productsAt(start + 6, columns, values, x), isOwn);
      sum = sumOfLanes(add(four, add(productsAt(start + 4, columns, values, x), rest)));
    } else {
      for (let at = start; at < end; at++)
        sum += load<f64>(entry(values, at)) * load<f64>(entry(x, intAt(columns, at)));
    }
    store<f64>(entry(target, row), sum);
    start = end;
  }
  collect(from, to, target, accumulators, count, stride, target);
}

/** target = x plus the same. `to` may be odd. */
export function collect(
  from: i32,
  to: i32,
  x: usize,
  accumulators: usize,
  count: i32,
  stride: usize,
  target: usize,
): void {
  for (let part = 0; part < count; part++, accumulators += stride, x = target) {
    let at = usize(from) << 3;
    for (; at + 8 < usize(to) << 3; at += 16) {
      v128.store(target + at, add(v128.load(x + at), v128.load(accumulators + at)));
      v128.store(accumulators + at, f64x2(0, 0));
    }
    if (at < usize(to) << 3) {
      store<f64>(target + at, load<f64>(x + at) + load<f64>(accumulators + at));
      store<f64>(accumulators + at, 0);
    }
  }
}
