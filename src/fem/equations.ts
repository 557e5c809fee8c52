import { ConvergenceError } from '../common/errors.js';
import type { Vec2 } from '../common/physics.js';
import type { Stopwatch } from '../common/stopwatch.js';
import { type NewtonProblem, solveNewton } from '../solver/newton.js';
import type { Discretization } from './discretization.js';
import { tangentInductances } from './magnet/inductances.js';
import type { ElementLaw, Evaluation } from './media/elementLaw.js';
import { hasStrands } from './media/medium.js';
import { type Amplitudes, appliedField } from './pattern.js';
import { Preconditioner } from './preconditioner.js';

/** The linear residual that a relaxed iteration leaves, relative. */
const RELAXED_FORCING = 0.1;
/** Iron that is this far off its curve has moved to another slope, and needs a new factor, T. */
const FAR_OFF_CURVE = 1;
/** A step that has not converged by then is chasing the jumps of the published rule, if it uses that rule. */
const HOLD_AFTER = 3;
const ROUND_OFF = 16 * Number.EPSILON;
/** The spacing of singles, relative. */
const SINGLE_ROUND_OFF = 2 ** -23;
/** The error allowed must be this many times that of the field, or as many as the strands screen it. */
const SINGLE_MARGIN = 8;
/** And the sources must move this many times as far, or cells on the point of slipping would follow the noise. */
const SINGLE_STEP = 1000;
/** Below this, in T, the squares of fields leave the range of singles. */
const LEAST_SINGLE_FIELD = 1e-6;
/** A stage that needs more evaluations than this may be held up by that round-off. */
const MOST_SINGLE_EVALUATIONS = 5;
/** Where the error allowed is this share of the sources' move, a guess is near enough to be worth a fine evaluation. */
const NEAR_GUESS = 5e-4;

interface Counts {
  newtonIterations: number;
  krylovIterations: number;
  factorizations: number;
}

/** The equations of one stage: ∫ (b − h_s)·grad N = 0, with h = h_s + grad φ and h_s the field of the sources. */
export class PhiEquations implements NewtonProblem {
  /** μ0 times the reaction potential, T·m. */
  readonly phi: Float64Array;
  readonly preconditioner: Preconditioner;
  target: number = 0;
  /** The highest amplitude so far, T. The cells remember it, and with it its round-off. */
  fieldSize: number = 0;
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  /** The laws of iron. */
  private readonly relaxing: ElementLaw[];
  /** The residual that a field error of 1 T in the magnetic regions would leave, m. */
  private readonly residualPerTesla: number;
  private readonly ironPerTesla: number;
  private readonly evaluation: Evaluation;
  private amplitudes: Amplitudes = [];
  /** How far the sources move in this stage, T. */
  private change: number = 0;
  private iteration: number = 0;
  private readonly highestPermeability: number;

  constructor(
    private readonly discretization: Discretization,
    private readonly counts: Counts,
    private readonly stopwatch: Stopwatch,
  ) {
    const { space } = discretization;
    this.phi = space.vector();
    this.residual = space.vector();
    this.direction = space.vector();
    this.relaxing = [...discretization.laws.values()].filter(({ offCurve }) => offCurve !== undefined);
    this.preconditioner = new Preconditioner(discretization);
    const anyStrands = discretization.media.some(hasStrands);
    this.residualPerTesla = residualPerTesla(discretization, anyStrands);
    this.ironPerTesla =
      anyStrands && this.relaxing.length > 0
        ? residualPerTesla(discretization, false)
        : this.residualPerTesla;
    this.highestPermeability = discretization.media.reduce(
      (highest, medium) => Math.max(highest, medium.highestPermeability ?? medium.permeability),
      1,
    );
    this.evaluation = {
      phi: this.phi,
      uniform: [0, 0],
      accuracy: 0,
      rank: 0,
      holdBranches: false,
      relaxed: false,
    };
  }

