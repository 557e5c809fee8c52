// A chain's parameters as src/fem/elements/kernelLaw.ts writes them, and what both passes of the law need.
//
// The law is limited by the latency of square roots and divisions, not by their number. So the kernels take a
// batch of pairs through one short stage at a time, which lets the processor overlap the pairs.
import { add, dot2, mul, pair, sub } from './simd';

export const BATCH: usize = 8;

// A cell's parameters, each once for both lanes.
export const ALPHA: usize = 0;
export const KAPPA: usize = 16;
export const CHI: usize = 32;
export const SLOW: usize = 48;
export const FAST: usize = 64;
export const TAU_EDDY: usize = 80;
export const TAU_COUPLING: usize = 96;
export const INVERSE_TAU_COUPLING: usize = 112;
export const CELL_SIZE: usize = 128;

// The scratch of one cell of a pair: d = h − h_rev, its length r and 1/r, then α·s/r and α·∂s/∂r.
export const D_X: usize = 0;
export const D_Y: usize = 16;
export const DISTANCE: usize = 32;
export const INVERSE_DISTANCE: usize = 48;
export const ACROSS: usize = 64;
export const SLOPE: usize = 80;
export const MOTION_SIZE: usize = 96;

// The scratch of a pair, which those of its cells follow. A scaling is its value, its slope and its last segment.
export const F_KAPPA: usize = 0;
export const F_CHI: usize = 48;
const LAST_SEGMENT: usize = 32;
/** Σ α·(h − h_rev), before the cells move. */
export const LAG_X: usize = 96;
export const LAG_Y: usize = 112;
/** v = ∂b/∂β. */
export const V_X: usize = 128;
export const V_Y: usize = 144;
/** The bracket of β. */
export const LOW: usize = 160;
export const HIGH: usize = 176;
/** ∂β/∂b, with b's own response to β included. */
export const GAIN_X: usize = 192;
export const GAIN_Y: usize = 208;
export const FIRST_BETA: usize = 224;
/** The mean field of a block. */
export const MEAN_X: usize = 240;
export const MEAN_Y: usize = 256;
/** An integer: one of the stages below. */
export const STAGE: usize = 272;
export const PAIR_SIZE: usize = 288;

export const SEARCHING = 0;
/** β is found. */
export const FOUND = 1;
export const DONE = 2;

// A segment of a scaling, (p + q·b)/(1 + r·b) from one b to another: see src/rohm/scaling.ts.
const FROM: usize = 0;
const TO: usize = 8;
const P: usize = 16;
const Q: usize = 24;
const R: usize = 32;
const SEGMENT_SIZE: usize = 40;

/** Never 0, so that it can divide. */
export function length(x: v128, y: v128): v128 {
  return f64x2.sqrt(add(dot2(x, x, y, y), f64x2(1e-200, 1e-200)));
}

function findSegment(segment: usize, b: f64): usize {
  while (b < load<f64>(segment, FROM)) segment -= SEGMENT_SIZE;
  while (b > load<f64>(segment, TO)) segment += SEGMENT_SIZE;
  return segment;
}

function coefficient(first: usize, second: usize, offset: usize): v128 {
  return pair(load<f64>(first + offset), load<f64>(second + offset));
}

/** Writes a scaling's value and slope at `b` to `target`. Neighbours have like fields, so the search starts where its last one ended. */
export function storeScaling(target: usize, segments: usize, b: v128): void {
  const first = findSegment(segments + load<usize>(target, LAST_SEGMENT), f64x2.extract_lane(b, 0));
  const second = findSegment(first, f64x2.extract_lane(b, 1));
  const q = coefficient(first, second, Q);
  const r = coefficient(first, second, R);
  const inverse = f64x2.div(f64x2(1, 1), add(f64x2(1, 1), mul(r, b)));
  const value = f64x2.pmax(f64x2(0, 0), mul(add(coefficient(first, second, P), mul(q, b)), inverse));
  v128.store(target, value);
  v128.store(target, mul(sub(q, mul(r, value)), inverse), 16);
  store<usize>(target, first - segments, LAST_SEGMENT);
}

/** Fills in d and r of every cell of a pair, and its lag. `hRev` is the pair's history: x and y of each cell. */
export function aimCells(work: usize, cells: usize, cellsEnd: usize, hRev: usize, hx: v128, hy: v128): void {
  let lagX = f64x2(0, 0);
  let lagY = lagX;
  for (
    let cell = cells, motion = work + PAIR_SIZE;
    cell < cellsEnd;
    cell += CELL_SIZE, motion += MOTION_SIZE, hRev += 32
  ) {
    const dx = sub(hx, v128.load(hRev));
    const dy = sub(hy, v128.load(hRev, 16));
    const r = length(dx, dy);
    v128.store(motion, r, DISTANCE);
    v128.store(motion, f64x2.div(f64x2(1, 1), r), INVERSE_DISTANCE);
    v128.store(motion, dx, D_X);
    v128.store(motion, dy, D_Y);
    lagX = add(lagX, mul(v128.load(cell, ALPHA), dx));
    lagY = add(lagY, mul(v128.load(cell, ALPHA), dy));
  }
  v128.store(work, lagX, LAG_X);
  v128.store(work, lagY, LAG_Y);
}
