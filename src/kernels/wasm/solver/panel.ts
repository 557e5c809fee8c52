// Storing four finished columns of a front.
import { Panel } from '../../layout';
import { add, addTo, both, entry, mul, narrow, sub, sumOfLanes } from '../simd';
import { blockBytes, headBytes } from './supernode';

/**
 * Rounds the rows of a column below its diagonal block to 16 bits, and returns their unit. The diagonal takes up what
 * that changes of their sum. So the factor still gives a constant potential no energy, and a smooth one nearly its own.
 */
function roundColumn(diagonal: usize, rows: usize, end: usize, target: usize): f32 {
  let largest = both(0);
  for (let at = rows; at < end; at += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(at)));
  const unit = f32(max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)) / 32767);
  const perUnit = both(unit > 0 ? 1 / f64(unit) : 0);
  // Adding it rounds to a whole number, which then stands in the lowest bits.
  const shift = both(6755399441055744);
  let dropped = both(0);
  for (let at = rows; at < end; at += 32, target += blockBytes<i16>()) {
    const upper = mul(perUnit, v128.load(at));
    const lower = mul(perUnit, v128.load(at, 16));
    const a = add(upper, shift);
    const b = add(lower, shift);
    dropped = add(dropped, add(sub(upper, sub(a, shift)), sub(lower, sub(b, shift))));
    const words = v128.shuffle<i32>(a, b, 0, 2, 4, 6);
    v128.store64_lane(target, i16x8.narrow_i32x4_s(words, words), 0);
  }
  addTo(diagonal, unit * sumOfLanes(dropped));
  return unit;
}

/** Writes a `Panel` to `target`, and returns the address after it. Its diagonal block is inverted in place. */
export function storePanel<T>(front: usize, size: i32, first: i32, target: usize): usize {
  const block = entry(front, first * size + first);
  for (let j = 0; j < 4; j++) {
    const column = entry(block, j * size);
    const end = entry(column, size - first);
    let rows = target + headBytes<T>() + 4 * sizeof<T>() * j;
    if (isInteger<T>())
      store<f32>(target + 4 * j, roundColumn(entry(column, j), entry(column, 4), end, rows), Panel.UNITS);
    else {
      for (let at = entry(column, 4); at < end; at += 32, rows += blockBytes<T>())
        v128.store(rows, narrow(v128.load(at), v128.load(at, 16)));
    }
  }
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < j; i++) store<f64>(entry(block, j * size + i), 0);
    for (let i = j; i < 4; i++) {
      let sum: f64 = i == j ? 1 : 0;
      for (let k = j; k < i; k++)
        sum -= load<f64>(entry(block, k * size + i)) * load<f64>(entry(block, j * size + k));
      store<f64>(entry(block, j * size + i), sum / load<f64>(entry(block, i * size + i)));
    }
  }
  for (let j = 0; j < 4; j++) {
    const column = entry(block, j * size);
    v128.store(target + 16 * j, narrow(v128.load(column), v128.load(column, 16)), Panel.INVERSE);
  }
  return target + headBytes<T>() + usize((size - first - 4) >> 2) * blockBytes<T>();
}
