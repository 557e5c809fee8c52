// Triangles are stored two by two, one in each SIMD lane. These are byte offsets into the records of a pair, and
// mirror the slots of src/fem/elementSet.ts.
import { add, addTo, dot2, entry, mul, pair, sub } from './simd';

// Shape: the gradients of the shape functions of corners 1 and 2, the area, then 3 unknowns for each triangle.
const GRADIENT_1X: usize = 0;
const GRADIENT_1Y: usize = 16;
const GRADIENT_2X: usize = 32;
const GRADIENT_2Y: usize = 48;
export const AREA: usize = 64;
const UNKNOWNS: usize = 80;
export const SHAPE_SIZE: usize = 112;

// Trial: the last evaluation of the law.
export const H_X: usize = 0;
export const H_Y: usize = 16;
export const M_X: usize = 32;
export const M_Y: usize = 48;
export const BETA: usize = 64;
/** How far β went beyond what the tangent foresaw, over the last step. */
export const DRIFT: usize = 80;
export const TRIAL_SIZE: usize = 96;

// Tangent: ∂m/∂h = J − I of that evaluation.
export const XX: usize = 0;
export const XY: usize = 16;
export const YX: usize = 32;
export const YY: usize = 48;
export const TANGENT_SIZE: usize = 64;

// Totals: of the committed steps.
export const POWER: usize = 0;
export const HYSTERESIS_ENERGY: usize = 16;
export const COUPLING_ENERGY: usize = 32;
export const EDDY_ENERGY: usize = 48;
export const PEAK_FIELD: usize = 64;
export const TOTALS_SIZE: usize = 80;

/** The values at one corner of both triangles. */
export function cornerValues(shape: usize, vector: usize, corner: usize): v128 {
  const at = shape + 4 * corner;
  return pair(
    load<f64>(entry(vector, load<i32>(at, UNKNOWNS))),
    load<f64>(entry(vector, load<i32>(at, UNKNOWNS + 12))),
  );
}

/** The gradient, from the rises from corner 0 to corners 1 and 2. */
export function gradientX(shape: usize, rise1: v128, rise2: v128): v128 {
  return dot2(v128.load(shape, GRADIENT_1X), rise1, v128.load(shape, GRADIENT_2X), rise2);
}

export function gradientY(shape: usize, rise1: v128, rise2: v128): v128 {
  return dot2(v128.load(shape, GRADIENT_1Y), rise1, v128.load(shape, GRADIENT_2Y), rise2);
}

/** Adds ∫ (x, y)·grad N to the entry of each corner. */
export function scatter(shape: usize, x: v128, y: v128, vector: usize): void {
  const area = v128.load(shape, AREA);
  const to1 = mul(area, dot2(v128.load(shape, GRADIENT_1X), x, v128.load(shape, GRADIENT_1Y), y));
  const to2 = mul(area, dot2(v128.load(shape, GRADIENT_2X), x, v128.load(shape, GRADIENT_2Y), y));
  const to0 = sub(f64x2(0, 0), add(to1, to2));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS)), f64x2.extract_lane(to0, 0));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS + 4)), f64x2.extract_lane(to1, 0));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS + 8)), f64x2.extract_lane(to2, 0));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS + 12)), f64x2.extract_lane(to0, 1));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS + 16)), f64x2.extract_lane(to1, 1));
  addTo(entry(vector, load<i32>(shape, UNKNOWNS + 20)), f64x2.extract_lane(to2, 1));
}

/** Adds the magnetization's part of Jacobian·vector to `accumulator`, for the pairs `from` up to `to`. */
export function applyTangent(
  from: i32,
  to: i32,
  shapes: usize,
  tangents: usize,
  vector: usize,
  accumulator: usize,
): void {
  for (let index = usize(from); index < usize(to); index++) {
    const shape = shapes + index * SHAPE_SIZE;
    const tangent = tangents + index * TANGENT_SIZE;
    const origin = cornerValues(shape, vector, 0);
    const rise1 = sub(cornerValues(shape, vector, 1), origin);
    const rise2 = sub(cornerValues(shape, vector, 2), origin);
    const x = gradientX(shape, rise1, rise2);
    const y = gradientY(shape, rise1, rise2);
    scatter(
      shape,
      dot2(v128.load(tangent, XX), x, v128.load(tangent, XY), y),
      dot2(v128.load(tangent, YX), x, v128.load(tangent, YY), y),
      accumulator,
    );
  }
}
