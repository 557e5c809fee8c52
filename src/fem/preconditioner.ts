import type { Cholesky } from '../solver/cholesky.js';
import type { KrylovOutcome } from '../solver/gmres.js';
import type { Discretization } from './discretization.js';
import { addTensorStiffness } from './p1/assembler.js';

/** What one iteration gains with a factor that is as fresh as can be had for long. */
const GOOD_REDUCTION = 0.3;
/** The same where the factor was made for a step that is `OTHER_STEP` times as screening, or as little: a new one surely does better. */
const GOOD_FOR_OWN_STEP = 0.1;
const OTHER_STEP = 1.2;
/** The same where cables screen the field, which no factor of the nodes' matrix knows of. */
const GOOD_WITH_CABLES = 0.6;
/** About what a new factor costs, in iterations. */
const FACTORIZATION_COST = 40;
const SCREENING_CHANGE = 4;

/** The factor of an earlier Jacobian. One serves many steps, since the tangent stays near that of vacuum. */
export class Preconditioner {
  /** Iterations spent beyond those of a good factor, since the last one. Infinite before the first. */
  waste: number = Infinity;
  /** The lowest permeability that the media can have in the step that the factor was made for. */
  madeFor: number = 1;
  private lowestPermeability: number = 1;
  /** The largest scale that `space.weights` puts on a residual. */
  largestScale: number = 1;
  private readonly cholesky: Cholesky;

  constructor(private readonly discretization: Discretization) {
    this.cholesky = discretization.cholesky;
  }

  get isStale(): boolean {
    return this.waste > FACTORIZATION_COST;
  }

  /** A much shorter or longer step changes how the strands screen, which the factor and the norm must follow. */
  setTimeStep(dt: number): void {
    this.lowestPermeability = this.discretization.media.reduce(
      (lowest, { law }) => Math.min(lowest, law?.lowestPermeability(dt) ?? 1),
      1,
    );
    if (this.screeningChange() > SCREENING_CHANGE) this.waste = Infinity;
  }

  apply(target: Float64Array, x: Float64Array): void {
    this.cholesky.solve(target, x);
  }

  /** Counts a solve against the factor. It counts iterations and not time, so that runs are repeatable. */
  observe({ iterations, reduction }: KrylovOutcome, goal: number): void {
    const ofNodes = this.screeningChange() > OTHER_STEP ? GOOD_FOR_OWN_STEP : GOOD_REDUCTION;
    const needed = Math.ceil(
      Math.log(reduction) / Math.log(this.discretization.cables ? GOOD_WITH_CABLES : ofNodes),
    );
    this.waste =
      reduction > Math.max(goal, 0.1)
        ? Infinity
        : Math.max(0, this.waste + iterations - Math.min(needed, iterations + 1));
  }

  /** Takes the symmetric part of the last evaluation's tangent. */
  freezeTangent(): void {
    const { laws, space } = this.discretization;
    laws.forEach(({ elements: { slopes, frozenSlopes, pairs } }) => {
      frozenSlopes.view(slopes.inSingles);
      space.workspace.inSlices(
        'symmetrizeSlopes',
        pairs,
        slopes.address,
        Number(slopes.inSingles),
        frozenSlopes.address,
      );
    });
    this.waste = 0;
    this.madeFor = this.lowestPermeability;
  }

  /** Factorizes the Jacobian with the frozen tangent, and rescales the norm to suit it. False if that fails. */
  factorize(): boolean {
    const { space, matrix, laws } = this.discretization;
    const { workspace } = space;
    return workspace.borrow(() => {
      const values = workspace.doubles(matrix.values.length, matrix.values.length);
      values.set(matrix.values);
      laws.forEach(({ elements }) =>
        addTensorStiffness({ ...matrix, values }, elements, elements.frozenSlopes),
      );

      // A residual is a flux. Divided by the permeability around its node, it measures the error of h, which is
      // what the losses depend on: inside a strand that screens the field, a small flux hides a large error.
      // Iron gets no discount for that, since a flux that it fails to balance comes out into the air.
      const diagonals = [
        matrix.rowStart.byteOffset,
        values.byteOffset,
        matrix.unitDiagonal.byteOffset,
      ] as const;
      this.largestScale = Math.sqrt(
        workspace.kernels.weighRows(space.size, ...diagonals, space.weights.byteOffset),
      );
      return this.cholesky.factorize(values);
    });
  }

  private screeningChange(): number {
    return Math.max(this.lowestPermeability / this.madeFor, this.madeFor / this.lowestPermeability);
  }
}
