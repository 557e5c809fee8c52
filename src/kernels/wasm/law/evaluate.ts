// The ROHM law with the implicit rule, for a group of triangles at a time. Tests hold it to src/rohm/chainLaw.ts.
import { BATCH, Law, Shape, Tensor, Trial, Vector, Work } from '../../layout';
import {
  add,
  all,
  allWithin,
  bytesIn,
  dot2,
  fetchTwo,
  isSingle,
  joinPairs,
  length,
  mul,
  pairAt,
  pairsIn,
  returnTwo,
  roundOffOf,
  spanOf,
  sub,
} from '../lanes';
import { cornerValues, gradientX, gradientY, scatter } from '../p1/element';
import { findBetas, Progress } from './beta';
import { enterStrands, leaveStrands } from './block';
import { aimCells, sumCells } from './cell';
import { addressAt, historySize, workSize } from './record';

/** The paper's tangent is not the derivative, so a step taken with it to first order must be this much shorter. */
const PAPER_MARGIN: f64 = 30;
const MAX_ROUNDS = 100;

/**
 * Tries the potential `phi` in the pairs `from` up to `to`: writes their trial state and tangent, and adds
 * ∫ m·grad N to `accumulator`. β is iterated until its step is below `tolerance`; that last step is applied to
 * first order. Returns 0, or 1 as soon as a pair has no solution.
 *
 * `newStep` is 1 for the first evaluation of a time step, else 0. Where h has changed by less than `linearReach`
 * since the last evaluation, that one is extrapolated by its tangent.
 */
export function evaluateLaw(
  from: usize,
  to: usize,
  law: usize,
  scratch: usize,
  phi: usize,
  uniformX: f64,
  uniformY: f64,
  tolerance: f64,
  newStep: f64,
  linearReach: f64,
  accumulator: usize,
): f64 {
  const inSingles = load<f64>(law, Law.IN_SINGLES) > 0;
  const batch: usize = inSingles ? 2 * BATCH : BATCH;
  for (let first = from; first < to; first += batch) {
    const end = min(first + batch, to);
    if (inSingles) {
      const open = beginGroups<f32>(first, end, law, scratch, phi, uniformX, uniformY, newStep, linearReach);
      if (open > 0 && !solveGroups<f32>(first, end, law, scratch, open, tolerance)) return 1;
      endGroups<f32>(first, end, law, scratch, newStep, accumulator);
    } else {
      const open = beginGroups<f64>(first, end, law, scratch, phi, uniformX, uniformY, newStep, linearReach);
      if (open > 0 && !solveGroups<f64>(first, end, law, scratch, open, tolerance)) return 1;
      endGroups<f64>(first, end, law, scratch, newStep, accumulator);
    }
  }
  return 0;
}

/** Fills in the scratch of a batch, and returns how many of its groups cannot be extrapolated. */
function beginGroups<T>(
  first: usize,
  end: usize,
  law: usize,
  work: usize,
  phi: usize,
  uniformX: f64,
  uniformY: f64,
  newStep: f64,
  linearReach: f64,
): i32 {
  const shapes = addressAt(law, Law.SHAPES);
  const sources = addressAt(law, Law.SOURCES);
  const trials = addressAt(law, Law.TRIALS);
  const slopes = addressAt(law, Law.SLOPES);
  const stride = workSize(law);
  const fill = load<f64>(law, Law.FILL);
  const meanWeight = (load<f64>(law, Law.SCALING_WEIGHT) - load<f64>(law, Law.DEMAGNETIZATION)) / fill;
  let open = 0;
  for (let index = first; index < end; index += pairsIn<T>(), work += stride) {
    const pairs = min(pairsIn<T>(), end - index);
    const last = index + pairs - 1;
    inline.always(storeField(work + Work.MEAN_X, shapes, sources, index, phi, uniformX, uniformY));
    if (isSingle<T>())
      inline.always(storeField(work + Work.LAG_X, shapes, sources, last, phi, uniformX, uniformY));
    const hx = joinPairs<T>(v128.load(work, Work.MEAN_X), v128.load(work, Work.LAG_X));
    const hy = joinPairs<T>(v128.load(work, Work.MEAN_Y), v128.load(work, Work.LAG_Y));
    if (isSingle<T>()) {
      v128.store(
        work,
        roundOffOf(v128.load(work, Work.MEAN_X), v128.load(work, Work.LAG_X)),
        Work.ROUND_OFF_X,
      );
      v128.store(
        work,
        roundOffOf(v128.load(work, Work.MEAN_Y), v128.load(work, Work.LAG_Y)),
        Work.ROUND_OFF_Y,
      );
    }
    fetchTrial<T>(work, trials + index * bytesIn<T>(Trial.SIZE), pairs);
    const slope = slopes + index * bytesIn<T>(Tensor.SIZE);
    const span = spanOf<T>(bytesIn<T>(Tensor.SIZE), pairs);
    fetchTwo<T>(work + Work.TANGENT + Tensor.XX, slope, span);
    fetchTwo<T>(work + Work.TANGENT + Tensor.YX, slope + bytesIn<T>(Tensor.YX), span);
    const isNear = beginGroup<T>(work, hx, hy, meanWeight, newStep, linearReach);
    store<i32>(work, isNear ? Progress.EXTRAPOLATED : Progress.SEARCHING, Work.PROGRESS);
    if (!isNear && fill < 1) enterStrands<T>(work, law);
    open += i32(!isNear);
  }
  return open;
}

