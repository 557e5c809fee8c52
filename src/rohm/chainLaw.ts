import { MU0 } from '../common/physics.js';
import { CELL_STATE, CellMotion, G, H_REV, relaxationShares, STUCK, TINY_FIELD } from './cellMotion.js';
import type { Chain } from './chain.js';
import type { PointLaw, Response, StepBalance, Tangent } from './pointLaw.js';
import { relaxRestingCells } from './publishedRule.js';

const BETA_TOLERANCE = 1e-14;
const MAX_BETA_ITERATIONS = 200;
/** If β is not found by then, it sits on a jump of the published rule. */
const HOLD_AFTER = 8;

/** The ROHM law of a chain, one backward-Euler step at a time. The plain twin of assembly/evaluate.ts and commit.ts. */
export class ChainLaw implements PointLaw {
  readonly stateSize: number;
  holdBranches: boolean = false;

  private readonly cells: CellMotion;
  private readonly published: boolean;
  private dt: number = Infinity;

  constructor(
    private readonly chain: Chain,
    private readonly tangent: Tangent = 'exact',
  ) {
    this.cells = new CellMotion(chain);
    this.stateSize = 1 + CELL_STATE * chain.cells.length;
    this.published = chain.update === 'published';
  }

  setTimeStep(dt: number): void {
    const { cells } = this;
    if (dt === this.dt) return;
    this.dt = dt;
    this.chain.cells.forEach((cell, k) => {
      [cells.slow[k], cells.fast[k]] = relaxationShares(cell.tauEddy, cell.tauCoupling, dt);
    });
  }

  evaluate(state: Float64Array, at: number, hx: number, hy: number, response: Response): void {
    const { cells } = this;
    cells.aim(state, at, hx, hy);
    this.solveBeta(state, at, hx, hy);
    response.mx = cells.bx - hx;
    response.my = cells.by - hy;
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
    const { cells } = this;
    this.evaluate(state, at, hx, hy, response);
    let hysteresis = 0;
    let coupling = 0;
    let eddy = 0;
    let numerical = 0;
    let stored = 0;
    for (let k = 0, cell = at + 1; k < cells.count; k++, cell += CELL_STATE) {
      const { tauEddy, tauCoupling } = this.chain.cells[k];
      const alpha = cells.alpha[k];
      const kappa = cells.kappa[k] * cells.fKappa.value;
      if (!this.published && cells.r[k] <= kappa) {
        state[cell + G] = state[cell + H_REV];
        state[cell + G + 1] = state[cell + H_REV + 1];
      } else if (state[cell + STUCK] === 0) {
        state[cell + G] = hx - kappa * cells.ux[k];
        state[cell + G + 1] = hy - kappa * cells.uy[k];
      }
      const s = cells.s[k];
      const x = (state[cell + H_REV] += s * cells.ex[k]);
      const y = (state[cell + H_REV + 1] += s * cells.ey[k]);
      const rate = s > TINY_FIELD ? s / this.dt : 0;
      const hCoupling = Math.min(tauCoupling * rate, cells.chi[k] * cells.fChi.value);
      const couplingRate =
        tauCoupling > 0 ? Math.min(rate, (cells.chi[k] * cells.fChi.value) / tauCoupling) : 0;
      // The friction field h − g, along the motion: κ, except where the published rule moves a resting cell.
      const friction = this.published
        ? (hx - state[cell + G]) * cells.ex[k] + (hy - state[cell + G + 1]) * cells.ey[k]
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
    const { cells } = this;
    const w = this.chain.scalingWeight;
    const size = Math.abs(hx) + Math.abs(hy);
    let beta = state[at];
    let low = -1;
    let high = Infinity;
    for (let iteration = 0; iteration < MAX_BETA_ITERATIONS; iteration++) {
      cells.fKappa.moveTo(beta);
      cells.fChi.moveTo(beta);
      cells.move(state, at);
      if (this.published)
        relaxRestingCells(cells, state, at, hx, hy, this.holdBranches || iteration >= HOLD_AFTER);
      const cx = w * cells.bx + (1 - w) * hx;
      const cy = w * cells.by + (1 - w) * hy;
      const norm = Math.sqrt(cx * cx + cy * cy) + TINY_FIELD;
      const gap = norm - beta;
      if (!(Math.min(Math.abs(gap), high - low) > BETA_TOLERANCE * (norm + size) + TINY_FIELD)) break;
      if (this.published && iteration === HOLD_AFTER) {
        low = -1;
        high = Infinity;
      }
      if (gap > 0) low = beta;
      else high = beta;
      const newton = beta + gap / (1 - (w * (cx * cells.vx + cy * cells.vy)) / norm);
      if (newton > low && newton < high && newton >= 0) beta = newton;
      else beta = high === Infinity ? beta + 2 * gap : (Math.max(low, 0) + high) / 2;
    }
    state[at] = beta;
  }

  /** J0 = Σ α·[(s/r)·I + (s' − s/r)·u⊗u]. */
  private frozenTangent(response: Response): void {
    const { cells } = this;
    let xx = 0;
    let xy = 0;
    let yy = 0;
    for (let k = 0; k < cells.count; k++) {
      if (cells.slope[k] === 0) continue;
      const ux = cells.ux[k];
      const uy = cells.uy[k];
      // Only the published rule can move a cell against u.
      const forward = cells.ex[k] * ux + cells.ey[k] * uy >= 0;
      const across = (cells.alpha[k] * (forward ? cells.s[k] : -cells.s[k])) / cells.r[k];
      const along = cells.alpha[k] * cells.slope[k] - across;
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
    const { cells } = this;
    const w = this.chain.scalingWeight;
    const cx = w * cells.bx + (1 - w) * hx;
    const cy = w * cells.by + (1 - w) * hy;
    const norm = Math.sqrt(cx * cx + cy * cy) + TINY_FIELD;
    const nx = cx / norm;
    const ny = cy / norm;
    const gain = 1 / (1 - w * (nx * cells.vx + ny * cells.vy));
    const betaX = gain * (w * (nx * response.jxx + ny * response.jyx) + (1 - w) * nx);
    const betaY = gain * (w * (nx * response.jxy + ny * response.jyy) + (1 - w) * ny);
    response.jxx += cells.vx * betaX;
    response.jxy += cells.vx * betaY;
    response.jyx += cells.vy * betaX;
    response.jyy += cells.vy * betaY;
  }
}
