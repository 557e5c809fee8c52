// A block of strands as one material, the twin of src/rohm/embeddedLaw.ts. Its records hold the mean field H and
// M = fill·m. While a group is evaluated, they hold the strands' own h = H − demagnetization·m and m instead.
import { Law, Tensor, Trial, Work } from '../../layout';
import { add, all, allWithin, dot2, inverseOf, length, mul, sub } from '../lanes';

/** Newton's method can hop across a kink for ever, so later steps are halved. */
const FULL_STEPS = 8;

export function enterStrands<T>(work: usize, law: usize): void {
  const shielding = all<T>(load<f64>(law, Law.DEMAGNETIZATION) / load<f64>(law, Law.FILL));
  for (let axis: usize = 0; axis < 32; axis += 16) {
    const mean = v128.load(work + axis, Trial.H_X);
    v128.store(work + axis, mean, Work.MEAN_X);
    v128.store(work + axis, sub<T>(mean, mul<T>(shielding, v128.load(work + axis, Trial.M_X))), Trial.H_X);
  }
}

/**
 * One Newton step on h, from the strands' m and tangent X. If it is shorter than `tolerance`, it is taken to first
 * order, the records become those of the block again, and the result is true.
 */
export function leaveStrands<T>(work: usize, law: usize, tolerance: f64, round: i32): bool {
  const tangent = work + Work.TANGENT;
  const n = all<T>(load<f64>(law, Law.DEMAGNETIZATION));
  const fill = all<T>(load<f64>(law, Law.FILL));
  const w = all<T>(load<f64>(law, Law.SCALING_WEIGHT));
  const xx = v128.load(tangent, Tensor.XX);
  const xy = v128.load(tangent, Tensor.XY);
  const yx = v128.load(tangent, Tensor.YX);
  const yy = v128.load(tangent, Tensor.YY);
  // X·(I + n·X)⁻¹ = (X + n·det X·I)/det(I + n·X)
  const shift = mul<T>(n, sub<T>(mul<T>(xx, yy), mul<T>(xy, yx)));
  const inverse = inverseOf<T>(add<T>(all<T>(1), mul<T>(n, add<T>(add<T>(xx, yy), shift))));
  const gapX = sub<T>(
    sub<T>(v128.load(work, Work.MEAN_X), v128.load(work, Trial.H_X)),
    mul<T>(n, v128.load(work, Trial.M_X)),
  );
  const gapY = sub<T>(
    sub<T>(v128.load(work, Work.MEAN_Y), v128.load(work, Trial.H_Y)),
    mul<T>(n, v128.load(work, Trial.M_Y)),
  );
  const done = allWithin<T>(gapX, gapY, tolerance);
  const share = mul<T>(inverse, all<T>(done || round < FULL_STEPS ? 1 : 0.5));
  const stepX = mul<T>(share, add<T>(gapX, mul<T>(n, sub<T>(mul<T>(yy, gapX), mul<T>(xy, gapY)))));
  const stepY = mul<T>(share, add<T>(gapY, mul<T>(n, sub<T>(mul<T>(xx, gapY), mul<T>(yx, gapX)))));
  const hx = add<T>(v128.load(work, Trial.H_X), stepX);
  const hy = add<T>(v128.load(work, Trial.H_Y), stepY);
  const mx = add<T>(v128.load(work, Trial.M_X), dot2<T>(xx, stepX, xy, stepY));
  const my = add<T>(v128.load(work, Trial.M_Y), dot2<T>(yx, stepX, yy, stepY));
  v128.store(work, length<T>(add<T>(hx, mul<T>(w, mx)), add<T>(hy, mul<T>(w, my))), Trial.BETA);
  if (!done) {
    v128.store(work, hx, Trial.H_X);
    v128.store(work, hy, Trial.H_Y);
    v128.store(work, all<T>(0), Work.LOW);
    v128.store(work, all<T>(Infinity), Work.HIGH);
    return false;
  }
  const scale = mul<T>(fill, inverse);
  v128.store(work, v128.load(work, Work.MEAN_X), Trial.H_X);
  v128.store(work, v128.load(work, Work.MEAN_Y), Trial.H_Y);
  v128.store(work, mul<T>(fill, mx), Trial.M_X);
  v128.store(work, mul<T>(fill, my), Trial.M_Y);
  v128.store(tangent, mul<T>(scale, add<T>(xx, shift)), Tensor.XX);
  v128.store(tangent, mul<T>(scale, xy), Tensor.XY);
  v128.store(tangent, mul<T>(scale, yx), Tensor.YX);
  v128.store(tangent, mul<T>(scale, add<T>(yy, shift)), Tensor.YY);
  return true;
}