/** Writes h of one pair, a `Vector` of doubles, to `target`. */
function storeField(
  target: usize,
  shapes: usize,
  sources: usize,
  pair: usize,
  phi: usize,
  uniformX: f64,
  uniformY: f64,
): void {
  const shape = shapes + pair * Shape.SIZE;
  const origin = cornerValues(shape, phi, 0);
  const rise1 = f64x2.sub(cornerValues(shape, phi, 1), origin);
  const rise2 = f64x2.sub(cornerValues(shape, phi, 2), origin);
  let hx = f64x2.add(f64x2.splat(uniformX), gradientX(shape, rise1, rise2));
  let hy = f64x2.add(f64x2.splat(uniformY), gradientY(shape, rise1, rise2));
  if (sources) {
    hx = f64x2.add(hx, v128.load(sources + pair * Vector.SIZE, Vector.X));
    hy = f64x2.add(hy, v128.load(sources + pair * Vector.SIZE, Vector.Y));
  }
  v128.store(target, hx, Vector.X);
  v128.store(target, hy, Vector.Y);
}

export function fetchTrial<T>(work: usize, trial: usize, pairs: usize): void {
  const span = spanOf<T>(bytesIn<T>(Trial.SIZE), pairs);
  fetchTwo<T>(work + Trial.H_X, trial + bytesIn<T>(Trial.H_X), span);
  fetchTwo<T>(work + Trial.M_X, trial + bytesIn<T>(Trial.M_X), span);
  fetchTwo<T>(work + Trial.BETA, trial + bytesIn<T>(Trial.BETA), span);
}

/**
 * Sets h, and guesses m and β from the last evaluation, which is often near enough for one pass over the cells to do.
 * True if it needs none.
 */
function beginGroup<T>(work: usize, hx: v128, hy: v128, w: f64, newStep: f64, linearReach: f64): bool {
  const changeX = sub<T>(hx, v128.load(work, Trial.H_X));
  const changeY = sub<T>(hy, v128.load(work, Trial.H_Y));
  extrapolate<T>(work, changeX, changeY);
  const mx = v128.load(work, Trial.M_X);
  const my = v128.load(work, Trial.M_Y);
  v128.store(work, hx, Trial.H_X);
  v128.store(work, hy, Trial.H_Y);
  const foreseen = length<T>(add<T>(hx, mul<T>(all<T>(w), mx)), add<T>(hy, mul<T>(all<T>(w), my)));
  const beta = v128.pmax<T>(
    all<T>(0),
    add<T>(foreseen, mul<T>(all<T>(newStep), v128.load(work, Trial.DRIFT))),
  );
  v128.store(work, beta, Trial.BETA);
  v128.store(work, beta, Work.FIRST_BETA);
  v128.store(work, all<T>(0), Work.LOW);
  v128.store(work, all<T>(Infinity), Work.HIGH);
  return linearReach > 0 && allWithin<T>(changeX, changeY, linearReach);
}

/** Moves m along its tangent, for this change of h. */
function extrapolate<T>(work: usize, x: v128, y: v128): void {
  const tangent = work + Work.TANGENT;
  const changeX = dot2<T>(v128.load(tangent, Tensor.XX), x, v128.load(tangent, Tensor.XY), y);
  const changeY = dot2<T>(v128.load(tangent, Tensor.YX), x, v128.load(tangent, Tensor.YY), y);
  v128.store(work, add<T>(v128.load(work, Trial.M_X), changeX), Trial.M_X);
  v128.store(work, add<T>(v128.load(work, Trial.M_Y), changeY), Trial.M_Y);
}

