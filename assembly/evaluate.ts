// The ROHM law with the implicit rule, for two triangles at a time. Tests hold it to src/rohm/chainLaw.ts.
import { findBetas } from './beta';
import { enterStrands, leaveStrands } from './block';
import {
  ACROSS,
  aimCells,
  BATCH,
  CELL_SIZE,
  D_X,
  D_Y,
  DONE,
  FIRST_BETA,
  GAIN_X,
  GAIN_Y,
  HIGH,
  INVERSE_DISTANCE,
  length,
  LOW,
  MOTION_SIZE,
  PAIR_SIZE,
  SEARCHING,
  SLOPE,
  STAGE,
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

/** The paper's tangent is not the derivative, so a step taken with it to first order must be this much shorter. */
const PAPER_MARGIN: f64 = 30;

/**
 * Tries the potential `phi` in the pairs `from` up to `to`: writes their trial state and tangent, and adds
 * ∫ m·grad N to `accumulator`. β is iterated until its step is below `tolerance`; that last step is applied to
 * first order. `exact` is 1 for the exact tangent, 0 for the paper's. `fill` is below 1 for a block.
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
  fill: f64,
  demagnetization: f64,
  w: f64,
  shapes: usize,
  trials: usize,
  tangents: usize,
  history: usize,
  phi: usize,
  appliedX: f64,
  appliedY: f64,
  tolerance: f64,
  newStep: f64,
  linearReach: f64,
  exact: f64,
  accumulator: usize,
): void {
  const cellsEnd = cells + cellCount * CELL_SIZE;
  const stride = PAIR_SIZE + cellCount * MOTION_SIZE;
  const isBlock = fill < 1;
  const meanWeight = (w - demagnetization) / fill;
  for (let first = from; first < to; first += BATCH) {
    const count = min(BATCH, to - first);
    const shape = shapes + first * SHAPE_SIZE;
    const trial = trials + first * TRIAL_SIZE;
    const tangent = tangents + first * TANGENT_SIZE;
    let open = 0;
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      const at = trial + i * TRIAL_SIZE;
      beginPair(
        work,
        shape + i * SHAPE_SIZE,
        at,
        tangent + i * TANGENT_SIZE,
        phi,
        appliedX,
        appliedY,
        meanWeight,
        newStep,
        linearReach,
      );
      if (load<i32>(work, STAGE) == DONE) continue;
      if (isBlock) enterStrands(work, at, fill, demagnetization);
      open++;
    }
    // Only blocks take more than one round.
    for (let round = 1; open > 0; round++) {
      for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
        if (load<i32>(work, STAGE) == DONE) continue;
        const at = trial + i * TRIAL_SIZE;
        aimCells(
          work,
          cells,
          cellsEnd,
          history + (first + i) * cellCount * 32,
          v128.load(at, H_X),
          v128.load(at, H_Y),
        );
      }
      findBetas(scratch, stride, count, open, trial, cells, cellsEnd, fKappa, fChi, w, tolerance);
      for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
        if (load<i32>(work, STAGE) == DONE) continue;
        const slope = tangent + i * TANGENT_SIZE;
        storeTangent(work, stride, slope, w, exact);
        const done =
          !isBlock ||
          leaveStrands(
            work,
            trial + i * TRIAL_SIZE,
            slope,
            fill,
            demagnetization,
            w,
            exact > 0 ? tolerance : tolerance / PAPER_MARGIN,
            round,
          );
        store<i32>(work, done ? DONE : SEARCHING, STAGE);
        open -= i32(done);
      }
    }
    for (let i: usize = 0, work = scratch; i < count; i++, work += stride) {
      const at = trial + i * TRIAL_SIZE;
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
  store<i32>(work, near ? DONE : SEARCHING, STAGE);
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
