import { relaxationShares, TINY_FIELD } from '../../rohm/cellMotion.js';
import { ScalingCurve } from '../../rohm/scaling.js';
import type { Parameters } from './parameters.js';

const TOLERANCE = 1e-11;
const MAX_ITERATIONS = 60;

/**
 * `RoundStrand` for the chains that a fit tries (w = 1, the implicit rule), several times faster and open to
 * `Sensitivity`. In a round strand b + h = 2·h_app, so β follows from h and one Newton loop does for both.
 */
export class TrialStrand {
  readonly count: number;
  readonly alpha: Float64Array;
  readonly kappa: Float64Array;
  readonly chi: Float64Array;
  readonly tauEddy: Float64Array;
  readonly tauCoupling: Float64Array;
  readonly fKappa: ScalingCurve;
  readonly fChi: ScalingCurve;
  /** μ0 times the hysteresis, coupling and eddy energy densities so far, T². */
  readonly energy: Float64Array = new Float64Array(3);
  /** The same of the last step alone, three for each cell, weighted. */
  readonly cellEnergy: Float64Array;

  // Of each cell in the last step: h − h_rev had length r and direction u, and h_rev moved by s. `slope` is ∂s/∂r.
  readonly r: Float64Array;
  readonly ux: Float64Array;
  readonly uy: Float64Array;
  readonly s: Float64Array;
  readonly slope: Float64Array;
  readonly saturated: Uint8Array;
  /** The inverse of ∂(b + h)/∂h, by rows. */
  readonly compliance: Float64Array = new Float64Array(4);
  dt: number = NaN;
  /** b has length β and direction n. */
  beta: number = 0.5;
  nx: number = 0.5;
  ny: number = 0.5;
  /** μ0·m, T. */
  readonly m: Float64Array = new Float64Array(2);

  private readonly hRevX: Float64Array;
  private readonly hRevY: Float64Array;
  private readonly slow: Float64Array;
  private readonly fast: Float64Array;
  private gapX: number = 0.5;
  private gapY: number = 0.5;

  constructor({ cells, fKappa, fChi }: Parameters) {
    const perCell = (): Float64Array => new Float64Array(cells.length);
    this.count = cells.length;
    this.alpha = Float64Array.from(cells, (cell) => cell.alpha);
    this.kappa = Float64Array.from(cells, (cell) => cell.kappa);
    this.chi = Float64Array.from(cells, (cell) => cell.chi);
    this.tauEddy = Float64Array.from(cells, (cell) => cell.tauEddy);
    this.tauCoupling = Float64Array.from(cells, (cell) => cell.tauCoupling);
    this.fKappa = new ScalingCurve(fKappa);
    this.fChi = new ScalingCurve(fChi);
    this.cellEnergy = new Float64Array(3 * cells.length);
    this.r = perCell();
    this.ux = perCell();
    this.uy = perCell();
    this.s = perCell();
    this.slope = perCell();
    this.saturated = new Uint8Array(cells.length);
    this.hRevX = perCell();
    this.hRevY = perCell();
    this.slow = perCell();
    this.fast = perCell();
  }

