import { MU0 } from '../common/physics.js';
import type { Chain } from './chain.js';
import type { PointLaw, Response, StepBalance, Tangent } from './pointLaw.js';
import { ScalingCurve } from './scaling.js';

// The state of a point is β, then these five numbers for each cell. β and STUCK are left by the last evaluation
// for the next one to start from; only H_REV and G are history.
const H_REV = 0;
const G = 2;
const STUCK = 4;
const CELL_STATE = 5;

const BETA_TOLERANCE = 1e-14;
const MAX_BETA_ITERATIONS = 200;
/** If β is not found by then, it sits on a jump of the published rule. */
const HOLD_AFTER = 8;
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

/** The ROHM law of a chain, one backward-Euler step at a time. The plain twin of assembly/law.ts. */
export class ChainLaw implements PointLaw {
  readonly stateSize: number;
  holdBranches: boolean = false;

  private readonly count: number;
  private readonly alpha: Float64Array;
  private readonly kappa: Float64Array;
  private readonly chi: Float64Array;
  private readonly slow: Float64Array;
  private readonly fast: Float64Array;
  private readonly fKappa: ScalingCurve;
  private readonly fChi: ScalingCurve;
  private readonly published: boolean;
  private dt: number = Infinity;

  // Of each cell, for the field in hand: h − h_rev has length r and direction u; h_rev moves by s along e.
  private readonly r: Float64Array;
  private readonly ux: Float64Array;
  private readonly uy: Float64Array;
  private readonly s: Float64Array;
  private readonly ex: Float64Array;
  private readonly ey: Float64Array;
  /** ∂s/∂r. */
  private readonly slope: Float64Array;
  // Of the chain: b, and v = ∂b/∂β.
  private bx: number = 0.5;
  private by: number = 0.5;
  private vx: number = 0.5;
  private vy: number = 0.5;

  constructor(
    private readonly chain: Chain,
    private readonly tangent: Tangent = 'exact',
  ) {
    const { cells } = chain;
    const perCell = (): Float64Array => new Float64Array(cells.length);
    this.count = cells.length;
    this.stateSize = 1 + CELL_STATE * cells.length;
    this.alpha = Float64Array.from(cells, (cell) => cell.alpha);
    this.kappa = Float64Array.from(cells, (cell) => cell.kappa);
    this.chi = Float64Array.from(cells, (cell) => cell.chi);
    this.slow = perCell().fill(1);
    this.fast = perCell().fill(1);
    this.r = perCell();
    this.ux = perCell();
    this.uy = perCell();
    this.s = perCell();
    this.published = chain.update === 'published';
    this.ex = this.published ? perCell() : this.ux;
    this.ey = this.published ? perCell() : this.uy;
    this.slope = perCell();
    this.fKappa = new ScalingCurve(chain.fKappa);
    this.fChi = new ScalingCurve(chain.fChi);
  }

  setTimeStep(dt: number): void {
    if (dt === this.dt) return;
    this.dt = dt;
    this.chain.cells.forEach((cell, k) => {
      [this.slow[k], this.fast[k]] = relaxationShares(cell.tauEddy, cell.tauCoupling, dt);
    });
  }

  evaluate(state: Float64Array, at: number, hx: number, hy: number, response: Response): void {
    for (let k = 0, cell = at + 1; k < this.count; k++, cell += CELL_STATE) {
      const dx = hx - state[cell + H_REV];
      const dy = hy - state[cell + H_REV + 1];
      const r = Math.sqrt(dx * dx + dy * dy) + TINY_FIELD;
      const inverse = 1 / r;
      this.r[k] = r;
      this.ux[k] = dx * inverse;
      this.uy[k] = dy * inverse;
    }
    this.solveBeta(state, at, hx, hy);
    response.mx = this.bx - hx;
    response.my = this.by - hy;
    this.frozenTangent(response);
    if (this.tangent === 'exact') this.addScalingTangent(hx, hy, response);
  }

