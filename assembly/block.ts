// A block of strands as one material, the twin of src/rohm/embeddedLaw.ts. Its records hold the mean field H and
// M = fill·m. While a pair is evaluated, they hold the strands' own h = H − demagnetization·m and m instead.
import { HIGH, length, LOW, MEAN_X, MEAN_Y } from './chain';
import { BETA, H_X, H_Y, M_X, M_Y, XX, XY, YX, YY } from './element';
import { add, both, dot2, mul, sub } from './simd';

/** Newton's method can hop across a kink for ever, so later steps are halved. */
const FULL_STEPS = 8;
const MAX_STEPS = 100;

export function enterStrands(work: usize, trial: usize, fill: f64, demagnetization: f64): void {
  for (let axis: usize = 0; axis < 32; axis += 16) {
    const mean = v128.load(trial + axis, H_X);
    v128.store(work + axis, mean, MEAN_X);
    v128.store(trial + axis, sub(mean, mul(both(demagnetization / fill), v128.load(trial + axis, M_X))), H_X);
  }
}

/**
 * One Newton step on h, from the strands' m and tangent X. If it is shorter than `tolerance`, it is taken to first
 * order, the records become those of the block again, and the result is true.
 */
export function leaveStrands(
  work: usize,
  trial: usize,
  tangent: usize,
  fill: f64,
  demagnetization: f64,
  w: f64,
  tolerance: f64,
  round: i32,
): bool {
  const one = both(1);
  const n = both(demagnetization);
  const xx = v128.load(tangent, XX);
  const xy = v128.load(tangent, XY);
  const yx = v128.load(tangent, YX);
  const yy = v128.load(tangent, YY);
  // X·(I + n·X)⁻¹ = (X + n·det X·I)/det(I + n·X)
  const shift = mul(n, sub(mul(xx, yy), mul(xy, yx)));
  const inverse = f64x2.div(one, add(one, mul(n, add(add(xx, yy), shift))));
  const gapX = sub(sub(v128.load(work, MEAN_X), v128.load(trial, H_X)), mul(n, v128.load(trial, M_X)));
  const gapY = sub(sub(v128.load(work, MEAN_Y), v128.load(trial, H_Y)), mul(n, v128.load(trial, M_Y)));
  const done = i64x2.all_true(f64x2.le(dot2(gapX, gapX, gapY, gapY), both(tolerance * tolerance)));
  // With no root, NaN makes the solver cut the step.
  const share = mul(inverse, both(done || round < FULL_STEPS ? 1 : round < MAX_STEPS ? 0.5 : NaN));
  const stepX = mul(share, add(gapX, mul(n, sub(mul(yy, gapX), mul(xy, gapY)))));
  const stepY = mul(share, add(gapY, mul(n, sub(mul(xx, gapY), mul(yx, gapX)))));
  const hx = add(v128.load(trial, H_X), stepX);
  const hy = add(v128.load(trial, H_Y), stepY);
  const mx = add(v128.load(trial, M_X), dot2(xx, stepX, xy, stepY));
  const my = add(v128.load(trial, M_Y), dot2(yx, stepX, yy, stepY));
  v128.store(trial, length(add(hx, mul(both(w), mx)), add(hy, mul(both(w), my))), BETA);
  if (!done && round < MAX_STEPS) {
    v128.store(trial, hx, H_X);
    v128.store(trial, hy, H_Y);
    v128.store(work, both(0), LOW);
    v128.store(work, both(Infinity), HIGH);
    return false;
  }
  const scale = mul(both(fill), inverse);
  v128.store(trial, v128.load(work, MEAN_X), H_X);
  v128.store(trial, v128.load(work, MEAN_Y), H_Y);
  v128.store(trial, mul(both(fill), mx), M_X);
  v128.store(trial, mul(both(fill), my), M_Y);
  v128.store(tangent, mul(scale, add(xx, shift)), XX);
  v128.store(tangent, mul(scale, xy), XY);
  v128.store(tangent, mul(scale, yx), YX);
  v128.store(tangent, mul(scale, add(yy, shift)), YY);
  return true;
}
