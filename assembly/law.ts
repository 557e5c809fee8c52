// The ROHM law with the implicit rule, for two triangles at a time. Tests hold it to src/rohm/chainLaw.ts.
// The history of a pair is h_rev of each cell in turn (x, y); under this rule g follows from h and h_rev.
import {
  AREA,
  BETA,
  cornerValues,
  COUPLING_ENERGY,
  EDDY_ENERGY,
  gradientX,
  gradientY,
  H_X,
  H_Y,
  HYSTERESIS_ENERGY,
  M_X,
  M_Y,
  PEAK_FIELD,
  POWER,
  scatter,
  SHAPE_SIZE,
  TANGENT_SIZE,
  TOTALS_SIZE,
  TRIAL_SIZE,
  XX,
  XY,
  YX,
  YY,
} from './element';
import { add, addTo, both, dot2, mul, pair, sub, sumOfLanes } from './simd';

// A cell's parameters, each once for both lanes, as src/fem/kernelLaw.ts writes them.
const ALPHA: usize = 0;
const KAPPA: usize = 16;
const CHI: usize = 32;
const SLOW: usize = 48;
const FAST: usize = 64;
const TAU_EDDY: usize = 80;
const TAU_COUPLING: usize = 96;
const INVERSE_TAU_COUPLING: usize = 112;
// Scratch for the pair in hand, so each thread has its own cells: r, 1/r and u of h − h_rev, α·s and α·∂s/∂r.
const DISTANCE: usize = 128;
const INVERSE_DISTANCE: usize = 144;
const U_X: usize = 160;
const U_Y: usize = 176;
const WEIGHTED_MOVE: usize = 192;
const WEIGHTED_SLOPE: usize = 208;
const CELL_SIZE: usize = 224;

// A segment of a scaling, (p + q·b)/(1 + r·b) for from ≤ b < to: see src/rohm/scaling.ts.
const FROM: usize = 0;
const TO: usize = 8;
const P: usize = 16;
const Q: usize = 24;
const R: usize = 32;
const SEGMENT_SIZE: usize = 40;

const MAX_BETA_ITERATIONS = 100;

function findSegment(segment: usize, b: f64): usize {
  while (b < load<f64>(segment, FROM)) segment -= SEGMENT_SIZE;
  while (b > load<f64>(segment, TO)) segment += SEGMENT_SIZE;
  return segment;
}

function coefficient(first: usize, second: usize, offset: usize): v128 {
  return pair(load<f64>(first + offset), load<f64>(second + offset));
}

/** Never 0, so that it can divide. */
function length(x: v128, y: v128): v128 {
  return f64x2.sqrt(add(dot2(x, x, y, y), f64x2(1e-200, 1e-200)));
}

function scalingAt(first: usize, second: usize, b: v128): v128 {
  const numerator = add(coefficient(first, second, P), mul(coefficient(first, second, Q), b));
  return f64x2.pmax(
    f64x2(0, 0),
    f64x2.div(numerator, add(f64x2(1, 1), mul(coefficient(first, second, R), b))),
  );
}

function scalingSlope(first: usize, second: usize, b: v128, value: v128): v128 {
  const r = coefficient(first, second, R);
  return f64x2.div(sub(coefficient(first, second, Q), mul(r, value)), add(f64x2(1, 1), mul(r, b)));
}

/**
 * Tries the potential `phi` in the pairs `from` up to `to`: writes their trial state and tangent, and adds
 * ∫ m·grad N to `accumulator`. β is iterated until its Newton step is below `betaTolerance`; that last step is
 * applied to first order. `exact` is 1 for the exact tangent, 0 for the paper's.
 */
