// Nested dissection (George, 1973) by straight cuts. It rearranges ranges of `order`, a list of vertices. No edge joins
// two ranges that are still to be split, so threads can take one each.
import { Dissection } from '../../layout';
import { Doubles, Ints, Singles } from '../arrays';

const LEAF_SIZE = 12;
const DIRECTIONS = 4;
/** In a range this small, the diagonal directions save less than it costs to try them. */
const SMALL = 2000;
/** Straight cuts tried in each direction. */
const MAX_CUTS = 64;
const SAMPLES = 48;
/** The cuts lie within this many mean deviations of the mean. */
const WINDOW: f64 = 0.6;

const enum Side {
  OUTSIDE,
  LEFT,
  RIGHT,
  LEFT_EDGE,
  RIGHT_EDGE,
}

// The best cut so far. Each thread has its own.
let bestCost: f64 = 0;
let bestDirection = 0;
let bestPosition: f64 = 0;

function list(job: usize, offset: usize): Ints {
  return changetype<Ints>(load<usize>(job + offset));
}

/**
 * For each vertex and direction: its position along that direction, and the farthest position of a neighbour.
 * A cut between the two puts the vertex in the separator, so all cuts can be counted without looking at edges.
 */
function spansOf(job: usize): Singles {
  return changetype<Singles>(load<usize>(job, Dissection.SPANS));
}

/** Along x, y and the two diagonals. Relative to one of the points, so that single precision is enough far from the origin too. */
function positionsOf(points: Doubles, vertex: i32): v128 {
  const x = points[2 * vertex] - points[0];
  const y = points[2 * vertex + 1] - points[1];
  return f32x4(f32(x), f32(y), f32(x + y), f32(x - y));
}

export function measureSpans(from: i32, to: i32, job: usize, points: Doubles): void {
  const rowStart = list(job, Dissection.ROW_START);
  const columns = list(job, Dissection.COLUMNS);
  for (let vertex = from; vertex < to; vertex++) {
    const own = positionsOf(points, vertex);
    let farthest = own;
    for (let edge = rowStart[vertex], end = rowStart[vertex + 1]; edge < end; edge++)
      farthest = f32x4.pmax(farthest, positionsOf(points, columns[edge]));
    const span = load<usize>(job, Dissection.SPANS) + usize(vertex) * 8 * DIRECTIONS;
    v128.store(span, v128.shuffle<f32>(own, farthest, 0, 4, 1, 5));
    v128.store(span, v128.shuffle<f32>(own, farthest, 2, 6, 3, 7), 16);
  }
}

/** Splits a range down to its leaves. `scratch` has room for `Dissection.SCRATCH` bytes. */
export function dissect(from: i32, to: i32, job: usize, scratch: Ints): void {
  while (splitRange(from, to, job, scratch)) {
    const middle = scratch[0];
    const end = scratch[1];
    // Only the smaller side takes a call, which keeps the stack short.
    if (middle - from < end - middle) {
      dissect(from, middle, job, scratch);
      from = middle;
      to = end;
    } else {
      dissect(middle, end, job, scratch);
      to = middle;
    }
  }
}

/**
 * Marks the end of a range as the end of a block. Then, unless it is a leaf, rearranges it as left side, right side and
 * separator, writes where the two sides end to `scratch`, and returns true.
 */
export function splitRange(from: i32, to: i32, job: usize, scratch: Ints): bool {
  list(job, Dissection.ENDS_BLOCK)[to] = 1;
  if (to - from <= LEAF_SIZE) return false;
  bestCost = Infinity;
  for (let direction = 0; direction < (to - from > SMALL ? DIRECTIONS : 2); direction++)
    tryCuts(from, to, job, direction, scratch);
  const separator = markSides(from, to, job);
  const order = list(job, Dissection.ORDER);
  const sides = list(job, Dissection.SIDES);
  const spare = list(job, Dissection.SPARE);
  let left = from;
  let right = from;
  let last = to;
  for (let at = from; at < to; at++) {
    const vertex = order[at];
    const side = sides[vertex];
    sides[vertex] = Side.OUTSIDE;
    if (side == separator) spare[--last] = vertex;
    else if (side == Side.LEFT || side == Side.LEFT_EDGE) order[left++] = vertex;
    else spare[right++] = vertex;
  }
  for (let at = from; at < right; at++) order[left + at - from] = spare[at];
  for (let at = last; at < to; at++) order[at] = spare[at];
  scratch[0] = left;
  scratch[1] = last;
  return max(left, right) < to;
}