  /**
   * Solves from the present `phi`, to a field error of about `accuracy` tesla, and leaves the laws' trial state at the
   * solution. If there is none, returns what the user can do. The sources have moved by `change` tesla since the last.
   */
  solve(
    { amplitudes, dt }: { amplitudes: Amplitudes; dt: number },
    change: number,
    accuracy: number,
    maxIterations: number,
  ): string | undefined {
    const { space, laws, patterns, cables } = this.discretization;
    this.amplitudes = amplitudes;
    this.change = change;
    this.fieldSize = Math.max(this.fieldSize, Math.hypot(...amplitudes));
    Object.assign(this.evaluation, {
      uniform: appliedField(patterns, amplitudes),
      accuracy: Math.max(accuracy, ROUND_OFF * this.fieldSize),
      rank: 0,
      startsRough: accuracy <= NEAR_GUESS * change,
      holdBranches: false,
    });
    this.iteration = 0;
    for (const law of laws.values()) {
      law.setTimeStep(dt);
      law.elements.setAmplitudes(amplitudes);
    }
    cables?.begin(amplitudes, dt, this.phi);
    this.preconditioner.setTimeStep(dt);
    let cure = 'Raise solver.maxIterations or solver.tolerance, or smooth the scalings of the material.';
    try {
      const relaxed = this.relax(Math.floor(0.75 * maxIterations));
      const { converged, iterations } = solveNewton(this, maxIterations - relaxed);
      this.counts.newtonIterations += relaxed + iterations;
      if (converged) return undefined;
    } catch (error) {
      // A wild trial field can defeat the law's own solve; a shorter step will not try it.
      if (!(error instanceof ConvergenceError)) throw error;
      space.accumulators.forEach((accumulator) => accumulator.fill(0));
      cure = error.message;
    }
    // What this attempt left would only mislead the next one.
    laws.forEach(({ elements }) =>
      [elements.trials, elements.slopes].forEach(({ values }) => values.fill(0)),
    );
    return cure;
  }

  /** See `tangentInductances`. */
  inductances(): number[] {
    const isMagnetic = this.highestPermeability > 1 || this.discretization.loads.length > 0;
    if (isMagnetic && this.preconditioner.isStale) this.refactorize();
    return tangentInductances(this.discretization, this.direction, this.residual);
  }

  /** Brings iron near its solution by full steps, and returns how many it took. */
  private relax(most: number): number {
    const { evaluation } = this;
    let iterations = 0;
    for (evaluation.relaxed = this.relaxing.length > 0; evaluation.relaxed; iterations++) {
      this.setTarget();
      const norm = this.residualNorm();
      const offCurve = Math.hypot(...this.relaxing.map((law) => law.offCurve ?? 0));
      const isNear = offCurve <= Math.max(this.target, iterations > 0 ? norm / 10 : 0);
      if (isNear || iterations === most || !(norm > 0)) break;
      if (offCurve > FAR_OFF_CURVE * this.ironPerTesla) this.preconditioner.waste = Infinity;
      if (Number.isNaN(this.findDirection(RELAXED_FORCING))) break;
      this.move(1);
    }
    evaluation.relaxed = false;
    this.iteration = 0;
    return iterations;
  }

  evaluate(): number {
    this.setTarget();
    const norm = this.residualNorm();
    // A predicted potential is rarely the answer. If it may be, look again more closely.
    const { rank, startsRough } = this.evaluation;
    return startsRough && rank === 1 && norm <= this.target ? this.residualNorm() : norm;
  }

  private residualNorm(): number {
    const { space, matrix, loads, laws, cables } = this.discretization;
    cables?.expose(this.phi);
    this.evaluation.singleNoise = this.singleNoise();
    this.stopwatch.time('law', () => laws.forEach((law) => law.evaluate(this.evaluation)));
    this.evaluation.rank++;
    cables?.addResidual(this.residual, this.phi);
    space.multiplyAndCollect(this.residual, matrix, this.phi);
    loads.forEach((load, index) => space.addScaled(this.residual, this.amplitudes[index], load));
    return space.norm(this.residual);
  }

