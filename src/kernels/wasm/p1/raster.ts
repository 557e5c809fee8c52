// A field of some triangles on a raster. src/study/fields/rasterSampler.ts says what a slot is.
import { Doubles, Ints, Singles } from '../arrays';
import { add, both, entry, mul, pair, sub } from '../simd';

/**
 * Gives the corners `from` up to `to` of the listed triangles their slots, and counts the `uses` of each. A node's
 * slots form a chain: `latest` starts it and `earlier` goes on, both with 1 added. A slot is named by its first corner.
 */
export function assignSlots(
  from: i32,
  to: i32,
  list: Ints,
  triangles: Ints,
  mediumOf: Ints,
  latest: Ints,
  earlier: Ints,
  slots: Ints,
  uses: Ints,
): void {
  for (let corner = from; corner < to; corner++) {
    const triangle = list[corner / 3];
    const node = triangles[3 * triangle + (corner % 3)];
    let slot = latest[node] - 1;
    while (slot >= 0 && mediumOf[list[slot / 3]] != mediumOf[triangle]) slot = earlier[slot] - 1;
    if (slot < 0) {
      slot = corner;
      earlier[slot] = latest[node];
      latest[node] = slot + 1;
    }
    slots[corner] = slot;
    uses[slot] += 1;
  }
}

/** Writes the barycentric weights of the second and third node of the triangle that holds each point, if one does. */
export function weighPoints(
  from: i32,
  to: i32,
  points: Doubles,
  holders: Ints,
  xy: Doubles,
  triangles: Ints,
  weights: Singles,
): void {
  for (let point = from; point < to; point++) {
    if (holders[point] < 0) continue;
    const a = 2 * triangles[3 * holders[point]];
    const b = 2 * triangles[3 * holders[point] + 1];
    const c = 2 * triangles[3 * holders[point] + 2];
    const x = points[2 * point] - xy[a];
    const y = points[2 * point + 1] - xy[a + 1];
    const area = (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1]);
    weights[2 * point] = f32((x * (xy[c + 1] - xy[a + 1]) - y * (xy[c] - xy[a])) / area);
    weights[2 * point + 1] = f32((y * (xy[b] - xy[a]) - x * (xy[b + 1] - xy[a + 1])) / area);
  }
}

/** Adds each corner's share of `field` − (x, y) to the mean of its slot. Both have x and y in turn. */
export function averageSlots(
  from: i32,
  to: i32,
  slots: Ints,
  uses: Ints,
  field: usize,
  x: f64,
  y: f64,
  means: usize,
): void {
  for (let corner = from; corner < to; corner++) {
    const value = sub(v128.load(entry(field, 2 * (corner / 3))), pair(x, y));
    const mean = entry(means, 2 * slots[corner]);
    v128.store(mean, add(v128.load(mean), f64x2.div(value, both(uses[slots[corner]]))));
  }
}

/** `under` has the place of each pixel's triangle in the list, or −1. */
export function interpolateSlots(
  from: i32,
  to: i32,
  under: Ints,
  weights: Singles,
  slots: Ints,
  means: usize,
  x: Singles,
  y: Singles,
): void {
  for (let pixel = from; pixel < to; pixel++) {
    const first = 3 * under[pixel];
    if (first < 0) continue;
    const a = v128.load(entry(means, 2 * slots[first]));
    const toB = mul(both(weights[2 * pixel]), sub(v128.load(entry(means, 2 * slots[first + 1])), a));
    const toC = mul(both(weights[2 * pixel + 1]), sub(v128.load(entry(means, 2 * slots[first + 2])), a));
    const value = f32x4.demote_f64x2_zero(add(a, add(toB, toC)));
    x[pixel] = f32x4.extract_lane(value, 0);
    y[pixel] = f32x4.extract_lane(value, 1);
  }
}
