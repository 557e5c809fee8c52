// β = |w·b + (1 − w)·h|, which the scalings take, and the motion of the cells that goes with it.
import {
  ACROSS,
  ALPHA,
  CELL_SIZE,
  CHI,
  D_X,
  D_Y,
  DISTANCE,
  F_CHI,
  F_KAPPA,
  FAST,
  FOUND,
  GAIN_X,
  GAIN_Y,
  HIGH,
  INVERSE_DISTANCE,
  KAPPA,
  LAG_X,
  LAG_Y,
  length,
  LOW,
  MOTION_SIZE,
  PAIR_SIZE,
  SEARCHING,
  SLOPE,
  SLOW,
  STAGE,
  storeScaling,
  V_X,
  V_Y,
} from './chain';
import { BETA, H_X, H_Y, M_X, M_Y, TRIAL_SIZE } from './element';
import { add, both, dot2, mul, sub } from './simd';

const MAX_BETA_ITERATIONS = 100;
/** Newton's method can hop between the two ends of the bracket for ever, so later steps bisect. */
const NEWTON_ITERATIONS = 8;

/** Finds β and m of the `searching` pairs of a batch that are at that stage. */
export function findBetas(
  scratch: usize,
  stride: usize,
  count: usize,
  searching: i32,
  trial: usize,
  cells: usize,
  cellsEnd: usize,
  fKappa: usize,
  fChi: usize,
  w: f64,
  tolerance: f64,
): void {
  for (let iteration = 1; searching > 0; iteration++) {
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      if (load<i32>(work, STAGE) != SEARCHING) continue;
      storeScaling(work + F_KAPPA, fKappa, v128.load(trial + i * TRIAL_SIZE, BETA));
      storeScaling(work + F_CHI, fChi, v128.load(trial + i * TRIAL_SIZE, BETA));
    }
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      if (load<i32>(work, STAGE) == SEARCHING) moveCells(work, trial + i * TRIAL_SIZE, cells, cellsEnd);
    }
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      if (load<i32>(work, STAGE) != SEARCHING) continue;
      if (!improveBeta(work, trial + i * TRIAL_SIZE, w, tolerance, iteration)) continue;
      store<i32>(work, FOUND, STAGE);
      searching--;
    }
  }
}

/** Sums m and v for the scalings in hand. */
function moveCells(work: usize, trial: usize, cells: usize, cellsEnd: usize): void {
  const zero = both(0);
  let mx = zero;
  let my = zero;
  let vx = zero;
  let vy = zero;
  for (
    let cell = cells, motion = work + PAIR_SIZE;
    cell < cellsEnd;
    cell += CELL_SIZE, motion += MOTION_SIZE
  ) {
    const kappa = v128.load(cell, KAPPA);
    const chi = v128.load(cell, CHI);
    const slow = v128.load(cell, SLOW);
    const fast = v128.load(cell, FAST);
    const y = sub(v128.load(motion, DISTANCE), mul(kappa, v128.load(work, F_KAPPA)));
    const free = mul(slow, y);
    const saturated = mul(fast, sub(y, mul(chi, v128.load(work, F_CHI))));
    const isSaturated = f64x2.lt(free, saturated);
    const movingAlpha = v128.and(v128.load(cell, ALPHA), f64x2.lt(zero, y));
    const slope = f64x2.pmax(slow, v128.and(fast, isSaturated));
    const weight = mul(movingAlpha, v128.load(motion, INVERSE_DISTANCE));
    const across = mul(weight, f64x2.pmax(free, saturated));
    const hardening = mul(
      mul(weight, slope),
      dot2(kappa, v128.load(work, F_KAPPA + 16), chi, v128.and(v128.load(work, F_CHI + 16), isSaturated)),
    );
    v128.store(motion, across, ACROSS);
    v128.store(motion, mul(movingAlpha, slope), SLOPE);
    const dx = v128.load(motion, D_X);
    const dy = v128.load(motion, D_Y);
    mx = add(mx, mul(across, dx));
    my = add(my, mul(across, dy));
    vx = sub(vx, mul(hardening, dx));
    vy = sub(vy, mul(hardening, dy));
  }
  v128.store(trial, sub(mx, v128.load(work, LAG_X)), M_X);
  v128.store(trial, sub(my, v128.load(work, LAG_Y)), M_Y);
  v128.store(work, vx, V_X);
  v128.store(work, vy, V_Y);
}

/** One step towards β = |h + w·m|, by Newton's method within a bracket. True if it was the last. */
function improveBeta(work: usize, trial: usize, w: f64, tolerance: f64, iteration: i32): bool {
  const beta = v128.load(trial, BETA);
  const vx = v128.load(work, V_X);
  const vy = v128.load(work, V_Y);
  const cx = add(v128.load(trial, H_X), mul(both(w), v128.load(trial, M_X)));
  const cy = add(v128.load(trial, H_Y), mul(both(w), v128.load(trial, M_Y)));
  const norm = length(cx, cy);
  // 1/(|c|·(1 − w·n·v)), kept positive where a steep scaling folds the law over.
  const gain = f64x2.div(
    both(1),
    f64x2.pmax(sub(norm, mul(both(w), dot2(cx, vx, cy, vy))), mul(norm, both(1e-3))),
  );
  const newton = add(beta, mul(mul(sub(norm, beta), norm), gain));
  const below = f64x2.lt(beta, norm);
  const low = v128.bitselect(beta, v128.load(work, LOW), below);
  const high = v128.bitselect(v128.load(work, HIGH), beta, below);
  const inside =
    iteration < NEWTON_ITERATIONS
      ? v128.and(f64x2.ge(newton, low), f64x2.le(newton, high))
      : f64x2.eq(high, both(Infinity));
  const trusted = v128.or(inside, f64x2.le(f64x2.abs(sub(newton, beta)), both(tolerance)));
  const next = v128.bitselect(newton, mul(both(0.5), add(low, high)), trusted);
  const step = sub(next, beta);
  v128.store(work, low, LOW);
  v128.store(work, high, HIGH);
  v128.store(work, mul(gain, cx), GAIN_X);
  v128.store(work, mul(gain, cy), GAIN_Y);
  v128.store(trial, next, BETA);
  v128.store(trial, add(v128.load(trial, M_X), mul(vx, step)), M_X);
  v128.store(trial, add(v128.load(trial, M_Y), mul(vy, step)), M_Y);
  return iteration == MAX_BETA_ITERATIONS || !v128.any_true(f64x2.gt(f64x2.abs(step), both(tolerance)));
}
