import { ConvergenceError } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import { addLosses, type Vec2 } from '../common/physics.js';
import { INITIAL_RAMP_STEPS } from '../rohm/pointLaw.js';
import type { Discretization } from './discretization.js';
import { type Integrals, noIntegrals } from './elements/elementLaw.js';
import type { SolverOptions } from './model.js';
import { Predictor } from './predictor.js';
import { StepProblem } from './stepProblem.js';
import type { Stopwatch } from './stopwatch.js';

const DEFAULT_TOLERANCE = 1e-6;
const DEFAULT_MAX_ITERATIONS = 40;
/** A step is cut to no less than 2 to the minus this of its length. */
const MAX_CUT_DEPTH = 12;
/** The field's change in this many steps counts as its scale. For a sine of 100 steps, that is its amplitude. */
const STEPS_PER_SCALE = 16;

/** Backward Euler in time: predicts, solves and commits each step, and cuts those that do not converge. */
export class TimeStepper {
  readonly problem: StepProblem;
  readonly predictor: Predictor;
  /** The largest change of the applied field in one step so far, T. */
  largestChange: number = 0;
  /** Those integrals of the latest solution that are not rates. */
  atRest: Pick<Integrals, 'mx' | 'my' | 'stored'> = { mx: 0, my: 0, stored: 0 };
  private readonly tolerance: number;
  private readonly maxIterations: number;

  /** `fieldScale` is the run's highest applied field, T. */
  constructor(
    private readonly discretization: Discretization,
    private readonly options: SolverOptions & { fieldScale: number },
    stopwatch: Stopwatch,
  ) {
    this.problem = new StepProblem(discretization, stopwatch);
    this.predictor = new Predictor(discretization.space);
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.maxIterations = options.maxIterations ?? DEFAULT_MAX_ITERATIONS;
  }

  /** Moves the field to `applied` with all eddy and coupling currents died out, and calls that time `t`. */
  ramp(t: number, applied: Vec2): Integrals {
    const [x, y] = this.predictor.latest.applied;
    // With no way to go, the currents of an adopted state keep flowing.
    if (x !== applied[0] || y !== applied[1]) {
      const path = (share: number): Vec2 => [
        (1 - share) * x + share * applied[0],
        (1 - share) * y + share * applied[1],
      ];
      this.predictor.restart(0);
      for (let step = 1; step <= INITIAL_RAMP_STEPS; step++)
        this.step(step / INITIAL_RAMP_STEPS, path, true, 0);
    }
    this.predictor.restart(t);
    return { ...noIntegrals(), ...this.atRest };
  }

  /** The powers are means over the step, so that they add up to the energy also where it was cut. */
  advance(t: number, field: (t: number) => Vec2): Integrals {
    const [before, after] = [this.predictor.latest.applied, field(t)];
    this.largestChange = Math.max(this.largestChange, Math.hypot(after[0] - before[0], after[1] - before[1]));
    return this.step(t, field, false, 0);
  }

  private step(t: number, field: (t: number) => Vec2, quasiStatic: boolean, depth: number): Integrals {
    const { problem, predictor } = this;
    const from = predictor.latest.t;
    const applied = field(t);
    predictor.predict(problem.phi, t, applied);
    if (
      problem.solve(
        applied,
        quasiStatic ? Infinity : t - from,
        this.accuracy(applied, quasiStatic),
        this.maxIterations,
      )
    ) {
      predictor.remember(t, applied, problem.phi);
      const integrals = problem.commit();
      this.atRest = { mx: integrals.mx, my: integrals.my, stored: integrals.stored };
      return integrals;
    }

    const middle = (from + t) / 2;
    if (depth === MAX_CUT_DEPTH || !(from < middle && middle < t)) {
      const when = quasiStatic ? 'while the initial field is applied' : `at t = ${formatNumber(t, 8)} s`;
      throw new ConvergenceError(
        `Newton's method does not converge ${when}, even with the step cut to 1/${2 ** depth} of its length. ` +
          'Raise solver.maxIterations or solver.tolerance, or smooth the scalings of the material.',
      );
    }
    problem.counts.cuts++;
    // What the failed attempt left would only mislead the next one.
    this.discretization.laws.forEach(({ elements }) =>
      [elements.trials, elements.slopes].forEach(({ values }) => values.fill(0)),
    );
    const first = this.step(middle, field, quasiStatic, depth + 1);
    const second = this.step(t, field, quasiStatic, depth + 1);
    const mean = {
      ...second,
      hysteresis: 0,
      coupling: 0,
      eddy: 0,
      numerical: (first.numerical + second.numerical) / 2,
    };
    addLosses(mean, first, 1 / 2);
    addLosses(mean, second, 1 / 2);
    return mean;
  }

  /**
   * The field error to allow, T. Losses follow from the change of the field in a step, so with short steps, or a
   * ripple on a large field, that change sets the scale and not the field itself.
   */
  private accuracy(applied: Vec2, quasiStatic: boolean): number {
    const size = Math.max(this.options.fieldScale, Math.hypot(...applied), this.largestChange);
    // The first step's loss depends on the initial state, whose steps' size is not known yet.
    const scale = quasiStatic ? size / 1000 : Math.min(size, STEPS_PER_SCALE * this.largestChange);
    return this.tolerance * Math.max(scale, size / 1e4, 1e-9);
  }
}