  commit(
    state: Float64Array,
    at: number,
    hx: number,
    hy: number,
    response: Response,
    balance: StepBalance,
  ): void {
    this.evaluate(state, at, hx, hy, response);
    let hysteresis = 0;
    let coupling = 0;
    let eddy = 0;
    let numerical = 0;
    let stored = 0;
    for (let k = 0, cell = at + 1; k < this.count; k++, cell += CELL_STATE) {
      const { tauEddy, tauCoupling } = this.chain.cells[k];
      const alpha = this.alpha[k];
      const kappa = this.kappa[k] * this.fKappa.value;
      if (!this.published && this.r[k] <= kappa) {
        state[cell + G] = state[cell + H_REV];
        state[cell + G + 1] = state[cell + H_REV + 1];
      } else if (state[cell + STUCK] === 0) {
        state[cell + G] = hx - kappa * this.ux[k];
        state[cell + G + 1] = hy - kappa * this.uy[k];
      }
      const s = this.s[k];
      const x = (state[cell + H_REV] += s * this.ex[k]);
      const y = (state[cell + H_REV + 1] += s * this.ey[k]);
      const rate = s > TINY_FIELD ? s / this.dt : 0;
      const hCoupling = Math.min(tauCoupling * rate, this.chi[k] * this.fChi.value);
      const couplingRate =
        tauCoupling > 0 ? Math.min(rate, (this.chi[k] * this.fChi.value) / tauCoupling) : 0;
      // The friction field h − g, along the motion: κ, except where the published rule moves a resting cell.
      const friction = this.published
        ? (hx - state[cell + G]) * this.ex[k] + (hy - state[cell + G + 1]) * this.ey[k]
        : kappa;
      hysteresis += alpha * (friction * rate + hCoupling * (rate - couplingRate));
      coupling += alpha * hCoupling * couplingRate;
      eddy += alpha * tauEddy * rate * rate;
      numerical += alpha * s * rate;
      stored += alpha * (x * x + y * y);
    }
    balance.hysteresis = hysteresis / MU0;
    balance.coupling = coupling / MU0;
    balance.eddy = eddy / MU0;
    balance.numerical = numerical / (2 * MU0);
    balance.stored = stored / (2 * MU0);
  }

  /** μ0·h_rev and μ0·g of cell `k`, in T. */
  cellState(state: Float64Array, at: number, k: number): { hRev: [number, number]; g: [number, number] } {
    const cell = at + 1 + CELL_STATE * k;
    return {
      hRev: [state[cell + H_REV], state[cell + H_REV + 1]],
      g: [state[cell + G], state[cell + G + 1]],
    };
  }

  /** Finds β = |w·b(β) + (1 − w)·h| by Newton's method, falling back on a bracket of the root. */
  private solveBeta(state: Float64Array, at: number, hx: number, hy: number): void {
    const w = this.chain.scalingWeight;
    const size = Math.abs(hx) + Math.abs(hy);
    let beta = state[at];
    let low = -1;
    let high = Infinity;
    for (let iteration = 0; iteration < MAX_BETA_ITERATIONS; iteration++) {
      this.fKappa.moveTo(beta);
      this.fChi.moveTo(beta);
      this.moveCells(state, at);
      if (this.published)
        this.relaxRestingCells(state, at, hx, hy, this.holdBranches || iteration >= HOLD_AFTER);
      const cx = w * this.bx + (1 - w) * hx;
      const cy = w * this.by + (1 - w) * hy;
      const norm = Math.sqrt(cx * cx + cy * cy) + TINY_FIELD;
      const gap = norm - beta;
      if (!(Math.min(Math.abs(gap), high - low) > BETA_TOLERANCE * (norm + size) + TINY_FIELD)) break;
      if (this.published && iteration === HOLD_AFTER) {
        low = -1;
        high = Infinity;
      }
      if (gap > 0) low = beta;
      else high = beta;
      const newton = beta + gap / (1 - (w * (cx * this.vx + cy * this.vy)) / norm);
      if (newton > low && newton < high && newton >= 0) beta = newton;
      else beta = high === Infinity ? beta + 2 * gap : (Math.max(low, 0) + high) / 2;
    }
    state[at] = beta;
  }