/** Takes the `open` groups through their cells. False if one has no solution. */
function solveGroups<T>(
  first: usize,
  end: usize,
  law: usize,
  scratch: usize,
  open: i32,
  tolerance: f64,
): bool {
  const cells = addressAt(law, Law.CELLS);
  const cellsEnd = addressAt(law, Law.CELLS_END);
  const history = addressAt(law, Law.HISTORY);
  const stride = workSize(law);
  const size = historySize<T>(law);
  const w = load<f64>(law, Law.SCALING_WEIGHT);
  const exact = load<f64>(law, Law.EXACT);
  const isBlock = load<f64>(law, Law.FILL) < 1;
  const blockTolerance = exact > 0 ? tolerance : tolerance / PAPER_MARGIN;
  // Only blocks take more than one round.
  for (let round = 1; open > 0; round++) {
    let scratchEnd = scratch;
    for (let index = first; index < end; index += pairsIn<T>(), scratchEnd += stride) {
      if (load<i32>(scratchEnd, Work.PROGRESS) != Progress.SEARCHING) continue;
      aimCells<T>(
        scratchEnd,
        cells,
        cellsEnd,
        history + index * size,
        spanOf<T>(size, min(pairsIn<T>(), end - index)),
      );
    }
    if (round > MAX_ROUNDS || !findBetas<T>(law, scratch, scratchEnd, stride, open, tolerance)) return false;
    for (let work = scratch; work < scratchEnd; work += stride)
      if (load<i32>(work, Work.PROGRESS) == Progress.FOUND) sumCells<T>(work, work + stride);
    for (let work = scratch; work < scratchEnd; work += stride) {
      if (load<i32>(work, Work.PROGRESS) != Progress.FOUND) continue;
      storeTangent<T>(work, w, exact);
      const done = !isBlock || leaveStrands<T>(work, law, blockTolerance, round);
      store<i32>(work, done ? Progress.DONE : Progress.SEARCHING, Work.PROGRESS);
      open -= i32(done);
    }
  }
  return true;
}

/** Turns J0 into J − I, with J = J0 + v⊗∂β/∂h. */
function storeTangent<T>(work: usize, w: f64, exact: f64): void {
  const tangent = work + Work.TANGENT;
  const xx = sub<T>(v128.load(tangent, Tensor.XX), all<T>(1));
  const xy = v128.load(tangent, Tensor.XY);
  const yy = sub<T>(v128.load(tangent, Tensor.YY), all<T>(1));
  const gainX = mul<T>(all<T>(exact), v128.load(work, Work.GAIN_X));
  const gainY = mul<T>(all<T>(exact), v128.load(work, Work.GAIN_Y));
  const betaX = add<T>(gainX, mul<T>(all<T>(w), dot2<T>(gainX, xx, gainY, xy)));
  const betaY = add<T>(gainY, mul<T>(all<T>(w), dot2<T>(gainX, xy, gainY, yy)));
  v128.store(tangent, add<T>(xx, mul<T>(v128.load(work, Work.V_X), betaX)), Tensor.XX);
  v128.store(tangent, add<T>(xy, mul<T>(v128.load(work, Work.V_X), betaY)), Tensor.XY);
  v128.store(tangent, add<T>(xy, mul<T>(v128.load(work, Work.V_Y), betaX)), Tensor.YX);
  v128.store(tangent, add<T>(yy, mul<T>(v128.load(work, Work.V_Y), betaY)), Tensor.YY);
}

/** Writes the records of a batch, and adds its part of the residual. */
function endGroups<T>(
  first: usize,
  end: usize,
  law: usize,
  work: usize,
  newStep: f64,
  accumulator: usize,
): void {
  const shapes = addressAt(law, Law.SHAPES);
  const trials = addressAt(law, Law.TRIALS);
  const slopes = addressAt(law, Law.SLOPES);
  const stride = workSize(law);
  for (let index = first; index < end; index += pairsIn<T>(), work += stride) {
    const pairs = min(pairsIn<T>(), end - index);
    const trial = trials + index * bytesIn<T>(Trial.SIZE);
    const span = spanOf<T>(bytesIn<T>(Trial.SIZE), pairs);
    const miss = sub<T>(v128.load(work, Trial.BETA), v128.load(work, Work.FIRST_BETA));
    v128.store(work, add<T>(v128.load(work, Trial.DRIFT), mul<T>(all<T>(newStep), miss)), Trial.DRIFT);
    returnTwo<T>(work + Trial.H_X, trial + bytesIn<T>(Trial.H_X), span);
    returnTwo<T>(work + Trial.M_X, trial + bytesIn<T>(Trial.M_X), span);
    returnTwo<T>(work + Trial.BETA, trial + bytesIn<T>(Trial.BETA), span);
    if (load<i32>(work, Work.PROGRESS) == Progress.DONE) {
      const slope = slopes + index * bytesIn<T>(Tensor.SIZE);
      const slopeSpan = spanOf<T>(bytesIn<T>(Tensor.SIZE), pairs);
      returnTwo<T>(work + Work.TANGENT + Tensor.XX, slope, slopeSpan);
      returnTwo<T>(work + Work.TANGENT + Tensor.YX, slope + bytesIn<T>(Tensor.YX), slopeSpan);
    }
    // The residual has the rest of h in its other terms.
    if (isSingle<T>())
      extrapolate<T>(work, v128.load(work, Work.ROUND_OFF_X), v128.load(work, Work.ROUND_OFF_Y));
    const shape = shapes + index * Shape.SIZE;
    inline.always(
      scatter(shape, pairAt<T>(work + Trial.M_X, 0), pairAt<T>(work + Trial.M_Y, 0), accumulator),
    );
    if (pairs > 1)
      inline.always(
        scatter(
          shape + Shape.SIZE,
          pairAt<T>(work + Trial.M_X, 1),
          pairAt<T>(work + Trial.M_Y, 1),
          accumulator,
        ),
      );
  }
}
