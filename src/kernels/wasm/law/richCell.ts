// The update of cells with fτ or the power law. It has only doubles, and stands apart so that other chains do not pay for it.
import { CellRecord, Law, Motion, Scaled, Slip, Trial, Work } from '../../layout';
import { add, both, dot2, mul, sub } from '../simd';
import { beyondRest, pull, storeLosses } from './cell';
import { solveCreep } from './creep';
import { addressAt } from './record';

/** Writes s and the power law's factor to `motion`, for a pull y ≥ 0. Returns the lanes that are saturated. */
function follow(law: usize, work: usize, cell: usize, motion: usize, y: v128): v128 {
  const perStep = mul(v128.load(work, Work.F_TAU), both(load<f64>(law, Law.PER_SECOND)));
  const fastLag = add(both(1), mul(v128.load(cell, CellRecord.TAU_EDDY), perStep));
  const couplingLag = mul(v128.load(cell, CellRecord.TAU_COUPLING), perStep);
  const slowLag = add(fastLag, couplingLag);
  const kappa = mul(v128.load(cell, CellRecord.KAPPA), v128.load(work, Work.F_KAPPA));
  const chi = mul(v128.load(cell, CellRecord.CHI), v128.load(work, Work.F_CHI));
  const unit = load<f64>(law, Law.CREEP_UNIT);
  // Without the power law this is the branch, and with it a guess that is seldom wrong.
  let saturated = f64x2.gt(mul(couplingLag, y), mul(chi, slowLag));
  for (let attempt = 0; attempt < 2; attempt++) {
    const cap = v128.and(chi, saturated);
    const lag = v128.bitselect(fastLag, slowLag, saturated);
    const threshold = add(kappa, cap);
    const isLinear = attempt == 0 && !v128.any_true(v128.or(saturated, f64x2.gt(kappa, both(0))));
    if (unit == Infinity || isLinear) {
      v128.store(motion, f64x2.div(sub(y, cap), lag), Slip.MOVE);
      v128.store(motion, both(1), Slip.FACTOR);
      break;
    }
    solveCreep(motion, sub(y, cap), threshold, lag, unit, load<f64>(law, Law.INVERSE_N));
    const hCoupling = mul(couplingLag, v128.load(motion, Slip.MOVE));
    const holds = v128.and(saturated, f64x2.gt(hCoupling, mul(chi, v128.load(motion, Slip.FACTOR))));
    if (!v128.any_true(v128.xor(holds, saturated))) break;
    if (attempt == 0) saturated = holds;
  }
  return saturated;
}

