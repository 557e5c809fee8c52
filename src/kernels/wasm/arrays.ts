// Addresses that can be indexed like typed arrays. They have no length, and nothing is checked.

@unmanaged
export class Ints {
  [key: number]: i32;

  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(index) << 2), value);
  }
}

@unmanaged
export class Singles {
  [key: number]: f32;

  @inline
  @operator('[]')
  get(index: i32): f32 {
    return load<f32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f32): void {
    store<f32>(changetype<usize>(this) + (usize(index) << 2), value);
  }
}

@unmanaged
export class Doubles {
  [key: number]: f64;

  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (usize(index) << 3));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (usize(index) << 3), value);
  }
}

/** The number that lies `offset` bytes into an array of doubles, or at that place in one of singles. */
export function numberAt(array: usize, offset: usize, inSingles: bool): f64 {
  return inSingles ? load<f32>(array + (offset >> 1)) : load<f64>(array + offset);
}

export function clear(from: usize, to: usize, bytes: usize): void {
  memory.fill(bytes + from, 0, to - from);
}

/** Copies the units of 16 bytes from `from` up to `to`. */
export function copy(from: usize, to: usize, target: usize, source: usize): void {
  for (let at = from << 4; at < to << 4; at += 16) v128.store(target + at, v128.load(source + at));
}

/** Rounds the doubles `from` up to `to` of an array to singles, in place, so the earlier ones must come first. */
export function narrowNumbers(from: usize, to: usize, array: usize): void {
  for (let at = from; at < to; at += 2)
    v128.store64_lane(array + 4 * at, f32x4.demote_f64x2_zero(v128.load(array + 8 * at)), 0);
}

/** The reverse, for an array of `count` numbers. `from` and `to` count from its end. */
export function widenNumbers(from: usize, to: usize, array: usize, count: usize): void {
  for (let at = count - from; at > count - to; at -= 2)
    v128.store(array + 8 * at - 16, f64x2.promote_low_f32x4(v128.load64_zero(array + 4 * at - 8)));
}