  /** Moves every cell for the scalings in hand, and sums b and v. */
  private moveCells(state: Float64Array, at: number): void {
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

  /**
   * The two rules differ only for the cells that `moveCells` left at rest. Under the published one, h_rev of such
   * a cell still relaxes towards g: the previous g if h is within κ of it, else h − κ·u, which lies behind h_rev.
   */
  private relaxRestingCells(state: Float64Array, at: number, hx: number, hy: number, hold: boolean): void {
    const { alpha, chi, slow, fast, r, ux, uy, s, slope, ex, ey, fKappa, fChi } = this;
    for (let k = 0, cell = at + 1; k < this.count; k++, cell += CELL_STATE) {
      const kappa = this.kappa[k] * fKappa.value;
      const resting = r[k] <= kappa;
      if (!hold)
        state[cell + STUCK] = Number(
          resting && Math.hypot(hx - state[cell + G], hy - state[cell + G + 1]) <= kappa,
        );
      ex[k] = ux[k];
      ey[k] = uy[k];
      const stuck = state[cell + STUCK] === 1;
      if (!resting && !stuck) continue;
      if (!resting) this.undoMove(k);

      const gapX = stuck ? state[cell + G] - state[cell + H_REV] : (r[k] - kappa) * ux[k];
      const gapY = stuck ? state[cell + G + 1] - state[cell + H_REV + 1] : (r[k] - kappa) * uy[k];
      const gap = Math.hypot(gapX, gapY) + TINY_FIELD;
      const saturated = fast[k] * (gap - chi[k] * fChi.value) > slow[k] * gap;
      ex[k] = gapX / gap;
      ey[k] = gapY / gap;
      s[k] = saturated ? fast[k] * (gap - chi[k] * fChi.value) : slow[k] * gap;
      slope[k] = stuck ? 0 : saturated ? fast[k] : slow[k];
      this.bx += alpha[k] * s[k] * ex[k];
      this.by += alpha[k] * s[k] * ey[k];
      const byKappa = alpha[k] * slope[k] * this.kappa[k] * fKappa.slope;
      const byChi = saturated ? alpha[k] * fast[k] * chi[k] * fChi.slope : 0;
      this.vx -= byKappa * ux[k] + byChi * ex[k];
      this.vy -= byKappa * uy[k] + byChi * ey[k];
    }
  }

  /** Takes a cell that is held stuck out of the sums of `moveCells`. */
  private undoMove(k: number): void {
    const saturated = this.slope[k] !== this.slow[k];
    const hardening = this.kappa[k] * this.fKappa.slope + (saturated ? this.chi[k] * this.fChi.slope : 0);
    this.bx -= this.alpha[k] * this.s[k] * this.ux[k];
    this.by -= this.alpha[k] * this.s[k] * this.uy[k];
    this.vx += this.alpha[k] * this.slope[k] * hardening * this.ux[k];
    this.vy += this.alpha[k] * this.slope[k] * hardening * this.uy[k];
  }

  /** J0 = Σ α·[(s/r)·I + (s' − s/r)·u⊗u]. */
  private frozenTangent(response: Response): void {
    let xx = 0;
    let xy = 0;
    let yy = 0;
    for (let k = 0; k < this.count; k++) {
      if (this.slope[k] === 0) continue;
      const ux = this.ux[k];
      const uy = this.uy[k];
      // Only the published rule can move a cell against u.
      const forward = this.ex[k] * ux + this.ey[k] * uy >= 0;
      const across = (this.alpha[k] * (forward ? this.s[k] : -this.s[k])) / this.r[k];
      const along = this.alpha[k] * this.slope[k] - across;
      xx += across + along * ux * ux;
      xy += along * ux * uy;
      yy += across + along * uy * uy;
    }
    response.jxx = xx;
    response.jxy = response.jyx = xy;
    response.jyy = yy;
  }

  /** J = J0 + v⊗∂β/∂h, where ∂β/∂h = (w·n·J0 + (1 − w)·n)/(1 − w·n·v) and n is the direction that β measures. */
  private addScalingTangent(hx: number, hy: number, response: Response): void {
    const w = this.chain.scalingWeight;
    const cx = w * this.bx + (1 - w) * hx;
    const cy = w * this.by + (1 - w) * hy;
    const norm = Math.sqrt(cx * cx + cy * cy) + TINY_FIELD;
    const nx = cx / norm;
    const ny = cy / norm;
    const gain = 1 / (1 - w * (nx * this.vx + ny * this.vy));
    const betaX = gain * (w * (nx * response.jxx + ny * response.jyx) + (1 - w) * nx);
    const betaY = gain * (w * (nx * response.jxy + ny * response.jyy) + (1 - w) * ny);
    response.jxx += this.vx * betaX;
    response.jxy += this.vx * betaY;
    response.jyx += this.vy * betaX;
    response.jyy += this.vy * betaY;
  }
}
