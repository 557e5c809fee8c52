// Short names for two-lane double arithmetic. The compiler inlines them all.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c·d */
export function dot2(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** Four singles. */
export function narrow(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 2);
}

export function sumOfLanes(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** The address of entry `index` of an array of doubles. */
export function entry(array: usize, index: i32): usize {
  return array + (usize(index) << 3);
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

/** The two entries of an array of doubles whose indices stand at `indices`. */
export function gather(array: usize, indices: usize): v128 {
  const first = v128.load64_splat(entry(array, load<i32>(indices)));
  return v128.load64_lane(entry(array, load<i32>(indices, 4)), first, 1);
}

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}
