import { ConvergenceError, InputError } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import type { Vec2 } from '../common/physics.js';
import { detectHost } from '../kernels/host.js';
import { cutOffWarning } from './boundary/cutOffBias.js';
import { checkFieldSymmetry } from './boundary/mirrors.js';
import { coarseOutlineWarning } from './coarseOutlines.js';
import { type Discretization, discretize } from './discretization.js';
import type { Integrals } from './elements/elementLaw.js';
import { Totals } from './elements/records.js';
import type { ElementFields, ElementLosses, FieldSolver, Piece } from './fieldSolverTypes.js';
import { FieldView } from './fieldView.js';
import { MixingWatch } from './mixingWatch.js';
import type { Boundary, Model, SolverOptions } from './model.js';
import { ProbeSet } from './probes/probeSet.js';
import { loadHistory, loadProgress, savedPart, saveState } from './savedState.js';
import type { Sample, SavedState, SolverStatistics } from './stepper.js';
import { Stopwatch } from './stopwatch.js';
import { TimeStepper } from './timeStepper.js';

export interface FieldSolverOptions extends SolverOptions {
  /** By default as many as the machine has and the mesh can use. */
  threads?: number;
  /** m. */
  probes: readonly Vec2[];
  /** The run's highest |μ0·h_app|, T. */
  fieldScale: number;
}

/** Checks a model and prepares its solver, which must be closed. Throws an `InputError`. */
export async function createFieldSolver(model: Model, options: FieldSolverOptions): Promise<FieldSolver> {
  const host = await detectHost();
  const stopwatch = new Stopwatch();
  return stopwatch.time('setup', () => {
    const discretization = discretize(model, options, host);
    try {
      return new FiniteElementSolver(discretization, options, stopwatch);
    } catch (error) {
      discretization.space.workspace.close();
      throw error;
    }
  });
}

class FiniteElementSolver implements FieldSolver {
  readonly model: Model;
  readonly neighbours: Int32Array;
  readonly boundary: Boundary;
  readonly copies: number;
  readonly rohmArea: number;
  private readonly stepper: TimeStepper;
  private readonly view: FieldView;
  private readonly mixing: MixingWatch;
  private readonly meshWarnings: string[];
  /** Probe lines ask for the same points at every step. */
  private readonly probeSets: WeakMap<readonly Vec2[], ProbeSet> = new WeakMap();

  constructor(
    private readonly discretization: Discretization,
    private readonly options: FieldSolverOptions,
    private readonly stopwatch: Stopwatch,
  ) {
    const { model, conditions, laws } = discretization;
    this.model = model;
    this.neighbours = discretization.neighbours;
    this.boundary = conditions.type;
    this.copies = 2 ** conditions.mirrors.length;
    this.rohmArea = [...laws.values()].reduce((sum, { elements }) => sum + elements.area, 0);
    this.stepper = new TimeStepper(discretization, options, stopwatch);
    this.view = new FieldView(discretization, this.stepper.predictor);
    this.mixing = new MixingWatch(discretization);
    this.meshWarnings = [cutOffWarning(model, conditions), coarseOutlineWarning(discretization)].filter(
      (warning) => warning !== undefined,
    );
    this.fluxDensityAt(options.probes);
  }

  get warnings(): string[] {
    return [...this.meshWarnings, ...this.mixing.warnings];
  }

  get statistics(): SolverStatistics {
    const { unknowns, laws, space } = this.discretization;
    return {
      unknowns: unknowns.count,
      rohmElements: [...laws.values()].reduce((sum, { elements }) => sum + elements.count, 0),
      threads: space.workspace.parts,
      ...this.stepper.problem.counts,
      seconds: { ...this.stopwatch.seconds },
    };
  }

  start(t: number, applied: Vec2): Sample {
    const sample = this.sample(() => this.stepper.ramp(t, applied));
    this.mixing.observe(false);
    for (const { elements } of this.discretization.laws.values()) {
      elements.totals.values.fill(0);
      if (sample.storedEnergy === 0) continue;
      const { b } = this.view.elementFields(elements.triangles);
      for (let element = 0; element < elements.count; element++) {
        elements.totals.set(element, Totals.peakField, Math.hypot(b[2 * element], b[2 * element + 1]));
      }
    }
    return sample;
  }

  advance(t: number, field: (t: number) => Vec2): Sample {
    const now = this.stepper.predictor.latest.t;
    if (!(t > now)) throw new InputError(`time must run forwards, but ${t} s follows ${now} s`);
    const sample = this.sample(() => this.stepper.advance(t, field));
    this.mixing.observe(true);
    return sample;
  }

  checkSymmetry(applied: Vec2, peak: number): void {
    checkFieldSymmetry(this.discretization.conditions.mirrors, applied, peak);
  }

  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    const probes = this.probeSets.get(points) ?? new ProbeSet(this.discretization, this.view, points);
    this.probeSets.set(points, probes);
    return probes.read(this.view);
  }

  pieces(): Piece[] {
    return this.view.pieces();
  }

  locate(points: ArrayLike<number>): Int32Array {
    return this.view.locate(points);
  }

  elementFields(triangles?: Int32Array): ElementFields {
    return this.view.elementFields(triangles);
  }

  elementLosses(): ElementLosses {
    return this.view.elementLosses();
  }

  potential(): Float64Array {
    return this.view.potential();
  }

  saveState(): SavedState {
    return { ...saveState(this.discretization, this.stepper), mixing: this.mixing.state };
  }

  restoreState(state: SavedState): void {
    loadHistory(this.discretization, this.stepper, state);
    this.stopwatch.time('factorization', () => loadProgress(this.stepper, state));
    this.mixing.state.set(savedPart(state, 'mixing', this.mixing.state.length));
  }

  adoptState(state: SavedState): Vec2 {
    loadHistory(this.discretization, this.stepper, state);
    return this.view.applied;
  }

  close(): void {
    this.discretization.space.workspace.close();
  }

  private sample(move: () => Integrals): Sample {
    const { counts } = this.stepper.problem;
    const before = { ...counts };
    const integrals = this.stopwatch.time('vectors', move);
    const { t, applied } = this.stepper.predictor.latest;
    if (!Object.values(integrals).every(Number.isFinite)) {
      throw new ConvergenceError(
        `The losses at t = ${formatNumber(t, 8)} s are too large to be numbers. Check the units of the field and the time.`,
      );
    }
    const { mx, my, hysteresis, coupling, eddy } = integrals;
    return {
      t,
      applied,
      m: this.rohmArea > 0 ? [mx / this.rohmArea, my / this.rohmArea] : [0, 0],
      power: { hysteresis, coupling, eddy },
      numericalPower: integrals.numerical,
      storedEnergy: integrals.stored,
      probes: this.fluxDensityAt(this.options.probes),
      iterations: counts.newtonIterations - before.newtonIterations,
      cuts: counts.cuts - before.cuts,
    };
  }
}
