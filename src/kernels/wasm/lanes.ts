// Arithmetic on a group of elements, one in each lane: two with T = f64, four with T = f32.
import { narrow } from './simd';

export function isSingle<T>(): bool {
  return sizeof<T>() == 4;
}

/** The pairs of a group. */
export function pairsIn<T>(): usize {
  return isSingle<T>() ? 2 : 1;
}

/** A size or an offset of src/kernels/layout.ts, in records whose numbers are of type T. */
export function bytesIn<T>(inDoubles: usize): usize {
  return isSingle<T>() ? inDoubles >> 1 : inDoubles;
}

export function all<T>(value: f64): v128 {
  return isSingle<T>() ? f32x4.splat(f32(value)) : f64x2.splat(value);
}

export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a·b + c·d */
export function dot2<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return add<T>(mul<T>(a, b), mul<T>(c, d));
}

export function inverseOf<T>(a: v128): v128 {
  return v128.div<T>(all<T>(1), a);
}

/** That of the vector 0. */
export function leastLength<T>(): f64 {
  return isSingle<T>() ? 1e-15 : 1e-100;
}

/** Never 0, so that it can divide. */
export function length<T>(x: v128, y: v128): v128 {
  return v128.sqrt<T>(add<T>(dot2<T>(x, x, y, y), all<T>(leastLength<T>() * leastLength<T>())));
}

/** Whether (x, y) is no longer than `limit` in every lane. */
export function allWithin<T>(x: v128, y: v128, limit: f64): bool {
  return i32x4.all_true(v128.le<T>(dot2<T>(x, x, y, y), all<T>(limit * limit)));
}

/** A group from the doubles of its first and its last pair. */
export function joinPairs<T>(first: v128, last: v128): v128 {
  return isSingle<T>() ? narrow(first, last) : first;
}

/** What rounding them to singles drops. */
export function roundOffOf(first: v128, last: v128): v128 {
  return narrow(
    f64x2.sub(first, f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(first))),
    f64x2.sub(last, f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(last))),
  );
}

/** The doubles of one pair of the group that lies at `address`. */
export function pairAt<T>(address: usize, pair: usize): v128 {
  return isSingle<T>() ? f64x2.promote_low_f32x4(v128.load64_zero(address + 8 * pair)) : v128.load(address);
}

/** One number of a pair's record, as doubles. */
export function doublesOf<T>(record: usize, offset: usize): v128 {
  return pairAt<T>(record + bytesIn<T>(offset), 0);
}

// Records have their numbers in twos, such as x and y. A group's two lie in two loads: in doubles one after the other,
// and in singles one in the record of each pair. The same shuffles take them apart and put them together again.

/** The bytes between those loads, in a group of `pairs` records of `size` bytes. A lone pair fills the group twice. */
export function spanOf<T>(size: usize, pairs: usize): usize {
  return isSingle<T>() ? (pairs - 1) * size : 16;
}

export function firstOf<T>(a: v128, b: v128): v128 {
  return isSingle<T>() ? v128.shuffle<f64>(a, b, 0, 2) : a;
}

export function secondOf<T>(a: v128, b: v128): v128 {
  return isSingle<T>() ? v128.shuffle<f64>(a, b, 1, 3) : b;
}

export function storeTwo<T>(target: usize, span: usize, a: v128, b: v128): void {
  v128.store(target, firstOf<T>(a, b));
  v128.store(target + span, secondOf<T>(a, b));
}

/** Two numbers from a group's records to its scratch. */
export function fetchTwo<T>(scratch: usize, record: usize, span: usize): void {
  storeTwo<T>(scratch, 16, v128.load(record), v128.load(record + span));
}

export function returnTwo<T>(scratch: usize, record: usize, span: usize): void {
  storeTwo<T>(record, span, v128.load(scratch), v128.load(scratch, 16));
}