export function evaluateLaw(
  from: i32,
  to: i32,
  cells: usize,
  cellCount: i32,
  kappaSegment: usize,
  chiSegment: usize,
  scalingWeight: f64,
  shapes: usize,
  trials: usize,
  tangents: usize,
  history: usize,
  phi: usize,
  appliedX: f64,
  appliedY: f64,
  betaTolerance: f64,
  exact: f64,
  accumulator: usize,
): void {
  const zero = both(0);
  const one = both(1);
  const w = both(scalingWeight);
  const cellsEnd = cells + usize(cellCount) * CELL_SIZE;
  for (let index = usize(from); index < usize(to); index++) {
    const shape = shapes + index * SHAPE_SIZE;
    const trial = trials + index * TRIAL_SIZE;
    const tangent = tangents + index * TANGENT_SIZE;
    const origin = cornerValues(shape, phi, 0);
    const rise1 = sub(cornerValues(shape, phi, 1), origin);
    const rise2 = sub(cornerValues(shape, phi, 2), origin);
    const hx = add(both(appliedX), gradientX(shape, rise1, rise2));
    const hy = add(both(appliedY), gradientY(shape, rise1, rise2));

    // The last evaluation, extrapolated, is often near enough for one pass over the cells to do.
    const changeX = sub(hx, v128.load(trial, H_X));
    const changeY = sub(hy, v128.load(trial, H_Y));
    let mx = add(
      v128.load(trial, M_X),
      dot2(v128.load(tangent, XX), changeX, v128.load(tangent, XY), changeY),
    );
    let my = add(
      v128.load(trial, M_Y),
      dot2(v128.load(tangent, YX), changeX, v128.load(tangent, YY), changeY),
    );
    let beta = length(add(hx, mul(w, mx)), add(hy, mul(w, my)));
    let low = zero;
    let high = both(Infinity);

    for (
      let cell = cells, hRev = history + index * usize(cellCount) * 32;
      cell < cellsEnd;
      cell += CELL_SIZE, hRev += 32
    ) {
      const dx = sub(hx, v128.load(hRev));
      const dy = sub(hy, v128.load(hRev, 16));
      const r = length(dx, dy);
      const inverse = f64x2.div(one, r);
      v128.store(cell, r, DISTANCE);
      v128.store(cell, inverse, INVERSE_DISTANCE);
      v128.store(cell, mul(dx, inverse), U_X);
      v128.store(cell, mul(dy, inverse), U_Y);
    }

    for (let iteration = 1; ; iteration++) {
      const kappa0 = findSegment(kappaSegment, f64x2.extract_lane(beta, 0));
      const chi0 = findSegment(chiSegment, f64x2.extract_lane(beta, 0));
      kappaSegment = findSegment(kappa0, f64x2.extract_lane(beta, 1));
      chiSegment = findSegment(chi0, f64x2.extract_lane(beta, 1));
      const fKappa = scalingAt(kappa0, kappaSegment, beta);
      const fChi = scalingAt(chi0, chiSegment, beta);
      const kappaSlope = scalingSlope(kappa0, kappaSegment, beta, fKappa);
      const chiSlope = scalingSlope(chi0, chiSegment, beta, fChi);

      // m, and v = ∂b/∂β.
      mx = zero;
      my = zero;
      let vx = zero;
      let vy = zero;
      for (let cell = cells; cell < cellsEnd; cell += CELL_SIZE) {
        const y = sub(v128.load(cell, DISTANCE), mul(v128.load(cell, KAPPA), fKappa));
        const free = mul(v128.load(cell, SLOW), y);
        const saturated = mul(v128.load(cell, FAST), sub(y, mul(v128.load(cell, CHI), fChi)));
        const isSaturated = f64x2.lt(free, saturated);
        const movingAlpha = v128.and(v128.load(cell, ALPHA), f64x2.lt(zero, y));
        const slope = mul(
          movingAlpha,
          f64x2.pmax(v128.load(cell, SLOW), v128.and(v128.load(cell, FAST), isSaturated)),
        );
        const move = mul(movingAlpha, f64x2.pmax(free, saturated));
        v128.store(cell, slope, WEIGHTED_SLOPE);
        v128.store(cell, move, WEIGHTED_MOVE);
        const lag = sub(move, mul(v128.load(cell, ALPHA), v128.load(cell, DISTANCE)));
        const hardening = mul(
          slope,
          dot2(v128.load(cell, KAPPA), kappaSlope, v128.load(cell, CHI), v128.and(chiSlope, isSaturated)),
        );
        mx = add(mx, mul(lag, v128.load(cell, U_X)));
        my = add(my, mul(lag, v128.load(cell, U_Y)));
        vx = sub(vx, mul(hardening, v128.load(cell, U_X)));
        vy = sub(vy, mul(hardening, v128.load(cell, U_Y)));
      }

      const cx = add(hx, mul(w, mx));
      const cy = add(hy, mul(w, my));
      const norm = length(cx, cy);
      const gap = sub(norm, beta);
      // 1/(|c|·(1 − w·n·v)), kept positive where a steep scaling folds the law over.
      const gain = f64x2.div(one, f64x2.pmax(sub(norm, mul(w, dot2(cx, vx, cy, vy))), mul(norm, both(1e-3))));
      let step = mul(mul(gap, norm), gain);
      if (!i64x2.all_true(f64x2.le(f64x2.abs(step), both(betaTolerance)))) {
        const below = f64x2.gt(gap, zero);
        low = v128.bitselect(beta, low, below);
        high = v128.bitselect(high, beta, below);
        const newton = add(beta, step);
        const inside = v128.and(f64x2.ge(newton, low), f64x2.le(newton, high));
        // Newton's method can hop between the two ends of the bracket for ever, so late steps bisect.
        const trusted = iteration < 8 ? inside : f64x2.eq(high, both(Infinity));
        const next = v128.bitselect(newton, mul(both(0.5), add(low, high)), trusted);
        step = sub(next, beta);
        if (
          iteration < MAX_BETA_ITERATIONS &&
          v128.any_true(f64x2.gt(f64x2.abs(step), both(betaTolerance)))
        ) {
          beta = next;
          continue;
        }
      }

      mx = add(mx, mul(vx, step));
      my = add(my, mul(vy, step));
      // J0 − I.
      let isotropic = both(-1);
      let xx = zero;
      let xy = zero;
      let yy = zero;
      for (let cell = cells; cell < cellsEnd; cell += CELL_SIZE) {
        const across = mul(v128.load(cell, WEIGHTED_MOVE), v128.load(cell, INVERSE_DISTANCE));
        const along = sub(v128.load(cell, WEIGHTED_SLOPE), across);
        const alongX = mul(along, v128.load(cell, U_X));
        isotropic = add(isotropic, across);
        xx = add(xx, mul(alongX, v128.load(cell, U_X)));
        xy = add(xy, mul(alongX, v128.load(cell, U_Y)));
        yy = add(yy, mul(mul(along, v128.load(cell, U_Y)), v128.load(cell, U_Y)));
      }
      xx = add(xx, isotropic);
      yy = add(yy, isotropic);
      const betaX = mul(mul(gain, both(exact)), add(cx, mul(w, dot2(cx, xx, cy, xy))));
      const betaY = mul(mul(gain, both(exact)), add(cy, mul(w, dot2(cx, xy, cy, yy))));
      v128.store(tangent, add(xx, mul(vx, betaX)), XX);
      v128.store(tangent, add(xy, mul(vx, betaY)), XY);
      v128.store(tangent, add(xy, mul(vy, betaX)), YX);
      v128.store(tangent, add(yy, mul(vy, betaY)), YY);
      v128.store(trial, add(beta, step), BETA);
      break;
    }
    v128.store(trial, hx, H_X);
    v128.store(trial, hy, H_Y);
    v128.store(trial, mx, M_X);
    v128.store(trial, my, M_Y);
    scatter(shape, mx, my, accumulator);
  }
}

