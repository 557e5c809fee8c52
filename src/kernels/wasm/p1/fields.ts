// Reading the fields of listed triangles, and sums over elements. A field has x and y of each listed triangle in turn.
import { Shape, Trial, Vector } from '../../layout';
import { Doubles, Ints, numberAt } from '../arrays';
import { laneOf } from './assemble';

/** Adds `weight` times grad φ to h. */
export function addGradients(
  from: i32,
  to: i32,
  list: Ints,
  xy: Doubles,
  triangles: Ints,
  ofNode: Ints,
  phi: Doubles,
  weight: f64,
  h: Doubles,
): void {
  for (let index = from; index < to; index++) {
    const a = triangles[3 * list[index]];
    const b = triangles[3 * list[index] + 1];
    const c = triangles[3 * list[index] + 2];
    const bx = xy[2 * b] - xy[2 * a];
    const by = xy[2 * b + 1] - xy[2 * a + 1];
    const cx = xy[2 * c] - xy[2 * a];
    const cy = xy[2 * c + 1] - xy[2 * a + 1];
    const scale = weight / (bx * cy - cx * by);
    const toB = scale * (phi[ofNode[b]] - phi[ofNode[a]]);
    const toC = scale * (phi[ofNode[c]] - phi[ofNode[a]]);
    h[2 * index] += cy * toB - by * toC;
    h[2 * index + 1] += bx * toC - cx * toB;
  }
}

/**
 * Adds `weight` times the laws' m. `sources` has two integers for each medium: the address of m in the first of its
 * records of `size` bytes, or 0, and whether those are singles.
 */
export function addMagnetizations(
  from: i32,
  to: i32,
  list: Ints,
  mediumOf: Ints,
  elementOf: Ints,
  sources: Ints,
  size: usize,
  weight: f64,
  m: Doubles,
): void {
  for (let index = from; index < to; index++) {
    const medium = mediumOf[list[index]];
    const records = usize(sources[2 * medium]);
    if (records == 0) continue;
    const lane = laneOf(0, size, elementOf[list[index]]);
    m[2 * index] += weight * numberAt(records, lane + Vector.X, sources[2 * medium + 1] != 0);
    m[2 * index + 1] += weight * numberAt(records, lane + Vector.Y, sources[2 * medium + 1] != 0);
  }
}

/** Adds what goes by the medium, and then writes b. `ofMedia` has x and y of each one's applied field, and its susceptibility. */
export function completeFields(
  from: i32,
  to: i32,
  list: Ints,
  mediumOf: Ints,
  ofMedia: Doubles,
  h: Doubles,
  m: Doubles,
  b: Doubles,
): void {
  for (let at = 2 * from; at < 2 * to; at++) {
    const medium = mediumOf[list[at >> 1]];
    h[at] += ofMedia[3 * medium + (at & 1)];
    m[at] += ofMedia[3 * medium + 2] * h[at];
    b[at] = h[at] + m[at];
  }
}

/** Copies m of the pairs `from` up to `to` to a `Vector` each, in the precision that it has. */
export function keepMagnetizations(
  from: usize,
  to: usize,
  trials: usize,
  inSingles: bool,
  vectors: usize,
): void {
  const halvings = usize(inSingles);
  for (let pair = from; pair < to; pair++) {
    const source = trials + ((pair * Trial.SIZE + Trial.M_X) >> halvings);
    const target = vectors + ((pair * Vector.SIZE) >> halvings);
    v128.store(target, v128.load(source));
    if (!inSingles) v128.store(target, v128.load(source, Vector.Y), Vector.Y);
  }
}

/** Writes the label of each element's triangle. */
export function labelElements(from: i32, to: i32, triangleOf: Ints, labelOf: Ints, labels: Ints): void {
  for (let element = from; element < to; element++) labels[element] = labelOf[triangleOf[element]];
}

/** Adds `weight` times the integral of the number at `offset` in the elements' records to the entry of their label. */
export function integrateByLabel(
  from: i32,
  to: i32,
  labels: Ints,
  shapes: usize,
  records: usize,
  inSingles: bool,
  size: usize,
  offset: usize,
  weight: f64,
  sums: Doubles,
): void {
  for (let element = from; element < to; element++) {
    const area = load<f64>(laneOf(shapes, Shape.SIZE, element), Shape.AREA);
    sums[labels[element]] += weight * area * numberAt(records, laneOf(offset, size, element), inSingles);
  }
}

/** The same for the highest value, of doubles. */
export function maximizeByLabel(
  from: i32,
  to: i32,
  labels: Ints,
  records: usize,
  size: usize,
  peaks: Doubles,
): void {
  for (let element = from; element < to; element++)
    peaks[labels[element]] = max(peaks[labels[element]], load<f64>(laneOf(records, size, element)));
}
