// Finding points in triangles. The points are sorted into a grid: each cell has a chain of them, which ends with −1.
import { Doubles, Ints } from '../arrays';
import { pair } from '../simd';

/** How far outside a triangle a point may lie and still belong to it, as a share of the triangle. */
const SLACK: f64 = 1e-9;

/** The last of the rising `lines` that is at most `value`, or else the first. */
function cellOf(lines: Doubles, count: i32, value: f64): i32 {
  let low = 0;
  for (let left = count; left > 1; left -= left >> 1)
    low = select(low + (left >> 1), low, lines[low + (left >> 1)] <= value);
  return low;
}

/** There are `size` lines each way. */
export function sortIntoGrid(
  from: i32,
  to: i32,
  points: Doubles,
  size: i32,
  xLines: Doubles,
  yLines: Doubles,
  firstInCell: Ints,
  nextInCell: Ints,
): void {
  for (let point = from; point < to; point++) {
    const cell = cellOf(yLines, size, points[2 * point + 1]) * size + cellOf(xLines, size, points[2 * point]);
    nextInCell[point] = firstInCell[cell];
    firstInCell[cell] = point;
  }
}

/** Gives the triangles `from` up to `to` the points in them that have none yet. One with a negative `rank` takes any. */
export function searchTriangles(
  from: i32,
  to: i32,
  xy: Doubles,
  triangles: Ints,
  ranks: Ints,
  points: Doubles,
  size: i32,
  xLines: Doubles,
  yLines: Doubles,
  firstInCell: Ints,
  nextInCell: Ints,
  found: Ints,
): void {
  for (let triangle = from; triangle < to; triangle++) {
    const ax = xy[2 * triangles[3 * triangle]];
    const ay = xy[2 * triangles[3 * triangle] + 1];
    const bx = xy[2 * triangles[3 * triangle + 1]] - ax;
    const by = xy[2 * triangles[3 * triangle + 1] + 1] - ay;
    const cx = xy[2 * triangles[3 * triangle + 2]] - ax;
    const cy = xy[2 * triangles[3 * triangle + 2] + 1] - ay;
    const margin = SLACK * (abs(bx) + abs(by));
    // SIMD has the quickest least and greatest.
    const high = f64x2.pmax(f64x2(0, 0), f64x2.pmax(pair(bx, by), pair(cx, cy)));
    const low = f64x2.pmin(f64x2(0, 0), f64x2.pmin(pair(bx, by), pair(cx, cy)));
    const right = ax + f64x2.extract_lane(high, 0) + margin;
    const top = ay + f64x2.extract_lane(high, 1) + margin;
    if (right < xLines[0] || top < yLines[0]) continue;
    const firstColumn = cellOf(xLines, size, ax + f64x2.extract_lane(low, 0) - margin);
    const firstRow = cellOf(yLines, size, ay + f64x2.extract_lane(low, 1) - margin);
    const inverse = 1 / (bx * cy - cx * by);
    for (let row = firstRow; row < size && yLines[row] <= top; row++) {
      for (let column = firstColumn; column < size && xLines[column] <= right; column++) {
        for (let point = firstInCell[row * size + column]; point >= 0; point = nextInCell[point]) {
          const px = points[2 * point] - ax;
          const py = points[2 * point + 1] - ay;
          const u = (px * cy - cx * py) * inverse;
          const v = (bx * py - px * by) * inverse;
          if (u >= -SLACK && v >= -SLACK && u + v <= 1 + SLACK && (found[point] < 0 || ranks[triangle] < 0))
            found[point] = triangle;
        }
      }
    }
  }
}