  findDirection(forcing: number): number {
    const { cables, gmres } = this.discretization;
    const { preconditioner, stopwatch } = this;
    this.evaluation.holdBranches = ++this.iteration > HOLD_AFTER;
    const isFresh = preconditioner.isStale;
    if (isFresh && !stopwatch.time('factorization', () => this.refactorize())) return NaN;
    const outcome = gmres.solve(
      this.direction,
      this.residual,
      (target, x, source) => stopwatch.time('matrixProducts', () => this.multiply(target, x, source)),
      (target, x) =>
        stopwatch.time('triangularSolves', () =>
          preconditioner.apply(target, cables?.precondition(target, x) ?? x),
        ),
      forcing,
    );
    this.counts.krylovIterations += outcome.iterations;
    preconditioner.observe(outcome, forcing);
    // The tangent of iron changes a thousandfold at the knee, and a direction that is off there does harm.
    if (this.relaxing.length > 0 && !isFresh && outcome.reduction > forcing) {
      preconditioner.waste = Infinity;
      this.iteration--;
      return this.findDirection(forcing);
    }
    return Number.isFinite(outcome.reduction) ? outcome.initial : NaN;
  }

  move(length: number): void {
    this.discretization.space.addScaled(this.phi, -length, this.direction);
  }

  /** target = J·x. If the factor's matrix P takes x to `source`, that is source + (J − P)·x, which spares the air. */
  private multiply(target: Float64Array, x: Float64Array, source?: Float64Array): void {
    const { space, matrix, laws, cables } = this.discretization;
    if (source && this.isFactorTrue()) {
      laws.forEach(({ elements }) => elements.applyTensors(elements.slopes, x, elements.frozenSlopes));
      return space.collect(target, source);
    }
    laws.forEach(({ elements }) => elements.applyTensors(elements.slopes, x));
    cables?.addProduct(target, x);
    space.multiplyAndCollect(target, matrix, x);
  }

  /** Whether the factor's round-off is far below what a direction needs. A stage that it holds up goes on in doubles. */
  private isFactorTrue(): boolean {
    const { laws, cables, cholesky } = this.discretization;
    if (cables || cholesky.isCompact || this.highestPermeability > 1) return false;
    for (const { elements } of laws.values())
      if (!elements.slopes.inSingles || !elements.frozenSlopes.inSingles) return false;
    return laws.size > 0;
  }

  /** See `Evaluation.singleNoise`. */
  private singleNoise(): number | undefined {
    const { accuracy, rank } = this.evaluation;
    if (rank >= MOST_SINGLE_EVALUATIONS) return undefined;
    if (this.fieldSize === 0) return 0;
    const noise = SINGLE_ROUND_OFF * Math.max(this.fieldSize, LEAST_SINGLE_FIELD);
    const willDo =
      noise * Math.max(SINGLE_MARGIN, this.preconditioner.largestScale) < accuracy &&
      noise * SINGLE_STEP < this.change;
    return willDo ? noise : undefined;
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

/** The norm of the nodal charges that a uniform 1 T leaves on the strands, or on the iron. */
function residualPerTesla({ media, laws, loads, matrix, space }: Discretization, ofStrands: boolean): number {
  const sets = [...laws]
    .filter(([medium]) => (media[medium].strands !== undefined) === ofStrands)
    .map(([, { elements }]) => elements);
  const squaredCharges = (axis: Vec2): number =>
    space.workspace.borrow(() => {
      const charges = space.vector();
      for (const elements of sets) elements.scatterUniform(...axis, charges);
      return space.dot(charges, charges);
    });
  let squares = squaredCharges([1, 0]) + squaredCharges([0, 1]);
  for (const charges of laws.size > 0 ? [] : loads) {
    for (let row = 0; row < space.size; row++)
      squares +=
        (charges[row] * Math.min(1, matrix.unitDiagonal[row] / matrix.values[matrix.rowStart[row]])) ** 2;
  }
  // A medium that fills the mesh has no surface; the size of its elements then stands in.
  const sizes = sets.map(({ area, count }) => Math.sqrt(area / count));
  return sizes.reduce((a, b) => Math.max(a, b), Math.sqrt(squares / 2));
}
