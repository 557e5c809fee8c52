// The cells of a chain under the implicit rule, for a group of triangles: the twin of src/rohm/cell.ts.
// There g follows from h and h_rev, so the history is h_rev alone: a `Vector` for each cell. See `spanOf` for `span`.
import { CellRecord, Motion, Scaled, Slip, Tensor, Trial, Vector, Work } from '../../layout';
import {
  add,
  all,
  bytesIn,
  dot2,
  firstOf,
  inverseOf,
  leastLength,
  length,
  mul,
  secondOf,
  storeTwo,
  sub,
} from '../lanes';

/** Fills in d, r and 1/r of every cell of a group, and its lag. */
export function aimCells<T>(work: usize, cell: usize, cellsEnd: usize, hRev: usize, span: usize): void {
  const hx = v128.load(work, Trial.H_X);
  const hy = v128.load(work, Trial.H_Y);
  // Counted from the first cell, the sum does not depend on h, and Newton's method meets no new round-off in it.
  const originX = firstOf<T>(v128.load(hRev), v128.load(hRev + span));
  const originY = secondOf<T>(v128.load(hRev), v128.load(hRev + span));
  let lagX = all<T>(0);
  let lagY = lagX;
  let motion = work + Work.SIZE;
  do {
    const a = v128.load(hRev);
    const b = v128.load(hRev + span);
    const dx = sub<T>(hx, firstOf<T>(a, b));
    const dy = sub<T>(hy, secondOf<T>(a, b));
    const r = length<T>(dx, dy);
    const alpha = v128.load(cell, CellRecord.ALPHA);
    v128.store(motion, dx, Motion.D_X);
    v128.store(motion, dy, Motion.D_Y);
    v128.store(motion, r, Motion.DISTANCE);
    v128.store(motion, inverseOf<T>(r), Motion.INVERSE_DISTANCE);
    lagX = add<T>(lagX, mul<T>(alpha, sub<T>(originX, firstOf<T>(a, b))));
    lagY = add<T>(lagY, mul<T>(alpha, sub<T>(originY, secondOf<T>(a, b))));
    cell += CellRecord.SIZE;
    motion += Motion.SIZE;
    hRev += bytesIn<T>(Vector.SIZE);
  } while (cell < cellsEnd);
  v128.store(work, add<T>(sub<T>(hx, originX), lagX), Work.LAG_X);
  v128.store(work, add<T>(sub<T>(hy, originY), lagY), Work.LAG_Y);
}

// The update: where y = r − κ is positive, h_rev moves by the larger of `freeMove` and `saturatedMove`.

export function pull<T>(work: usize, cell: usize, motion: usize): v128 {
  const kappa = mul<T>(v128.load(cell, CellRecord.KAPPA), v128.load(work, Work.F_KAPPA));
  return sub<T>(v128.load(motion, Motion.DISTANCE), kappa);
}

/** At the end of a stage. The constant takes out what `length` adds, so that a cell at rest dissipates exactly nothing. */
export function beyondRest<T>(y: v128): v128 {
  return v128.pmax<T>(all<T>(0), sub<T>(y, all<T>(2 * leastLength<T>())));
}

function freeMove<T>(cell: usize, y: v128): v128 {
  return mul<T>(v128.load(cell, CellRecord.SLOW), y);
}

function saturatedMove<T>(work: usize, cell: usize, y: v128): v128 {
  const chi = mul<T>(v128.load(cell, CellRecord.CHI), v128.load(work, Work.F_CHI));
  return mul<T>(v128.load(cell, CellRecord.FAST), sub<T>(y, chi));
}

/** Sums m and v for the scalings in hand. */
export function moveCells<T>(work: usize, cell: usize, cellsEnd: usize): void {
  const zero = all<T>(0);
  let mx = zero;
  let my = zero;
  let vx = zero;
  let vy = zero;
  let motion = work + Work.SIZE;
  do {
    const y = pull<T>(work, cell, motion);
    const free = freeMove<T>(cell, y);
    const saturated = saturatedMove<T>(work, cell, y);
    const isSaturated = v128.lt<T>(free, saturated);
    const movingAlpha = v128.and(v128.load(cell, CellRecord.ALPHA), v128.lt<T>(zero, y));
    const fast = v128.and(v128.load(cell, CellRecord.FAST), isSaturated);
    const slope = v128.pmax<T>(v128.load(cell, CellRecord.SLOW), fast);
    const weight = mul<T>(movingAlpha, v128.load(motion, Motion.INVERSE_DISTANCE));
    const across = mul<T>(weight, v128.pmax<T>(free, saturated));
    const byKappa = mul<T>(v128.load(cell, CellRecord.KAPPA), v128.load(work, Work.F_KAPPA + Scaled.SLOPE));
    const byChi = mul<T>(v128.load(cell, CellRecord.CHI), v128.load(work, Work.F_CHI + Scaled.SLOPE));
    const hardening = mul<T>(mul<T>(weight, slope), add<T>(byKappa, v128.and(byChi, isSaturated)));
    v128.store(motion, across, Motion.ACROSS);
    v128.store(motion, mul<T>(movingAlpha, slope), Motion.SLOPE);
    const dx = v128.load(motion, Motion.D_X);
    const dy = v128.load(motion, Motion.D_Y);
    mx = add<T>(mx, mul<T>(across, dx));
    my = add<T>(my, mul<T>(across, dy));
    vx = sub<T>(vx, mul<T>(hardening, dx));
    vy = sub<T>(vy, mul<T>(hardening, dy));
    cell += CellRecord.SIZE;
    motion += Motion.SIZE;
  } while (cell < cellsEnd);
  v128.store(work, sub<T>(mx, v128.load(work, Work.LAG_X)), Trial.M_X);
  v128.store(work, sub<T>(my, v128.load(work, Work.LAG_Y)), Trial.M_Y);
  v128.store(work, vx, Work.V_X);
  v128.store(work, vy, Work.V_Y);
}

