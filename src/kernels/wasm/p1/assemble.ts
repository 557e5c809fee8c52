// Matrices of P1 triangles. src/fem/p1/assembler.ts says how their rows are laid out.
import { Shape, Symmetric, Tensor } from '../../layout';
import { Doubles, Ints, numberAt } from '../arrays';
import { bytesIn } from '../lanes';
import { nextCorner, previousCorner } from './topology';

const SMALLEST_PERMEABILITY: f64 = 1e-12;

/**
 * The rows `from` up to `to` of ∫ c·grad N·grad N. Going through the corners at each node finds the pattern and the
 * values in one pass. `placeOf` is scratch, 0 at first: one past where a column last stood.
 */
export function assembleRows(
  from: i32,
  to: i32,
  xy: Doubles,
  triangles: Ints,
  start: Ints,
  around: Ints,
  labels: Ints,
  coefficients: Doubles,
  nodes: Ints,
  ofNode: Ints,
  firstDense: i32,
  count: i32,
  placeOf: Ints,
  rowStart: Ints,
  columns: Ints,
  values: Doubles,
  unitDiagonal: Doubles,
): void {
  for (let row = from; row < to; row++) {
    const first = rowStart[row];
    let used = addEntry(row, 0, first, first, placeOf, columns, values);
    if (row >= firstDense) {
      for (let column = firstDense; column < count; column++)
        used = addEntry(column, 0, first, used, placeOf, columns, values);
    }
    const node = nodes[row];
    for (let at = start[node], end = start[node + 1]; at < end; at++) {
      const b = triangles[nextCorner(around[at])];
      const c = triangles[previousCorner(around[at])];
      // The edge across from this node, turned by a right angle, is 2·area·grad N.
      const edgeX = xy[2 * c] - xy[2 * b];
      const edgeY = xy[2 * c + 1] - xy[2 * b + 1];
      const toCX = xy[2 * c] - xy[2 * node];
      const toCY = xy[2 * c + 1] - xy[2 * node + 1];
      const quarterPerArea = 1 / (2 * (toCX * edgeY - toCY * edgeX));
      const withItself = (edgeX * edgeX + edgeY * edgeY) * quarterPerArea;
      const withB = -(edgeX * toCX + edgeY * toCY) * quarterPerArea;
      const coefficient = coefficients[labels[u32(around[at]) / 3]];
      unitDiagonal[row] += withItself;
      values[first] += coefficient * withItself;
      if (ofNode[b] < count)
        used = addEntry(ofNode[b], coefficient * withB, first, used, placeOf, columns, values);
      if (ofNode[c] < count)
        used = addEntry(
          ofNode[c],
          -coefficient * (withItself + withB),
          first,
          used,
          placeOf,
          columns,
          values,
        );
    }
    rowStart[row + 1] = used;
  }
}

/** Adds to the row that has the entries `first` up to `used`, and returns its new end. */
function addEntry(
  column: i32,
  value: f64,
  first: i32,
  used: i32,
  placeOf: Ints,
  columns: Ints,
  values: Doubles,
): i32 {
  const isNew = placeOf[column] <= first;
  const place = select(used, placeOf[column] - 1, isNew);
  placeOf[column] = place + 1;
  columns[place] = column;
  values[place] += value;
  return used + i32(isNew);
}

/** Writes the `Shape`s of the elements `from` up to `to`, and returns their area. Those past `count` repeat the last, with none. */
export function fillShapes(
  from: i32,
  to: i32,
  count: i32,
  triangleOf: Ints,
  xy: Doubles,
  triangles: Ints,
  ofNode: Ints,
  shapes: usize,
): f64 {
  let total: f64 = 0;
  for (let element = from; element < to; element++) {
    const first = 3 * triangleOf[min(element, count - 1)];
    const a = 2 * triangles[first];
    const b = 2 * triangles[first + 1];
    const c = 2 * triangles[first + 2];
    const twiceArea = (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1]);
    const inverse = 1 / twiceArea;
    const area = element < count ? twiceArea / 2 : 0;
    const lane = laneOf(shapes, Shape.SIZE, element);
    store<f64>(lane, (xy[c + 1] - xy[a + 1]) * inverse, Shape.GRADIENT_1X);
    store<f64>(lane, (xy[a] - xy[c]) * inverse, Shape.GRADIENT_1Y);
    store<f64>(lane, (xy[a + 1] - xy[b + 1]) * inverse, Shape.GRADIENT_2X);
    store<f64>(lane, (xy[b] - xy[a]) * inverse, Shape.GRADIENT_2Y);
    store<f64>(lane, area, Shape.AREA);
    for (let corner = 0; corner < 3; corner++)
      unknownsOf(shapes, element)[corner] = ofNode[triangles[first + corner]];
    total += area;
  }
  return total;
}

/** Where the offsets of an element's numbers count from, in records of `size` bytes a pair. */
export function laneOf(records: usize, size: usize, element: i32): usize {
  return records + usize(element >> 1) * size + usize(element & 1) * 8;
}