  /** Advances by `dt` seconds to the applied field, in T. A step with no solution leaves NaN in `m`. */
  step(appliedX: number, appliedY: number, dt: number): void {
    this.setTimeStep(dt);
    const { m, compliance } = this;
    const limit = TOLERANCE * (Math.abs(appliedX) + Math.abs(appliedY) + Math.abs(m[0]) + Math.abs(m[1]));
    let hx = appliedX - m[0] / 2;
    let hy = appliedY - m[1] / 2;
    let stepX = 0;
    let stepY = 0;
    let best = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.evaluate(hx, hy, 2 * appliedX - hx, 2 * appliedY - hy);
      const gap = Math.abs(this.gapX) + Math.abs(this.gapY);
      if (gap <= limit + 1e-16) {
        m[0] = 2 * (appliedX - hx);
        m[1] = 2 * (appliedY - hy);
        return this.commit();
      }
      if (gap < best) {
        best = gap;
        stepX = compliance[0] * this.gapX + compliance[1] * this.gapY;
        stepY = compliance[2] * this.gapX + compliance[3] * this.gapY;
        hx += stepX;
        hy += stepY;
      } else {
        hx -= stepX /= 2;
        hy -= stepY /= 2;
      }
    }
    m.fill(NaN);
  }

  private setTimeStep(dt: number): void {
    // Equal steps differ by round-off once they have been read from a file.
    if (dt === this.dt || Math.abs(dt - this.dt) < 1e-12 * Math.min(dt, this.dt)) return;
    this.dt = dt;
    for (let k = 0; k < this.count; k++) {
      const shares = relaxationShares(this.tauEddy[k], this.tauCoupling[k], dt);
      this.slow[k] = shares[0];
      this.fast[k] = shares[1];
    }
  }

  /** Moves the cells to h, and finds by how much they miss the b that the strand's own field asks for. */
  private evaluate(hx: number, hy: number, bx: number, by: number): void {
    const { alpha, kappa, chi, slow, fast, hRevX, hRevY, fKappa, fChi, compliance } = this;
    const beta = (this.beta = Math.sqrt(bx * bx + by * by) + TINY_FIELD);
    const nx = (this.nx = bx / beta);
    const ny = (this.ny = by / beta);
    const kappaScale = fKappa.moveTo(beta);
    const chiScale = fChi.moveTo(beta);
    let [xx, xy, yy, vx, vy] = [1, 0, 1, 0, 0];
    for (let k = 0; k < this.count; k++) {
      const dx = hx - hRevX[k];
      const dy = hy - hRevY[k];
      const r = (dy === 0 ? Math.abs(dx) : Math.sqrt(dx * dx + dy * dy)) + TINY_FIELD;
      const y = r - kappa[k] * kappaScale;
      bx -= alpha[k] * hRevX[k];
      by -= alpha[k] * hRevY[k];
      if (y <= 0) {
        this.s[k] = 0;
        continue;
      }
      const inverse = 1 / r;
      const ux = (this.ux[k] = dx * inverse);
      const uy = (this.uy[k] = dy * inverse);
      const free = slow[k] * y;
      const capped = fast[k] * (y - chi[k] * chiScale);
      const saturated = capped > free;
      const s = (this.s[k] = saturated ? capped : free);
      const slope = (this.slope[k] = saturated ? fast[k] : slow[k]);
      this.r[k] = r;
      this.saturated[k] = saturated ? 1 : 0;
      const across = alpha[k] * s * inverse;
      const along = alpha[k] * slope - across;
      const softening = alpha[k] * slope * (kappa[k] * fKappa.slope + (saturated ? chi[k] * fChi.slope : 0));
      bx -= alpha[k] * s * ux;
      by -= alpha[k] * s * uy;
      xx += across + along * ux * ux;
      xy += along * ux * uy;
      yy += across + along * uy * uy;
      vx += softening * ux;
      vy += softening * uy;
    }
    this.gapX = bx;
    this.gapY = by;
    const inverse = 1 / ((xx + vx * nx) * (yy + vy * ny) - (xy + vx * ny) * (xy + vy * nx));
    compliance[0] = (yy + vy * ny) * inverse;
    compliance[1] = -(xy + vx * ny) * inverse;
    compliance[2] = -(xy + vy * nx) * inverse;
    compliance[3] = (xx + vx * nx) * inverse;
  }

  private commit(): void {
    const { alpha, tauCoupling, energy, cellEnergy, dt } = this;
    for (let k = 0; k < this.count; k++) {
      const s = this.s[k];
      if (s === 0) continue;
      this.hRevX[k] += s * this.ux[k];
      this.hRevY[k] += s * this.uy[k];
      const rate = s / dt;
      const chi = this.chi[k] * this.fChi.value;
      const coupling = this.saturated[k] ? (chi * chi * dt) / tauCoupling[k] : tauCoupling[k] * rate * s;
      const hysteresis = this.kappa[k] * this.fKappa.value * s + (this.saturated[k] ? chi * s - coupling : 0);
      energy[0] += cellEnergy[3 * k] = alpha[k] * hysteresis;
      energy[1] += cellEnergy[3 * k + 1] = alpha[k] * coupling;
      energy[2] += cellEnergy[3 * k + 2] = alpha[k] * this.tauEddy[k] * rate * s;
    }
  }
}