/** As `moveCells`. */
export function moveRichCells(law: usize, work: usize): void {
  const zero = both(0);
  const cellsEnd = addressAt(law, Law.CELLS_END);
  const perSecond = both(load<f64>(law, Law.PER_SECOND));
  const unit = both(load<f64>(law, Law.CREEP_UNIT));
  const exponent = both(load<f64>(law, Law.INVERSE_N));
  let mx = zero;
  let my = zero;
  let vx = zero;
  let vy = zero;
  let motion = work + Work.SIZE;
  for (
    let cell = addressAt(law, Law.CELLS);
    cell < cellsEnd;
    cell += CellRecord.SIZE, motion += Motion.SIZE
  ) {
    const y = f64x2.pmax(zero, pull<f64>(work, cell, motion));
    const moves = f64x2.lt(zero, y);
    if (!v128.any_true(moves)) {
      v128.store(motion, zero, Motion.ACROSS);
      v128.store(motion, zero, Motion.SLOPE);
      continue;
    }
    const saturated = follow(law, work, cell, motion, y);
    const s = v128.load(motion, Slip.MOVE);
    const factor = v128.load(motion, Slip.FACTOR);
    const kappa = mul(v128.load(cell, CellRecord.KAPPA), factor);
    const chi = v128.and(mul(v128.load(cell, CellRecord.CHI), factor), saturated);
    const tauCoupling = v128.andnot(v128.load(cell, CellRecord.TAU_COUPLING), saturated);
    const tau = mul(add(v128.load(cell, CellRecord.TAU_EDDY), tauCoupling), perSecond);
    const threshold = dot2(kappa, v128.load(work, Work.F_KAPPA), chi, v128.load(work, Work.F_CHI));
    const byCreep = f64x2.div(mul(exponent, threshold), add(unit, s));
    const alpha = v128.and(v128.load(cell, CellRecord.ALPHA), moves);
    const slope = f64x2.div(alpha, add(add(both(1), mul(tau, v128.load(work, Work.F_TAU))), byCreep));
    const inverse = v128.load(motion, Motion.INVERSE_DISTANCE);
    const across = mul(mul(alpha, inverse), s);
    const byFields = dot2(
      kappa,
      v128.load(work, Work.F_KAPPA + Scaled.SLOPE),
      chi,
      v128.load(work, Work.F_CHI + Scaled.SLOPE),
    );
    const hardening = mul(
      mul(slope, inverse),
      add(byFields, mul(mul(tau, s), v128.load(work, Work.F_TAU + Scaled.SLOPE))),
    );
    v128.store(motion, across, Motion.ACROSS);
    v128.store(motion, slope, Motion.SLOPE);
    const dx = v128.load(motion, Motion.D_X);
    const dy = v128.load(motion, Motion.D_Y);
    mx = add(mx, mul(across, dx));
    my = add(my, mul(across, dy));
    vx = sub(vx, mul(hardening, dx));
    vy = sub(vy, mul(hardening, dy));
  }
  v128.store(work, sub(mx, v128.load(work, Work.LAG_X)), Trial.M_X);
  v128.store(work, sub(my, v128.load(work, Work.LAG_Y)), Trial.M_Y);
  v128.store(work, vx, Work.V_X);
  v128.store(work, vy, Work.V_Y);
}

/** As `slipCells`. */
export function slipRichCells(law: usize, work: usize): void {
  const cellsEnd = addressAt(law, Law.CELLS_END);
  const fTau = v128.load(work, Work.F_TAU);
  // With fτ the coupling currents saturate at a rate that is 1/fτ times as high.
  const fSaturation = f64x2.div(v128.load(work, Work.F_CHI), f64x2.pmax(fTau, both(1e-100)));
  let hysteresis = both(0);
  let coupling = hysteresis;
  let eddy = hysteresis;
  let numerical = hysteresis;
  let motion = work + Work.SIZE;
  for (let cell = addressAt(law, Law.CELLS); cell < cellsEnd; cell += CellRecord.SIZE) {
    const alpha = v128.load(cell, CellRecord.ALPHA);
    let s = beyondRest<f64>(pull<f64>(work, cell, motion));
    if (v128.any_true(f64x2.gt(s, both(0)))) {
      follow(law, work, cell, motion, s);
      s = v128.load(motion, Slip.MOVE);
      const factor = v128.load(motion, Slip.FACTOR);
      const kappa = mul(mul(v128.load(cell, CellRecord.KAPPA), v128.load(work, Work.F_KAPPA)), factor);
      const chi = mul(mul(v128.load(cell, CellRecord.CHI), fSaturation), factor);
      const weighted = mul(alpha, s);
      const couplingMove = f64x2.pmin(s, mul(chi, v128.load(cell, CellRecord.STEP_OVER_COUPLING)));
      const couplingField = mul(mul(v128.load(cell, CellRecord.COUPLING_WEIGHT), fTau), couplingMove);
      hysteresis = add(hysteresis, dot2(kappa, weighted, couplingField, sub(s, couplingMove)));
      coupling = add(coupling, mul(couplingField, couplingMove));
      numerical = add(numerical, mul(weighted, s));
      eddy = add(eddy, mul(v128.load(cell, CellRecord.EDDY_LAG), mul(weighted, s)));
    }
    v128.store(motion, s, Slip.MOVE);
    motion += Motion.SIZE;
  }
  storeLosses(work, hysteresis, coupling, mul(eddy, fTau), numerical);
}
