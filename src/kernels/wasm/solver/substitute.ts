// Triangular solves in single precision, four rows at a time. `work` holds the entries of one supernode: its padded
// columns, then its padded rows. `partial` is a vector of singles that is all 0 before and after a whole solve.
import { NodeRecord, Panel } from '../../layout';
import { entry, gather, intAt, narrow } from '../simd';
import { blockBytes, headBytes, paddedColumns, paddedSize, panelBytes } from './supernode';

function single(array: usize, index: i32): usize {
  return array + (usize(index) << 2);
}

/** The lanes from `count` on. */
function lanesFrom(count: i32): v128 {
  return i32x4.ge_s(i32x4(0, 1, 2, 3), i32x4.splat(count));
}

/** a·b + c·d */
function dot2(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** Four rows of one of a panel's columns, in its unit. */
function rowsOf<T>(block: usize, column: usize): v128 {
  const at = block + 4 * sizeof<T>() * column;
  return isInteger<T>() ? f32x4.convert_i32x4_s(v128.load16x4_s(at)) : v128.load(at);
}

function timesUnits<T>(panel: usize, values: v128): v128 {
  return isInteger<T>() ? f32x4.mul(values, v128.load(panel, Panel.UNITS)) : values;
}

/** The sum of the lanes of each. */
function laneSums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
}

function subtractFrom(address: usize, value: f32): void {
  store<f32>(address, load<f32>(address) - value);
}

/**
 * Solves L·y = rhs for the columns of the listed supernodes. y goes to `partial`, and so does what they add to later
 * rows. What earlier columns added is taken out of `count` such vectors, which lie `stride` bytes apart.
 */
export function solveForward(
  list: usize,
  length: i32,
  isCompact: bool,
  rhs: usize,
  work: usize,
  partial: usize,
  count: i32,
  stride: usize,
): void {
  const end = partial + usize(count) * stride;
  for (let index = 0; index < length; index++) {
    if (isCompact) forwardNode<i16>(usize(intAt(list, index)), rhs, work, partial, end, stride);
    else forwardNode<f32>(usize(intAt(list, index)), rhs, work, partial, end, stride);
  }
}

function forwardNode<T>(
  node: usize,
  rhs: usize,
  work: usize,
  partial: usize,
  partialsEnd: usize,
  stride: usize,
): void {
  const first = load<i32>(node, NodeRecord.FIRST_COLUMN);
  const columnCount = load<i32>(node, NodeRecord.COLUMN_COUNT);
  const below = single(work, paddedColumns(node));
  const end = single(work, paddedSize(node));
  let panel = load<usize>(node, NodeRecord.PANELS);
  for (let column = 0; column < columnCount; column += 4) {
    const top = single(work, column);
    const own = single(partial, first + column);
    const padding = lanesFrom(columnCount - column);
    // `work` sums what the earlier panels take away. For the first panel, a mask stands in for clearing it.
    const earlier = i32x4.splat(-i32(column > 0));
    const source = entry(rhs, first + column);
    let t = f32x4.sub(narrow(v128.load(source), v128.load(source, 16)), v128.and(v128.load(top), earlier));
    const ownBefore = v128.load(own);
    for (let at = own + stride; at < partialsEnd; at += stride) {
      t = f32x4.add(t, v128.load(at));
      v128.store(at, v128.and(v128.load(at), padding));
    }
    t = v128.andnot(f32x4.add(t, ownBefore), padding);
    const y = f32x4.add(
      dot2(v128.load(panel), lane0(t), v128.load(panel, 16), lane1(t)),
      dot2(v128.load(panel, 32), lane2(t), v128.load(panel, 48), lane3(t)),
    );
    v128.store(own, v128.bitselect(ownBefore, y, padding));
    const scaled = timesUnits<T>(panel, y);
    const y0 = lane0(scaled);
    const y1 = lane1(scaled);
    const y2 = lane2(scaled);
    const y3 = lane3(scaled);
    panel += headBytes<T>();
    for (let at = top + 16; at < end; at += 16, panel += blockBytes<T>()) {
      const left = dot2(rowsOf<T>(panel, 0), y0, rowsOf<T>(panel, 1), y1);
      const right = dot2(rowsOf<T>(panel, 2), y2, rowsOf<T>(panel, 3), y3);
      v128.store(at, f32x4.add(v128.and(v128.load(at), earlier), f32x4.add(left, right)));
    }
  }
  for (let at = below, rows = load<usize>(node, NodeRecord.ROWS); at < end; at += 16, rows += 16) {
    subtractFrom(single(partial, load<i32>(rows)), load<f32>(at));
    subtractFrom(single(partial, load<i32>(rows, 4)), load<f32>(at, 4));
    subtractFrom(single(partial, load<i32>(rows, 8)), load<f32>(at, 8));
    subtractFrom(single(partial, load<i32>(rows, 12)), load<f32>(at, 12));
  }
}

function lane0(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

function lane1(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

function lane2(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

function lane3(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

/** Solves Lᵀ·x = y for the columns of the listed supernodes, last to first, and takes y out of `partial`. */
export function solveBackward(
  list: usize,
  length: i32,
  isCompact: bool,
  x: usize,
  work: usize,
  partial: usize,
): void {
  for (let index = length - 1; index >= 0; index--) {
    if (isCompact) backwardNode<i16>(usize(intAt(list, index)), x, work, partial);
    else backwardNode<f32>(usize(intAt(list, index)), x, work, partial);
  }
}

function backwardNode<T>(node: usize, x: usize, work: usize, partial: usize): void {
  const first = load<i32>(node, NodeRecord.FIRST_COLUMN);
  const columnCount = load<i32>(node, NodeRecord.COLUMN_COUNT);
  const width = paddedColumns(node);
  const size = paddedSize(node);
  const end = single(work, size);
  for (
    let at = single(work, width), rows = load<usize>(node, NodeRecord.ROWS);
    at < end;
    at += 16, rows += 16
  ) {
    v128.store(at, narrow(gather(x, rows), gather(x, rows + 8)));
  }
  // The panels are read from their end, so that the whole solve walks through memory in one direction.
  let panel = load<usize>(node, NodeRecord.PANELS) + usize(panelBytes<T>(columnCount, size - width));
  for (let column = width - 4; column >= 0; column -= 4) {
    const top = single(work, column);
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let at = end - 16; at > top; at -= 16) {
      panel -= blockBytes<T>();
      const known = v128.load(at);
      s0 = f32x4.add(s0, f32x4.mul(rowsOf<T>(panel, 0), known));
      s1 = f32x4.add(s1, f32x4.mul(rowsOf<T>(panel, 1), known));
      s2 = f32x4.add(s2, f32x4.mul(rowsOf<T>(panel, 2), known));
      s3 = f32x4.add(s3, f32x4.mul(rowsOf<T>(panel, 3), known));
    }
    panel -= headBytes<T>();
    const own = single(partial, first + column);
    const padding = lanesFrom(columnCount - column);
    const t = f32x4.sub(v128.andnot(v128.load(own), padding), timesUnits<T>(panel, laneSums(s0, s1, s2, s3)));
    v128.store(own, v128.and(v128.load(own), padding));
    v128.store(
      top,
      laneSums(
        f32x4.mul(v128.load(panel), t),
        f32x4.mul(v128.load(panel, 16), t),
        f32x4.mul(v128.load(panel, 32), t),
        f32x4.mul(v128.load(panel, 48), t),
      ),
    );
  }
  for (let i = 0; i < columnCount; i++) store<f64>(entry(x, first + i), load<f32>(single(work, i)));
}