export function unknownsOf(shapes: usize, element: i32): Ints {
  return changetype<Ints>(
    shapes + usize(element >> 1) * Shape.SIZE + Shape.UNKNOWNS + usize(element & 1) * 12,
  );
}

/** Writes the symmetric part of the tensors of the pairs `from` up to `to`, in their own precision. */
export function symmetrizeSlopes(
  from: usize,
  to: usize,
  slopes: usize,
  inSingles: bool,
  targets: usize,
): void {
  for (let index = from; index < to; index++) {
    if (inSingles) symmetrize<f32>(slopes, targets, index);
    else symmetrize<f64>(slopes, targets, index);
  }
}

function symmetrize<T>(slopes: usize, targets: usize, pair: usize): void {
  for (let lane: usize = 0; lane < 16; lane += 8) {
    const slope = slopes + bytesIn<T>(pair * Tensor.SIZE + lane);
    const target = targets + bytesIn<T>(pair * Symmetric.SIZE + lane);
    const xy = load<T>(slope + bytesIn<T>(Tensor.XY)) + load<T>(slope + bytesIn<T>(Tensor.YX));
    store<T>(target + bytesIn<T>(Symmetric.XX), load<T>(slope + bytesIn<T>(Tensor.XX)));
    store<T>(target + bytesIn<T>(Symmetric.XY), xy / 2);
    store<T>(target + bytesIn<T>(Symmetric.YY), load<T>(slope + bytesIn<T>(Tensor.YY)));
  }
}

/**
 * Adds ∫ (slope·grad N)·grad N of the elements `from` up to `to` to the upper triangle of a matrix of `size` rows. The
 * slopes J − I are so changed that J is symmetric and positive definite.
 */
export function addTensors(
  from: i32,
  to: i32,
  shapes: usize,
  slopes: usize,
  inSingles: bool,
  size: i32,
  rowStart: Ints,
  columns: Ints,
  values: Doubles,
): void {
  for (let element = from; element < to; element++) {
    const shape = laneOf(shapes, Shape.SIZE, element);
    const slope = laneOf(0, Symmetric.SIZE, element);
    const area = load<f64>(shape, Shape.AREA);
    const jxx = max(SMALLEST_PERMEABILITY, 1 + numberAt(slopes, slope + Symmetric.XX, inSingles));
    const jyy = max(SMALLEST_PERMEABILITY, 1 + numberAt(slopes, slope + Symmetric.YY, inSingles));
    const bound = 0.999 * sqrt(jxx * jyy);
    const xx = area * (jxx - 1);
    const xy = area * max(-bound, min(bound, numberAt(slopes, slope + Symmetric.XY, inSingles)));
    const yy = area * (jyy - 1);
    const x1 = load<f64>(shape, Shape.GRADIENT_1X);
    const y1 = load<f64>(shape, Shape.GRADIENT_1Y);
    const x2 = load<f64>(shape, Shape.GRADIENT_2X);
    const y2 = load<f64>(shape, Shape.GRADIENT_2Y);
    const k11 = x1 * (xx * x1 + xy * y1) + y1 * (xy * x1 + yy * y1);
    const k12 = x1 * (xx * x2 + xy * y2) + y1 * (xy * x2 + yy * y2);
    const k22 = x2 * (xx * x2 + xy * y2) + y2 * (xy * x2 + yy * y2);
    const unknowns = unknownsOf(shapes, element);
    addCoupling(unknowns[0], unknowns[1], -k11 - k12, size, rowStart, columns, values);
    addCoupling(unknowns[0], unknowns[2], -k22 - k12, size, rowStart, columns, values);
    addCoupling(unknowns[1], unknowns[2], k12, size, rowStart, columns, values);
  }
}

/** The rows of an element sum to 0, so an entry between two unknowns is taken from their diagonals. */
function addCoupling(
  a: i32,
  b: i32,
  value: f64,
  size: i32,
  rowStart: Ints,
  columns: Ints,
  values: Doubles,
): void {
  const row = min(a, b);
  const column = max(a, b);
  if (row == size) return;
  values[rowStart[row]] -= value;
  if (column == size) return;
  values[rowStart[column]] -= value;
  let at = rowStart[row];
  while (columns[at] != column) at++;
  values[at] += value;
}

/** Sets each weight to the square of `unitDiagonal` over the matrix's own diagonal, but at least to 1. Returns the largest. */
export function weighRows(
  size: i32,
  rowStart: Ints,
  values: Doubles,
  unitDiagonal: Doubles,
  weights: Doubles,
): f64 {
  let largest: f64 = 1;
  for (let row = 0; row < size; row++) {
    const scale = max(1, unitDiagonal[row] / values[rowStart[row]]);
    weights[row] = scale * scale;
    largest = max(largest, scale * scale);
  }
  return largest;
}