/** Seeks the cut across `direction` with the smallest ratio of its separator to the product of its sides. */
function tryCuts(from: i32, to: i32, job: usize, direction: i32, counts: Ints): void {
  const order = list(job, Dissection.ORDER);
  const spans = spansOf(job);
  const size = to - from;
  const offset = 2 * direction;
  const stride = (size + SAMPLES - 1) / SAMPLES;
  const samples = f64((size + stride - 1) / stride);
  let mean: f64 = 0;
  let deviation: f64 = 0;
  for (let at = from; at < to; at += stride) mean += spans[2 * DIRECTIONS * order[at] + offset];
  mean /= samples;
  for (let at = from; at < to; at += stride)
    deviation += abs(f64(spans[2 * DIRECTIONS * order[at] + offset]) - mean);
  deviation /= samples;
  if (direction == 0) {
    bestDirection = 0;
    bestPosition = mean;
  }
  if (deviation == 0) return;

  const cuts = min(MAX_CUTS, 3 + (size >> 3));
  const first = mean - WINDOW * deviation;
  const density = f64(cuts - 1) / (2 * WINDOW * deviation);
  // How many spans start just before each cut, and how many end there.
  for (let at = 0; at < 2 * cuts + 2; at++) counts[at] = 0;
  const spansAlong = changetype<usize>(spans) + 4 * usize(offset);
  for (let at = from; at < to; at++) {
    const span = f64x2.promote_low_f32x4(v128.load64_zero(spansAlong + usize(order[at]) * 8 * DIRECTIONS));
    const place = f64x2.add(
      f64x2.mul(f64x2.sub(span, f64x2.splat(first)), f64x2.splat(density)),
      f64x2.splat(1),
    );
    const cut = i32x4.trunc_sat_f64x2_s_zero(
      f64x2.pmin(f64x2.splat(cuts), f64x2.pmax(f64x2.splat(0), place)),
    );
    counts[2 * i32x4.extract_lane(cut, 0)] += 1;
    counts[2 * i32x4.extract_lane(cut, 1) + 1] += 1;
  }
  for (let cut = 0, before = 0, clear = 0; cut < cuts; cut++) {
    before += counts[2 * cut];
    clear += counts[2 * cut + 1];
    const cost = (f64(before - clear) + 0.5) / ((f64(clear) + 0.5) * f64(size - before));
    if (before == 0 || !(cost < bestCost)) continue;
    bestCost = cost;
    bestDirection = direction;
    bestPosition = first + f64(cut) / density;
  }
}

/** Marks the two sides of the best cut and the edge of each. Either edge separates them; returns the shorter. */
function markSides(from: i32, to: i32, job: usize): i32 {
  const order = list(job, Dissection.ORDER);
  const sides = list(job, Dissection.SIDES);
  const rowStart = list(job, Dissection.ROW_START);
  const columns = list(job, Dissection.COLUMNS);
  const spans = spansOf(job);
  const offset = 2 * bestDirection;
  const position = bestPosition;
  for (let at = from; at < to; at++)
    sides[order[at]] = select(
      Side.LEFT,
      Side.RIGHT,
      f64(spans[2 * DIRECTIONS * order[at] + offset]) < position,
    );
  let surplus = 0;
  for (let at = from; at < to; at++) {
    const vertex = order[at];
    if (sides[vertex] != Side.LEFT || f64(spans[2 * DIRECTIONS * vertex + offset + 1]) < position) continue;
    for (let edge = rowStart[vertex], end = rowStart[vertex + 1]; edge < end; edge++) {
      const other = columns[edge];
      if (sides[other] == Side.RIGHT) {
        sides[other] = Side.RIGHT_EDGE;
        surplus--;
      }
      if (sides[other] == Side.RIGHT_EDGE) sides[vertex] = Side.LEFT_EDGE;
    }
    if (sides[vertex] == Side.LEFT_EDGE) surplus++;
  }
  return surplus > 0 ? Side.RIGHT_EDGE : Side.LEFT_EDGE;
}
