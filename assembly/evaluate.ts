// The ROHM law with the implicit rule, for two triangles at a time. Tests hold it to src/rohm/chainLaw.ts.
import {
  ACROSS,
  aimCells,
  ALPHA,
  BATCH,
  CELL_SIZE,
  CHI,
  D_X,
  D_Y,
  DISTANCE,
  FIRST_BETA,
  STAGE,
  F_CHI,
  F_KAPPA,
  FAST,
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
  SLOPE,
  SLOW,
  storeScaling,
  V_X,
  V_Y,
} from './chain';
import {
  BETA,
  cornerValues,
  DRIFT,
  gradientX,
  gradientY,
  H_X,
  H_Y,
  M_X,
  M_Y,
  scatter,
  SHAPE_SIZE,
  TANGENT_SIZE,
  TRIAL_SIZE,
  XX,
  XY,
  YX,
  YY,
} from './element';
import { add, both, dot2, mul, sub } from './simd';

// The stages of a pair.
const SEARCHING = 0;
const FOUND = 1;
const EXTRAPOLATED = 2;

const MAX_BETA_ITERATIONS = 100;
/** Newton's method can hop between the two ends of the bracket for ever, so later steps bisect. */
const NEWTON_ITERATIONS = 8;

/**
 * Tries the potential `phi` in the pairs `from` up to `to`: writes their trial state and tangent, and adds
 * ∫ m·grad N to `accumulator`. β is iterated until its step is below `betaTolerance`; that last step is applied to
 * first order. `exact` is 1 for the exact tangent, 0 for the paper's.
 *
 * `newStep` is 1 for the first evaluation of a time step, else 0. Where h has changed by less than `linearReach`
 * since the last evaluation, that one is extrapolated by its tangent.
 */
export function evaluateLaw(
  from: usize,
  to: usize,
  scratch: usize,
  cells: usize,
  cellCount: usize,
  fKappa: usize,
  fChi: usize,
  w: f64,
  shapes: usize,
  trials: usize,
  tangents: usize,
  history: usize,
  phi: usize,
  appliedX: f64,
  appliedY: f64,
  betaTolerance: f64,
  newStep: f64,
  linearReach: f64,
  exact: f64,
  accumulator: usize,
): void {
  const cellsEnd = cells + cellCount * CELL_SIZE;
  const stride = PAIR_SIZE + cellCount * MOTION_SIZE;
  for (let first = from; first < to; first += BATCH) {
    const count = min(BATCH, to - first);
    const shape = shapes + first * SHAPE_SIZE;
    const trial = trials + first * TRIAL_SIZE;
    const tangent = tangents + first * TANGENT_SIZE;
    let searching = 0;
    for (let i: usize = 0; i < count; i++) {
      beginPair(
        scratch + i * stride,
        shape + i * SHAPE_SIZE,
        trial + i * TRIAL_SIZE,
        tangent + i * TANGENT_SIZE,
        phi,
        appliedX,
        appliedY,
        w,
        newStep,
        linearReach,
      );
    }
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      if (load<i32>(work, STAGE) != SEARCHING) continue;
      const at = trial + i * TRIAL_SIZE;
      aimCells(
        work,
        cells,
        cellsEnd,
        history + (first + i) * cellCount * 32,
        v128.load(at, H_X),
        v128.load(at, H_Y),
      );
      searching++;
    }
    for (let iteration = 1; searching > 0; iteration++) {
      for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
        if (load<i32>(work, STAGE) != SEARCHING) continue;
        fKappa = storeScaling(work + F_KAPPA, fKappa, v128.load(trial + i * TRIAL_SIZE, BETA));
        fChi = storeScaling(work + F_CHI, fChi, v128.load(trial + i * TRIAL_SIZE, BETA));
      }
      for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
        if (load<i32>(work, STAGE) == SEARCHING) moveCells(work, trial + i * TRIAL_SIZE, cells, cellsEnd);
      }
      for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
        if (load<i32>(work, STAGE) != SEARCHING) continue;
        if (!improveBeta(work, trial + i * TRIAL_SIZE, w, betaTolerance, iteration)) continue;
        store<i32>(work, FOUND, STAGE);
        searching--;
      }
    }
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      const at = trial + i * TRIAL_SIZE;
      if (load<i32>(work, STAGE) == FOUND) storeTangent(work, stride, tangent + i * TANGENT_SIZE, w, exact);
      const miss = sub(v128.load(at, BETA), v128.load(work, FIRST_BETA));
      v128.store(at, add(v128.load(at, DRIFT), mul(both(newStep), miss)), DRIFT);
      scatter(shape + i * SHAPE_SIZE, v128.load(at, M_X), v128.load(at, M_Y), accumulator);
    }
  }
}

