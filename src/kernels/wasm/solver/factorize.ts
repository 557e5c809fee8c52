// Multifrontal Cholesky factorization (Duff and Reid, 1983), in double precision. A front is a square array by
// columns, of which only the lower triangle counts.
import { NodeRecord, Panel } from '../../layout';
import { add, addTo, both, dot2, entry, intAt, mul, narrow, sub, sumOfLanes } from '../simd';
import { paddedColumns, paddedSize } from './supernode';

/**
 * Factorizes the `count` supernodes whose addresses stand in `list`, children first. `updates`, `front` and `position`
 * (an integer for each column) are scratch. Returns 1, or 0 if the matrix is not positive definite.
 */
export function factorize(
  list: usize,
  count: i32,
  rowStart: usize,
  columns: usize,
  values: usize,
  updates: usize,
  front: usize,
  position: usize,
): f64 {
  for (let index = 0; index < count; index++) {
    const node = usize(intAt(list, index));
    const size = paddedSize(node);
    const width = paddedColumns(node);
    assembleFront(node, rowStart, columns, values, updates, front, position);
    let panel = load<usize>(node, NodeRecord.PANELS);
    for (let first = 0; first < width; first += 4) {
      if (!factorizePanel(front, size, first)) return 0;
      updateTrailing(front, size, first);
      panel = storePanel(front, size, first, panel);
    }
    const rowCount = load<i32>(node, NodeRecord.ROW_COUNT);
    let update = updates + load<usize>(node, NodeRecord.UPDATE);
    for (let column = width; column < width + rowCount; column++) {
      for (let row = column; row < width + rowCount; row++, update += 8) {
        store<f64>(update, load<f64>(entry(front, column * size + row)));
      }
    }
  }
  return 1;
}

export function assembleFront(
  node: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  updates: usize,
  front: usize,
  position: usize,
): void {
  const size = paddedSize(node);
  const width = paddedColumns(node);
  const first = load<i32>(node, NodeRecord.FIRST_COLUMN);
  const columnCount = load<i32>(node, NodeRecord.COLUMN_COUNT);
  for (let column = 0; column < size; column++) {
    for (let row = column & ~3; row < size; row += 2) v128.store(entry(front, column * size + row), both(0));
  }
  for (let i = 0; i < columnCount; i++) store<i32>(position + (usize(first + i) << 2), i);
  for (let i = columnCount; i < width; i++) store<f64>(entry(front, i * size + i), 1);
  for (let i = 0; i < load<i32>(node, NodeRecord.ROW_COUNT); i++) {
    store<i32>(position + (usize(intAt(load<usize>(node, NodeRecord.ROWS), i)) << 2), width + i);
  }
  for (let i = 0; i < columnCount; i++) {
    for (let at = intAt(rowStart, first + i); at < intAt(rowStart, first + i + 1); at++) {
      const row = intAt(columns, at);
      if (row >= first + i)
        addTo(entry(front, i * size + intAt(position, row)), load<f64>(entry(values, at)));
    }
  }
  let child = load<usize>(node, NodeRecord.FIRST_CHILD);
  for (; child != 0; child = load<usize>(child, NodeRecord.NEXT_SIBLING)) {
    const rows = load<usize>(child, NodeRecord.ROWS);
    const rowCount = load<i32>(child, NodeRecord.ROW_COUNT);
    let update = updates + load<usize>(child, NodeRecord.UPDATE);
    for (let j = 0; j < rowCount; j++) {
      const column = entry(front, intAt(position, intAt(rows, j)) * size);
      for (let i = j; i < rowCount; i++, update += 8)
        addTo(entry(column, intAt(position, intAt(rows, i))), load<f64>(update));
    }
  }
}

export function factorizePanel(front: usize, size: i32, first: i32): bool {
  for (let pivot = first; pivot < first + 4; pivot++) {
    const column = entry(front, pivot * size);
    const diagonal = load<f64>(entry(column, pivot));
    if (!(diagonal > 0)) return false;
    const factor = both(1 / sqrt<f64>(diagonal));
    for (let row = first; row < size; row += 2)
      v128.store(entry(column, row), mul(factor, v128.load(entry(column, row))));
    for (let later = pivot + 1; later < first + 4; later++) {
      const share = both(load<f64>(entry(column, later)));
      const target = entry(front, later * size);
      for (let row = first; row < size; row += 2) {
        const at = entry(target, row);
        v128.store(at, sub(v128.load(at), mul(share, v128.load(entry(column, row)))));
      }
    }
  }
  return true;
}

/** Subtracts the panel times its transpose from the columns after it, two at a time. */
export function updateTrailing(front: usize, size: i32, first: i32): void {
  const stride = usize(size) << 3;
  const p0 = entry(front, first * size);
  const p1 = p0 + stride;
  const p2 = p1 + stride;
  const p3 = p2 + stride;
  for (let column = first + 4; column < size; column += 2) {
    const top = usize(column) << 3;
    const a0 = v128.load64_splat(p0 + top);
    const a1 = v128.load64_splat(p1 + top);
    const a2 = v128.load64_splat(p2 + top);
    const a3 = v128.load64_splat(p3 + top);
    const b0 = v128.load64_splat(p0 + top, 8);
    const b1 = v128.load64_splat(p1 + top, 8);
    const b2 = v128.load64_splat(p2 + top, 8);
    const b3 = v128.load64_splat(p3 + top, 8);
    const left = entry(front, column * size);
    const right = left + stride;
    for (let at = top; at < stride; at += 16) {
      const l0 = v128.load(p0 + at);
      const l1 = v128.load(p1 + at);
      const l2 = v128.load(p2 + at);
      const l3 = v128.load(p3 + at);
      v128.store(left + at, sub(v128.load(left + at), add(dot2(l0, a0, l1, a1), dot2(l2, a2, l3, a3))));
      v128.store(right + at, sub(v128.load(right + at), add(dot2(l0, b0, l1, b1), dot2(l2, b2, l3, b3))));
    }
  }
}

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
  for (let at = rows; at < end; at += 32, target += Panel.FOUR_ROWS) {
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
export function storePanel(front: usize, size: i32, first: i32, target: usize): usize {
  const block = entry(front, first * size + first);
  for (let j = 0; j < 4; j++) {
    const column = entry(block, j * size);
    const unit = roundColumn(
      entry(column, j),
      entry(column, 4),
      entry(column, size - first),
      target + Panel.SIZE + 8 * j,
    );
    store<f32>(target + 4 * j, unit, Panel.UNITS);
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
  return target + Panel.SIZE + usize((size - first - 4) >> 2) * Panel.FOUR_ROWS;
}
