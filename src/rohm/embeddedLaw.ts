import { ConvergenceError } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import { TINY_FIELD } from './cellMotion.js';
import type { Chain } from './chain.js';
import { ChainLaw } from './chainLaw.js';
import type { PointLaw, Response, StepBalance, Tangent } from './pointLaw.js';

/** How the strands of a block see its mean field. */
export type Mixing = 'maxwell-garnett' | 'plain';

/** N of h = H − N·m, for the strands of a block. */
export function blockDemagnetization(fillFactor: number, mixing: Mixing): number {
  return mixing === 'plain' ? 0 : (1 - fillFactor) / 2;
}

// The state of a point is the strands' last μ0·m, a start for the next solve, then the chain's own state.
const CHAIN_STATE = 2;
const TOLERANCE = 1e-12;
const NEWTON_ITERATIONS = 30;
const MAX_ITERATIONS = 2000;
/** If there is no root by then, the field sits on a jump of the published rule. */
const HOLD_AFTER = 12;

/**
 * Strands in a field H that they weaken themselves: inside them h = H − N·m, and on average B = H + λ·m.
 * The response and the balance are those of the average, so λ times those of a strand.
 */
export class EmbeddedLaw implements PointLaw {
  readonly stateSize: number;
  holdBranches: boolean = false;
  /** Iterations of the last solve. */
  iterations: number = 0;
  /** μ0·h inside the strands at the last solve, T. */
  innerX: number = NaN;
  innerY: number = NaN;
  private readonly strand: ChainLaw;

  private constructor(
    chain: Chain,
    private readonly demagnetization: number,
    private readonly fillFactor: number,
    tangent: Tangent,
  ) {
    this.strand = new ChainLaw(chain, tangent);
    this.stateSize = CHAIN_STATE + this.strand.stateSize;
  }

  /** One round strand in open space; H is the applied field. */
  static roundStrand(chain: Chain): EmbeddedLaw {
    return new EmbeddedLaw(chain, 1 / 2, 1, 'exact');
  }

  /** A block of round strands as one material; H is its mean field. */
  static block(chain: Chain, fillFactor: number, mixing: Mixing, tangent: Tangent = 'exact'): EmbeddedLaw {
    return new EmbeddedLaw(chain, blockDemagnetization(fillFactor, mixing), fillFactor, tangent);
  }

  setTimeStep(dt: number): void {
    this.strand.setTimeStep(dt);
  }

  evaluate(state: Float64Array, at: number, hx: number, hy: number, response: Response): void {
    this.solveInnerField(state, at, hx, hy, response);
    this.average(response);
  }

  commit(
    state: Float64Array,
    at: number,
    hx: number,
    hy: number,
    response: Response,
    balance: StepBalance,
  ): void {
    this.solveInnerField(state, at, hx, hy, response);
    this.strand.commit(state, at + CHAIN_STATE, this.innerX, this.innerY, response, balance);
    const { fillFactor } = this;
    balance.hysteresis *= fillFactor;
    balance.coupling *= fillFactor;
    balance.eddy *= fillFactor;
    balance.numerical *= fillFactor;
    balance.stored *= fillFactor;
    this.average(response);
  }

  /** Solves h + N·m(h) = H by Newton's method, halving steps that do not lower the residual. */
  private solveInnerField(
    state: Float64Array,
    at: number,
    fieldX: number,
    fieldY: number,
    strand: Response,
  ): void {
    const n = this.demagnetization;
    let hx = fieldX - n * state[at];
    let hy = fieldY - n * state[at + 1];
    let stepX = 0;
    let stepY = 0;
    let best = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.strand.holdBranches = this.holdBranches || iteration > HOLD_AFTER;
      if (iteration === HOLD_AFTER + 1) best = Infinity;
      this.strand.evaluate(state, at + CHAIN_STATE, hx, hy, strand);
      const rx = fieldX - hx - n * strand.mx;
      const ry = fieldY - hy - n * strand.my;
      const residual = Math.sqrt(rx * rx + ry * ry);
      const size = Math.abs(fieldX) + Math.abs(fieldY) + Math.abs(strand.mx) + Math.abs(strand.my);
      // Near h = m = 0 the round-off of cells that cancel each other outlasts the relative tolerance.
      const floor = iteration < NEWTON_ITERATIONS ? TINY_FIELD : 1e-15;
      if (residual <= TOLERANCE * size + floor) {
        this.iterations = iteration;
        this.innerX = hx;
        this.innerY = hy;
        state[at] = strand.mx;
        state[at + 1] = strand.my;
        return;
      }
      if (iteration >= NEWTON_ITERATIONS) {
        // Slow but sure: a damped fixed-point step converges for any law whose slope is bounded and positive.
        stepX = rx / 4;
        stepY = ry / 4;
      } else if (residual >= best) {
        stepX /= 2;
        stepY /= 2;
        hx -= 2 * stepX;
        hy -= 2 * stepY;
      } else {
        best = residual;
        const xx = 1 - n + n * strand.jxx;
        const yy = 1 - n + n * strand.jyy;
        const determinant = xx * yy - n * n * strand.jxy * strand.jyx;
        stepX = (yy * rx - n * strand.jxy * ry) / determinant;
        stepY = (xx * ry - n * strand.jyx * rx) / determinant;
      }
      hx += stepX;
      hy += stepY;
    }
    throw new ConvergenceError(
      `The field inside the strand does not converge at (${formatNumber(fieldX)}, ${formatNumber(fieldY)}) T. ` +
        'A scaling that changes too steeply with b makes the law ambiguous: smooth fKappa and fChi.',
    );
  }

  /** From a strand's response to the mean one: with X = J − I, ∂B/∂H = I + λ·X·(I + N·X)⁻¹. */
  private average(response: Response): void {
    const n = this.demagnetization;
    const xx = response.jxx - 1;
    const yy = response.jyy - 1;
    const determinant = xx * yy - response.jxy * response.jyx;
    const scale = this.fillFactor / (1 + n * (xx + yy) + n * n * determinant);
    response.mx *= this.fillFactor;
    response.my *= this.fillFactor;
    response.jxx = 1 + scale * (xx + n * determinant);
    response.jxy *= scale;
    response.jyx *= scale;
    response.jyy = 1 + scale * (yy + n * determinant);
  }
}