/**
 * Makes the trial state history. Writes these integrals to `sums`: μ0·m (x, y); then, times μ0, the hysteresis,
 * coupling and eddy losses, the scheme's own dissipation, and the stored energy.
 */
export function commitLaw(
  from: i32,
  to: i32,
  cells: usize,
  cellCount: i32,
  kappaSegment: usize,
  chiSegment: usize,
  shapes: usize,
  trials: usize,
  totals: usize,
  history: usize,
  dt: f64,
  mu0: f64,
  sums: usize,
): void {
  const zero = both(0);
  const perSecond = both(1 / dt);
  const toPower = both(1 / mu0);
  const toEnergy = both(isFinite(dt) ? dt / mu0 : 0);
  const cellsEnd = cells + usize(cellCount) * CELL_SIZE;
  memory.fill(sums, 0, 7 * 8);
  for (let index = usize(from); index < usize(to); index++) {
    const trial = trials + index * TRIAL_SIZE;
    const hx = v128.load(trial, H_X);
    const hy = v128.load(trial, H_Y);
    const beta = v128.load(trial, BETA);
    const kappa0 = findSegment(kappaSegment, f64x2.extract_lane(beta, 0));
    const chi0 = findSegment(chiSegment, f64x2.extract_lane(beta, 0));
    kappaSegment = findSegment(kappa0, f64x2.extract_lane(beta, 1));
    chiSegment = findSegment(chi0, f64x2.extract_lane(beta, 1));
    const fKappa = scalingAt(kappa0, kappaSegment, beta);
    const fChi = scalingAt(chi0, chiSegment, beta);

    let hysteresis = zero;
    let coupling = zero;
    let eddy = zero;
    let numerical = zero;
    let stored = zero;
    for (
      let cell = cells, hRev = history + index * usize(cellCount) * 32;
      cell < cellsEnd;
      cell += CELL_SIZE, hRev += 32
    ) {
      const dx = sub(hx, v128.load(hRev));
      const dy = sub(hy, v128.load(hRev, 16));
      const r = length(dx, dy);
      const kappa = mul(v128.load(cell, KAPPA), fKappa);
      const chi = mul(v128.load(cell, CHI), fChi);
      // The subtraction takes out what `length` adds, so that a cell at rest dissipates exactly nothing.
      const y = f64x2.pmax(zero, sub(sub(r, kappa), f64x2(2e-100, 2e-100)));
      const s = f64x2.pmax(mul(v128.load(cell, SLOW), y), mul(v128.load(cell, FAST), sub(y, chi)));
      const share = f64x2.div(s, r);
      const newX = add(v128.load(hRev), mul(share, dx));
      const newY = add(v128.load(hRev, 16), mul(share, dy));
      v128.store(hRev, newX);
      v128.store(hRev, newY, 16);

      const alpha = v128.load(cell, ALPHA);
      const rate = mul(s, perSecond);
      const weightedRate = mul(alpha, rate);
      const couplingRate = f64x2.pmin(rate, mul(chi, v128.load(cell, INVERSE_TAU_COUPLING)));
      const weightedField = mul(mul(alpha, v128.load(cell, TAU_COUPLING)), couplingRate);
      hysteresis = add(hysteresis, dot2(kappa, weightedRate, weightedField, sub(rate, couplingRate)));
      coupling = add(coupling, mul(weightedField, couplingRate));
      eddy = add(eddy, mul(mul(v128.load(cell, TAU_EDDY), rate), weightedRate));
      numerical = add(numerical, mul(s, weightedRate));
      stored = add(stored, mul(alpha, dot2(newX, newX, newY, newY)));
    }

    const total = totals + index * TOTALS_SIZE;
    const mx = v128.load(trial, M_X);
    const my = v128.load(trial, M_Y);
    v128.store(total, mul(toPower, add(hysteresis, add(coupling, eddy))), POWER);
    v128.store(total, add(v128.load(total, HYSTERESIS_ENERGY), mul(toEnergy, hysteresis)), HYSTERESIS_ENERGY);
    v128.store(total, add(v128.load(total, COUPLING_ENERGY), mul(toEnergy, coupling)), COUPLING_ENERGY);
    v128.store(total, add(v128.load(total, EDDY_ENERGY), mul(toEnergy, eddy)), EDDY_ENERGY);
    const bx = add(hx, mx);
    const by = add(hy, my);
    v128.store(total, f64x2.pmax(v128.load(total, PEAK_FIELD), f64x2.sqrt(dot2(bx, bx, by, by))), PEAK_FIELD);

    const area = v128.load(shapes + index * SHAPE_SIZE, AREA);
    addTo(sums, sumOfLanes(mul(area, mx)));
    addTo(sums + 8, sumOfLanes(mul(area, my)));
    addTo(sums + 16, sumOfLanes(mul(area, hysteresis)));
    addTo(sums + 24, sumOfLanes(mul(area, coupling)));
    addTo(sums + 32, sumOfLanes(mul(area, eddy)));
    addTo(sums + 40, sumOfLanes(mul(area, numerical)) / 2);
    addTo(sums + 48, sumOfLanes(mul(area, stored)) / 2);
  }
}
