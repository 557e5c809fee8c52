// Multifrontal Cholesky factorization (Duff and Reid, 1983), in double precision. A front is a square array by
// columns, of which only the lower triangle counts.
import { NodeRecord } from '../../layout';
import { add, addTo, both, dot2, entry, intAt, mul, sub } from '../simd';
import { storePanel } from './panel';
import { paddedColumns, paddedSize } from './supernode';

/**
 * Factorizes the `count` supernodes whose addresses stand in `list`, children first. `updates`, `front` and `position`
 * (an integer for each column) are scratch. Returns 1, or 0 if the matrix is not positive definite.
 */
export function factorize(
  list: usize,
  count: i32,
  isCompact: bool,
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
      panel = isCompact
        ? storePanel<i16>(front, size, first, panel)
        : storePanel<f32>(front, size, first, panel);
    }
    storeUpdate(node, front, updates + load<usize>(node, NodeRecord.UPDATE));
  }
  return 1;
}

function storeUpdate(node: usize, front: usize, update: usize): void {
  const size = paddedSize(node);
  const end = paddedColumns(node) + load<i32>(node, NodeRecord.ROW_COUNT);
  for (let column = paddedColumns(node); column < end; column++) {
    for (let row = column; row < end; row++, update += 8)
      store<f64>(update, load<f64>(entry(front, column * size + row)));
  }
}

function assembleFront(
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

function factorizePanel(front: usize, size: i32, first: i32): bool {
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
function updateTrailing(front: usize, size: i32, first: i32): void {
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