/** Sets h, and guesses β from the last evaluation, which is often near enough for one pass over the cells to do. */
function beginPair(
  work: usize,
  shape: usize,
  trial: usize,
  tangent: usize,
  phi: usize,
  appliedX: f64,
  appliedY: f64,
  w: f64,
  newStep: f64,
  linearReach: f64,
): void {
  const origin = cornerValues(shape, phi, 0);
  const rise1 = sub(cornerValues(shape, phi, 1), origin);
  const rise2 = sub(cornerValues(shape, phi, 2), origin);
  const hx = add(both(appliedX), gradientX(shape, rise1, rise2));
  const hy = add(both(appliedY), gradientY(shape, rise1, rise2));
  const changeX = sub(hx, v128.load(trial, H_X));
  const changeY = sub(hy, v128.load(trial, H_Y));
  const mx = add(
    v128.load(trial, M_X),
    dot2(v128.load(tangent, XX), changeX, v128.load(tangent, XY), changeY),
  );
  const my = add(
    v128.load(trial, M_Y),
    dot2(v128.load(tangent, YX), changeX, v128.load(tangent, YY), changeY),
  );
  v128.store(trial, hx, H_X);
  v128.store(trial, hy, H_Y);
  const foreseen = length(add(hx, mul(both(w), mx)), add(hy, mul(both(w), my)));
  const beta = f64x2.pmax(both(0), add(foreseen, mul(both(newStep), v128.load(trial, DRIFT))));
  v128.store(trial, mx, M_X);
  v128.store(trial, my, M_Y);
  v128.store(trial, beta, BETA);
  v128.store(work, beta, FIRST_BETA);
  v128.store(work, both(0), LOW);
  v128.store(work, both(Infinity), HIGH);
  const near = i64x2.all_true(
    f64x2.lt(dot2(changeX, changeX, changeY, changeY), both(linearReach * linearReach)),
  );
  store<i32>(work, near ? EXTRAPOLATED : SEARCHING, STAGE);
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

/** J − I, with J = J0 + v⊗∂β/∂h. */
function storeTangent(work: usize, stride: usize, tangent: usize, w: f64, exact: f64): void {
  // J0 = Σ α·s/r·I + along·u⊗u. The sum of `along` is the trace of the second term, which gives its last entry.
  let isotropic = both(-1);
  let trace = both(0);
  let xx = both(0);
  let xy = both(0);
  for (let motion = work + PAIR_SIZE; motion < work + stride; motion += MOTION_SIZE) {
    const across = v128.load(motion, ACROSS);
    const along = sub(v128.load(motion, SLOPE), across);
    const inverse = v128.load(motion, INVERSE_DISTANCE);
    const ux = mul(v128.load(motion, D_X), inverse);
    const alongX = mul(along, ux);
    isotropic = add(isotropic, across);
    trace = add(trace, along);
    xx = add(xx, mul(alongX, ux));
    xy = add(xy, mul(alongX, mul(v128.load(motion, D_Y), inverse)));
  }
  const yy = add(sub(trace, xx), isotropic);
  xx = add(xx, isotropic);
  const gainX = mul(both(exact), v128.load(work, GAIN_X));
  const gainY = mul(both(exact), v128.load(work, GAIN_Y));
  const betaX = add(gainX, mul(both(w), dot2(gainX, xx, gainY, xy)));
  const betaY = add(gainY, mul(both(w), dot2(gainX, xy, gainY, yy)));
  v128.store(tangent, add(xx, mul(v128.load(work, V_X), betaX)), XX);
  v128.store(tangent, add(xy, mul(v128.load(work, V_X), betaY)), XY);
  v128.store(tangent, add(xy, mul(v128.load(work, V_Y), betaX)), YX);
  v128.store(tangent, add(yy, mul(v128.load(work, V_Y), betaY)), YY);
}
