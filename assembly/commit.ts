// The end of a step: the trial state becomes history. Under the implicit rule g follows from h and h_rev, so the
// history is h_rev alone.
import {
  aimCells,
  ALPHA,
  BATCH,
  CELL_SIZE,
  CHI,
  D_X,
  D_Y,
  DISTANCE,
  F_CHI,
  F_KAPPA,
  FAST,
  INVERSE_DISTANCE,
  INVERSE_TAU_COUPLING,
  KAPPA,
  MOTION_SIZE,
  PAIR_SIZE,
  SLOPE,
  SLOW,
  storeScaling,
  TAU_COUPLING,
  TAU_EDDY,
} from './chain';
import {
  AREA,
  BETA,
  COUPLING_ENERGY,
  EDDY_ENERGY,
  H_X,
  H_Y,
  HYSTERESIS_ENERGY,
  M_X,
  M_Y,
  PEAK_FIELD,
  POWER,
  SHAPE_SIZE,
  TOTALS_SIZE,
  TRIAL_SIZE,
} from './element';
import { add, both, dot2, mul, sub } from './simd';

/** Where a cell's scratch keeps s, in place of the slope that a commit does not need. */
const MOVE: usize = SLOPE;

/**
 * Commits the pairs `from` up to `to`. Adds these integrals to `sums`, each in two lanes: μ0·m (x, y); then, times
 * μ0/fill, the hysteresis, coupling and eddy losses, twice the scheme's own dissipation, and twice the stored energy.
 */
export function commitLaw(
  from: usize,
  to: usize,
  scratch: usize,
  cells: usize,
  cellCount: usize,
  fKappa: usize,
  fChi: usize,
  fill: f64,
  demagnetization: f64,
  shapes: usize,
  trials: usize,
  totals: usize,
  history: usize,
  dt: f64,
  mu0: f64,
  sums: usize,
): void {
  const cellsEnd = cells + cellCount * CELL_SIZE;
  const stride = PAIR_SIZE + cellCount * MOTION_SIZE;
  const shielding = both(demagnetization / fill);
  const duration = isFinite(dt) ? dt : 0;
  for (let first = from; first < to; first += BATCH) {
    const end = min(first + BATCH, to);
    for (let index = first, work = scratch; index < end; index++, work += stride) {
      const trial = trials + index * TRIAL_SIZE;
      storeScaling(work + F_KAPPA, fKappa, v128.load(trial, BETA));
      storeScaling(work + F_CHI, fChi, v128.load(trial, BETA));
      const hx = sub(v128.load(trial, H_X), mul(shielding, v128.load(trial, M_X)));
      const hy = sub(v128.load(trial, H_Y), mul(shielding, v128.load(trial, M_Y)));
      aimCells(work, cells, cellsEnd, history + index * cellCount * 32, hx, hy);
    }
    for (let index = first, work = scratch; index < end; index++, work += stride) {
      const area = v128.load(shapes + index * SHAPE_SIZE, AREA);
      const trial = trials + index * TRIAL_SIZE;
      const total = totals + index * TOTALS_SIZE;
      const bx = add(v128.load(trial, H_X), v128.load(trial, M_X));
      const by = add(v128.load(trial, H_Y), v128.load(trial, M_Y));
      v128.store(
        total,
        f64x2.pmax(v128.load(total, PEAK_FIELD), f64x2.sqrt(dot2(bx, bx, by, by))),
        PEAK_FIELD,
      );
      accumulate(sums, area, v128.load(trial, M_X));
      accumulate(sums + 16, area, v128.load(trial, M_Y));
      accumulate(sums + 96, area, advanceCells(work, cells, cellsEnd, history + index * cellCount * 32));
      addLosses(work, cells, cellsEnd, total, area, 1 / dt, duration, fill / mu0, sums + 32);
    }
  }
}

function accumulate(sum: usize, weight: v128, value: v128): void {
  v128.store(sum, add(v128.load(sum), mul(weight, value)));
}

/** Moves h_rev of each cell, and returns Σ α·|h_rev|². */
function advanceCells(work: usize, cells: usize, cellsEnd: usize, hRev: usize): v128 {
  const fKappa = v128.load(work, F_KAPPA);
  const fChi = v128.load(work, F_CHI);
  let stored = both(0);
  for (
    let cell = cells, motion = work + PAIR_SIZE;
    cell < cellsEnd;
    cell += CELL_SIZE, motion += MOTION_SIZE, hRev += 32
  ) {
    // The constant takes out what `length` adds, so that a cell at rest dissipates exactly nothing.
    const threshold = add(mul(v128.load(cell, KAPPA), fKappa), f64x2(2e-100, 2e-100));
    const y = f64x2.pmax(both(0), sub(v128.load(motion, DISTANCE), threshold));
    const s = f64x2.pmax(
      mul(v128.load(cell, SLOW), y),
      mul(v128.load(cell, FAST), sub(y, mul(v128.load(cell, CHI), fChi))),
    );
    const share = mul(s, v128.load(motion, INVERSE_DISTANCE));
    const newX = add(v128.load(hRev), mul(share, v128.load(motion, D_X)));
    const newY = add(v128.load(hRev, 16), mul(share, v128.load(motion, D_Y)));
    v128.store(motion, s, MOVE);
    v128.store(hRev, newX);
    v128.store(hRev, newY, 16);
    stored = add(stored, mul(v128.load(cell, ALPHA), dot2(newX, newX, newY, newY)));
  }
  return stored;
}

function addLosses(
  work: usize,
  cells: usize,
  cellsEnd: usize,
  total: usize,
  area: v128,
  perSecond: f64,
  duration: f64,
  toDensity: f64,
  sums: usize,
): void {
  const fKappa = v128.load(work, F_KAPPA);
  const fChi = v128.load(work, F_CHI);
  let hysteresis = both(0);
  let coupling = both(0);
  let eddy = both(0);
  let numerical = both(0);
  for (
    let cell = cells, motion = work + PAIR_SIZE;
    cell < cellsEnd;
    cell += CELL_SIZE, motion += MOTION_SIZE
  ) {
    const s = v128.load(motion, MOVE);
    const rate = mul(s, both(perSecond));
    const weightedRate = mul(v128.load(cell, ALPHA), rate);
    const couplingRate = f64x2.pmin(
      rate,
      mul(mul(v128.load(cell, CHI), fChi), v128.load(cell, INVERSE_TAU_COUPLING)),
    );
    const weightedField = mul(mul(v128.load(cell, ALPHA), v128.load(cell, TAU_COUPLING)), couplingRate);
    hysteresis = add(
      hysteresis,
      dot2(mul(v128.load(cell, KAPPA), fKappa), weightedRate, weightedField, sub(rate, couplingRate)),
    );
    coupling = add(coupling, mul(weightedField, couplingRate));
    eddy = add(eddy, mul(mul(v128.load(cell, TAU_EDDY), rate), weightedRate));
    numerical = add(numerical, mul(s, weightedRate));
  }
  v128.store(total, mul(both(toDensity), add(hysteresis, add(coupling, eddy))), POWER);
  accumulate(total + HYSTERESIS_ENERGY, both(duration * toDensity), hysteresis);
  accumulate(total + COUPLING_ENERGY, both(duration * toDensity), coupling);
  accumulate(total + EDDY_ENERGY, both(duration * toDensity), eddy);
  accumulate(sums, area, hysteresis);
  accumulate(sums + 16, area, coupling);
  accumulate(sums + 32, area, eddy);
  accumulate(sums + 48, area, numerical);
}
