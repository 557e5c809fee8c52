import { ConvergenceError } from '../common/errors.js';
import type { Vec2 } from '../common/physics.js';
import { Gmres } from '../solver/gmres.js';
import { type NewtonProblem, solveNewton } from '../solver/newton.js';
import type { Discretization } from './discretization.js';
import { type Evaluation, type Integrals, noIntegrals } from './elements/elementLaw.js';
import { linearPermeability } from './linearPart.js';
import { Preconditioner } from './preconditioner.js';
import type { Stopwatch } from './stopwatch.js';

const MAX_KRYLOV_ITERATIONS = 12;
/** A step that has not converged by then is chasing the jumps of the published rule, if it uses that rule. */
const HOLD_AFTER = 3;
const ROUND_OFF = 16 * Number.EPSILON;

export interface SolverCounts {
  newtonIterations: number;
  krylovIterations: number;
  factorizations: number;
  cuts: number;
}

/** The equations of one time step: ∫ (b − μ0·h_app)·grad N = 0, with h = h_app + grad φ. */
export class StepProblem implements NewtonProblem {
  /** μ0 times the reaction potential, T·m. */
  readonly phi: Float64Array;
  readonly preconditioner: Preconditioner;
  readonly counts: SolverCounts = { newtonIterations: 0, krylovIterations: 0, factorizations: 0, cuts: 0 };
  target: number = 0;
  /** The highest applied field so far, T. The cells remember it, and with it its round-off. */
  fieldSize: number = 0;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly gmres: Gmres;
  /** The residual that a field error of 1 T in the magnetic regions would leave, m. */
  private readonly residualPerTesla: number;
  private readonly evaluation: Evaluation;
  private iteration: number = 0;
  private readonly highestPermeability: number;

  constructor(
    private readonly discretization: Discretization,
    private readonly stopwatch: Stopwatch,
  ) {
    const { space } = discretization;
    this.phi = space.vector();
    this.residual = space.vector();
    this.direction = space.vector();
    this.gmres = new Gmres(space, MAX_KRYLOV_ITERATIONS);
    this.preconditioner = new Preconditioner(discretization);
    this.residualPerTesla = residualPerTesla(discretization);
    this.highestPermeability = discretization.model.media.reduce(
      (highest, medium) => Math.max(highest, linearPermeability(medium)),
      1,
    );
    this.evaluation = { phi: this.phi, applied: [0, 0], accuracy: 0, rank: 0, holdBranches: false };
  }

  /** Solves a step from the present `phi`, to a field error of about `accuracy` tesla. Nothing is committed. */
  solve(applied: Vec2, dt: number, accuracy: number, maxIterations: number): boolean {
    const { space, laws } = this.discretization;
    this.fieldSize = Math.max(this.fieldSize, Math.hypot(...applied));
    Object.assign(this.evaluation, {
      applied,
      accuracy: Math.max(accuracy, ROUND_OFF * this.fieldSize),
      rank: 0,
      holdBranches: false,
    });
    this.iteration = 0;
    laws.forEach((law) => law.setTimeStep(dt));
    this.preconditioner.setTimeStep(dt);
    try {
      const { converged, iterations } = solveNewton(this, maxIterations);
      this.counts.newtonIterations += iterations;
      return converged;
    } catch (error) {
      // A wild trial field can defeat the inner solve of a block; a shorter step will not try it.
      if (!(error instanceof ConvergenceError)) throw error;
      space.accumulators.forEach((accumulator) => accumulator.fill(0));
      return false;
    }
  }

  /** Makes the solved step history. */
  commit(): Integrals {
    const sum = noIntegrals();
    this.stopwatch.time('law', () => this.discretization.laws.forEach((law) => law.commit(sum)));
    return sum;
  }

  evaluate(): number {
    this.setTarget();
    const norm = this.residualNorm();
    // A predicted potential is rarely the answer. If it may be, look again more closely.
    return this.evaluation.rank === 1 && norm <= this.target ? this.residualNorm() : norm;
  }

  private residualNorm(): number {
    const { space, linear, laws } = this.discretization;
    this.stopwatch.time('law', () => laws.forEach((law) => law.evaluate(this.evaluation)));
    this.evaluation.rank++;
    space.multiplyAndCollect(this.residual, linear.matrix, this.phi);
    linear.sources.forEach((source, axis) =>
      space.addScaled(this.residual, this.evaluation.applied[axis], source),
    );
    return space.norm(this.residual);
  }

  findDirection(forcing: number): number {
    const { space, linear, laws } = this.discretization;
    const { preconditioner, stopwatch } = this;
    this.evaluation.holdBranches = ++this.iteration > HOLD_AFTER;
    if (preconditioner.isStale && !stopwatch.time('factorization', () => this.refactorize())) return NaN;
    const outcome = this.gmres.solve(
      this.direction,
      this.residual,
      (target, x) =>
        stopwatch.time('matrixProducts', () => {
          laws.forEach(({ elements }) => elements.applyTangent(x));
          space.multiplyAndCollect(target, linear.matrix, x);
        }),
      (target, x) => stopwatch.time('triangularSolves', () => preconditioner.apply(target, x)),
      forcing,
    );
    this.counts.krylovIterations += outcome.iterations;
    preconditioner.observe(outcome, forcing);
    return Number.isFinite(outcome.reduction) ? space.norm(this.residual) : NaN;
  }

  move(length: number): void {
    this.discretization.space.addScaled(this.phi, -length, this.direction);
  }

  private refactorize(): boolean {
    this.counts.factorizations++;
    this.preconditioner.freezeTangent();
    const factorized = this.preconditioner.factorize();
    if (factorized) this.setTarget();
    else this.preconditioner.waste = Infinity;
    return factorized;
  }

  /** What the accuracy asks for, or else what round-off allows. */
  private setTarget(): void {
    const { space } = this.discretization;
    const inStrands = this.preconditioner.largestScale * this.fieldSize * this.residualPerTesla;
    const inPotential = space.norm(this.phi) + this.fieldSize * this.residualPerTesla;
    const noise = ROUND_OFF * (inStrands + Math.max(4, this.highestPermeability / 4) * inPotential);
    this.target = Math.max(this.evaluation.accuracy * this.residualPerTesla, noise);
  }
}

/** The surface charge of the ROHM media or, if there are none, of the linear ones. */
function residualPerTesla({ laws, linear, space }: Discretization): number {
  const { matrix, sources, vacuumDiagonal, surfaceCharge } = linear;
  // A medium that fills the mesh has no surface; the size of its elements then stands in.
  let charge = surfaceCharge;
  laws.forEach(({ elements }) => (charge = Math.max(charge, Math.sqrt(elements.area / elements.count))));
  if (laws.size > 0) return charge;
  let squares = 0;
  for (const source of sources) {
    for (let row = 0; row < space.size; row++) {
      squares += (source[row] * Math.min(1, vacuumDiagonal[row] / matrix.values[matrix.rowStart[row]])) ** 2;
    }
  }
  return Math.sqrt(squares / 2);
}