/** Sums J0 = Σ α·s/r·I + along·u⊗u. The sum of `along` is the trace of the second term, which gives its last entry. */
export function sumCells<T>(work: usize, end: usize): void {
  let isotropic = all<T>(0);
  let trace = isotropic;
  let xx = isotropic;
  let xy = isotropic;
  let motion = work + Work.SIZE;
  do {
    const across = v128.load(motion, Motion.ACROSS);
    const along = sub<T>(v128.load(motion, Motion.SLOPE), across);
    const inverse = v128.load(motion, Motion.INVERSE_DISTANCE);
    const ux = mul<T>(v128.load(motion, Motion.D_X), inverse);
    const alongX = mul<T>(along, ux);
    isotropic = add<T>(isotropic, across);
    trace = add<T>(trace, along);
    xx = add<T>(xx, mul<T>(alongX, ux));
    xy = add<T>(xy, mul<T>(alongX, mul<T>(v128.load(motion, Motion.D_Y), inverse)));
    motion += Motion.SIZE;
  } while (motion < end);
  v128.store(work, add<T>(xx, isotropic), Work.TANGENT + Tensor.XX);
  v128.store(work, xy, Work.TANGENT + Tensor.XY);
  v128.store(work, add<T>(sub<T>(trace, xx), isotropic), Work.TANGENT + Tensor.YY);
}

/** Writes each cell's move s at the end of a stage, and what it dissipates. */
export function slipCells<T>(work: usize, cell: usize, cellsEnd: usize): void {
  let hysteresis = all<T>(0);
  let coupling = hysteresis;
  let eddy = hysteresis;
  let numerical = hysteresis;
  let motion = work + Work.SIZE;
  do {
    const kappa = mul<T>(v128.load(cell, CellRecord.KAPPA), v128.load(work, Work.F_KAPPA));
    const chi = mul<T>(v128.load(cell, CellRecord.CHI), v128.load(work, Work.F_CHI));
    const y = beyondRest<T>(sub<T>(v128.load(motion, Motion.DISTANCE), kappa));
    const s = v128.pmax<T>(freeMove<T>(cell, y), mul<T>(v128.load(cell, CellRecord.FAST), sub<T>(y, chi)));
    v128.store(motion, s, Slip.MOVE);
    const weighted = mul<T>(v128.load(cell, CellRecord.ALPHA), s);
    const couplingMove = v128.pmin<T>(s, mul<T>(chi, v128.load(cell, CellRecord.STEP_OVER_COUPLING)));
    const couplingField = mul<T>(v128.load(cell, CellRecord.COUPLING_WEIGHT), couplingMove);
    hysteresis = add<T>(hysteresis, dot2<T>(kappa, weighted, couplingField, sub<T>(s, couplingMove)));
    coupling = add<T>(coupling, mul<T>(couplingField, couplingMove));
    numerical = add<T>(numerical, mul<T>(weighted, s));
    eddy = add<T>(eddy, mul<T>(v128.load(cell, CellRecord.EDDY_LAG), mul<T>(weighted, s)));
    cell += CellRecord.SIZE;
    motion += Motion.SIZE;
  } while (cell < cellsEnd);
  storeLosses(work, hysteresis, coupling, eddy, numerical);
}

export function storeLosses(
  work: usize,
  hysteresis: v128,
  coupling: v128,
  eddy: v128,
  numerical: v128,
): void {
  v128.store(work, hysteresis, Work.HYSTERESIS);
  v128.store(work, coupling, Work.COUPLING);
  v128.store(work, eddy, Work.EDDY);
  v128.store(work, numerical, Work.NUMERICAL);
}

/** Writes h_rev of each cell, moved by `reach` times its s, to `target`, and sums α·|h_rev|² after one such move. */
export function advanceCells<T>(
  work: usize,
  cell: usize,
  cellsEnd: usize,
  hRev: usize,
  target: usize,
  span: usize,
  reach: f64,
): void {
  const times = all<T>(reach);
  let stored = all<T>(0);
  let motion = work + Work.SIZE;
  do {
    const a = v128.load(hRev);
    const b = v128.load(hRev + span);
    const share = mul<T>(v128.load(motion, Slip.MOVE), v128.load(motion, Motion.INVERSE_DISTANCE));
    const moveX = mul<T>(share, v128.load(motion, Motion.D_X));
    const moveY = mul<T>(share, v128.load(motion, Motion.D_Y));
    const x = firstOf<T>(a, b);
    const y = secondOf<T>(a, b);
    const newX = add<T>(x, moveX);
    const newY = add<T>(y, moveY);
    stored = add<T>(stored, mul<T>(v128.load(cell, CellRecord.ALPHA), dot2<T>(newX, newX, newY, newY)));
    storeTwo<T>(target, span, add<T>(x, mul<T>(times, moveX)), add<T>(y, mul<T>(times, moveY)));
    cell += CellRecord.SIZE;
    motion += Motion.SIZE;
    hRev += bytesIn<T>(Vector.SIZE);
    target += bytesIn<T>(Vector.SIZE);
  } while (cell < cellsEnd);
  v128.store(work, stored, Work.STORED);
}
