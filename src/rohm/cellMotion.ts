import type { Chain } from './chain.js';
import { ScalingCurve } from './scaling.js';

// The state of a point is β, then these five numbers for each cell. β and STUCK are left by the last evaluation
// for the next one to start from; only H_REV and G are history.
export const H_REV = 0;
export const G = 2;
export const STUCK = 4;
export const CELL_STATE = 5;

/** Keeps d/|d| finite at d = 0, and gives a κ = 0 cell its isotropic tangent there. */
export const TINY_FIELD = 1e-100;

/** The shares of a field change that h_rev follows in one step, with the coupling field free and saturated. */
export function relaxationShares(
  tauEddy: number,
  tauCoupling: number,
  dt: number,
): [slow: number, fast: number] {
  return [1 / (1 + (tauEddy + tauCoupling) / dt), 1 / (1 + tauEddy / dt)];
}

/** The share of a small field change that b follows in a step, through the cells that never stick. */
export function reversibleShare({ cells }: Chain, dt: number): number {
  return cells.reduce(
    (sum, { alpha, kappa, chi, tauEddy, tauCoupling }) =>
      kappa > 0 ? sum : sum + alpha * relaxationShares(tauEddy, tauCoupling, dt)[chi > 0 ? 0 : 1],
    0,
  );
}

/** How the cells of a chain move in one step, for one field and one β at a time, without allocating. */
export class CellMotion {
  readonly count: number;
  readonly alpha: Float64Array;
  readonly kappa: Float64Array;
  readonly chi: Float64Array;
  readonly slow: Float64Array;
  readonly fast: Float64Array;
  /** `move` takes these where they stand. */
  readonly fKappa: ScalingCurve;
  readonly fChi: ScalingCurve;

  // Of each cell: h − h_rev has length r and direction u, and h_rev moves by s along e.
  readonly r: Float64Array;
  readonly ux: Float64Array;
  readonly uy: Float64Array;
  readonly s: Float64Array;
  readonly ex: Float64Array;
  readonly ey: Float64Array;
  /** ∂s/∂r. */
  readonly slope: Float64Array;
  // Of the chain: b, and v = ∂b/∂β.
  bx: number = NaN;
  by: number = NaN;
  vx: number = NaN;
  vy: number = NaN;

  constructor({ cells, fKappa, fChi, update }: Chain) {
    const perCell = (): Float64Array => new Float64Array(cells.length);
    this.count = cells.length;
    this.alpha = Float64Array.from(cells, (cell) => cell.alpha);
    this.kappa = Float64Array.from(cells, (cell) => cell.kappa);
    this.chi = Float64Array.from(cells, (cell) => cell.chi);
    this.slow = perCell().fill(1);
    this.fast = perCell().fill(1);
    this.fKappa = new ScalingCurve(fKappa);
    this.fChi = new ScalingCurve(fChi);
    this.r = perCell();
    this.ux = perCell();
    this.uy = perCell();
    this.s = perCell();
    this.ex = update === 'published' ? perCell() : this.ux;
    this.ey = update === 'published' ? perCell() : this.uy;
    this.slope = perCell();
  }

  /** Sets r and u, which do not depend on β. */
  aim(state: Float64Array, at: number, hx: number, hy: number): void {
    for (let k = 0, cell = at + 1; k < this.count; k++, cell += CELL_STATE) {
      const dx = hx - state[cell + H_REV];
      const dy = hy - state[cell + H_REV + 1];
      const r = Math.sqrt(dx * dx + dy * dy) + TINY_FIELD;
      const inverse = 1 / r;
      this.r[k] = r;
      this.ux[k] = dx * inverse;
      this.uy[k] = dy * inverse;
    }
  }

  /** Moves every cell for the scalings in hand, and sums b and v. */
  move(state: Float64Array, at: number): void {
    const { alpha, kappa, chi, slow, fast, r, ux, uy, s, slope, fKappa, fChi } = this;
    let bx = 0;
    let by = 0;
    let vx = 0;
    let vy = 0;
    for (let k = 0, cell = at + 1; k < this.count; k++, cell += CELL_STATE) {
      const y = r[k] - kappa[k] * fKappa.value;
      const free = slow[k] * y;
      const saturated = fast[k] * (y - chi[k] * fChi.value);
      let hardening = kappa[k] * fKappa.slope;
      if (y <= 0) {
        s[k] = slope[k] = 0;
      } else if (saturated > free) {
        s[k] = saturated;
        slope[k] = fast[k];
        hardening += chi[k] * fChi.slope;
      } else {
        s[k] = free;
        slope[k] = slow[k];
      }
      bx += alpha[k] * (state[cell + H_REV] + s[k] * ux[k]);
      by += alpha[k] * (state[cell + H_REV + 1] + s[k] * uy[k]);
      vx -= alpha[k] * slope[k] * hardening * ux[k];
      vy -= alpha[k] * slope[k] * hardening * uy[k];
    }
    this.bx = bx;
    this.by = by;
    this.vx = vx;
    this.vy = vy;
  }
}
