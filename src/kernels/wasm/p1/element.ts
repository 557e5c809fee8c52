// P1 triangles, two at a time.
import { Shape, Symmetric, Tensor } from '../../layout';
import { bytesIn, doublesOf } from '../lanes';
import { add, addTo, both, dot2, entry, mul, pair, sub } from '../simd';

/** The values at one corner of both triangles. */
export function cornerValues(shape: usize, vector: usize, corner: usize): v128 {
  const at = shape + 4 * corner;
  return pair(
    load<f64>(entry(vector, load<i32>(at, Shape.UNKNOWNS))),
    load<f64>(entry(vector, load<i32>(at, Shape.UNKNOWNS + 12))),
  );
}

/** The gradient, from the rises from corner 0 to corners 1 and 2. */
export function gradientX(shape: usize, rise1: v128, rise2: v128): v128 {
  return dot2(v128.load(shape, Shape.GRADIENT_1X), rise1, v128.load(shape, Shape.GRADIENT_2X), rise2);
}

export function gradientY(shape: usize, rise1: v128, rise2: v128): v128 {
  return dot2(v128.load(shape, Shape.GRADIENT_1Y), rise1, v128.load(shape, Shape.GRADIENT_2Y), rise2);
}

/** Adds ∫ (x, y)·grad N to the entry of each corner. */
export function scatter(shape: usize, x: v128, y: v128, vector: usize): void {
  const area = v128.load(shape, Shape.AREA);
  const to1 = mul(area, dot2(v128.load(shape, Shape.GRADIENT_1X), x, v128.load(shape, Shape.GRADIENT_1Y), y));
  const to2 = mul(area, dot2(v128.load(shape, Shape.GRADIENT_2X), x, v128.load(shape, Shape.GRADIENT_2Y), y));
  const to0 = sub(f64x2(0, 0), add(to1, to2));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS)), f64x2.extract_lane(to0, 0));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS + 4)), f64x2.extract_lane(to1, 0));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS + 8)), f64x2.extract_lane(to2, 0));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS + 12)), f64x2.extract_lane(to0, 1));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS + 16)), f64x2.extract_lane(to1, 1));
  addTo(entry(vector, load<i32>(shape, Shape.UNKNOWNS + 20)), f64x2.extract_lane(to2, 1));
}

/** Adds ∫ (x, y)·grad N to `vector`, for the pairs `from` up to `to`. */
export function scatterUniform(from: usize, to: usize, shapes: usize, x: f64, y: f64, vector: usize): void {
  for (let index = from; index < to; index++) scatter(shapes + index * Shape.SIZE, both(x), both(y), vector);
}

/**
 * Adds ∫ (tensor·grad vector)·grad N to `accumulator`, for the pairs `from` up to `to`. Unless `less` is 0, its
 * `Symmetric` tensors are taken from the others, whose precision they must have.
 */
export function applyTensors(
  from: usize,
  to: usize,
  shapes: usize,
  tensors: usize,
  less: usize,
  inSingles: bool,
  vector: usize,
  accumulator: usize,
): void {
  if (inSingles) applyTensorsOf<f32>(from, to, shapes, tensors, less, vector, accumulator);
  else applyTensorsOf<f64>(from, to, shapes, tensors, less, vector, accumulator);
}

function applyTensorsOf<T>(
  from: usize,
  to: usize,
  shapes: usize,
  tensors: usize,
  less: usize,
  vector: usize,
  accumulator: usize,
): void {
  for (let index = from; index < to; index++) {
    const shape = shapes + index * Shape.SIZE;
    const tensor = tensors + index * bytesIn<T>(Tensor.SIZE);
    let xx = doublesOf<T>(tensor, Tensor.XX);
    let xy = doublesOf<T>(tensor, Tensor.XY);
    let yx = doublesOf<T>(tensor, Tensor.YX);
    let yy = doublesOf<T>(tensor, Tensor.YY);
    if (less) {
      const other = less + index * bytesIn<T>(Symmetric.SIZE);
      const across = doublesOf<T>(other, Symmetric.XY);
      xx = sub(xx, doublesOf<T>(other, Symmetric.XX));
      xy = sub(xy, across);
      yx = sub(yx, across);
      yy = sub(yy, doublesOf<T>(other, Symmetric.YY));
    }
    const origin = cornerValues(shape, vector, 0);
    const rise1 = sub(cornerValues(shape, vector, 1), origin);
    const rise2 = sub(cornerValues(shape, vector, 2), origin);
    const x = gradientX(shape, rise1, rise2);
    const y = gradientY(shape, rise1, rise2);
    inline.always(scatter(shape, dot2(xx, x, xy, y), dot2(yx, x, yy, y), accumulator));
  }
}
