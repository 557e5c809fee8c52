import type { Losses, Vec2 } from '../common/physics.js';

/** The state of a cross section at one time. Sums are over the ROHM regions that are meshed. */
export interface Sample {
  /** s. */
  t: number;
  /** μ0·h_app, T. */
  applied: Vec2;
  /** The area mean of μ0·m, T. */
  m: Vec2;
  /** The mean over the step that ends at `t`, W/m. */
  power: Losses;
  /** What the time stepping itself dissipated, W/m. Its share of the loss estimates the time-step error. */
  numericalPower: number;
  /** Σ α·μ0·|h_rev|²/2, J/m. */
  storedEnergy: number;
  /** Flux density at each probe, T. */
  probes: Vec2[];
  /** Newton iterations of this step, its cuts included. */
  iterations: number;
  /** How often this step was halved. */
  cuts: number;
}

/** Totals since the start of the run. */
export interface SolverStatistics {
  unknowns: number;
  rohmElements: number;
  threads: number;
  newtonIterations: number;
  krylovIterations: number;
  factorizations: number;
  cuts: number;
  /** Wall time by task, s. */
  seconds: Record<string, number>;
}

/** A history, as plain numbers. Restored to the same problem with the same threads, it continues to the bit. */
export type SavedState = Record<string, Float64Array>;

/** What a run needs of a solver: the finite-element one, or the round strand. */
export interface Stepper {
  /** The area of the ROHM regions, m². */
  readonly rohmArea: number;
  readonly statistics: SolverStatistics;
  /**
   * Begins a run at time `t`. The field moves to `applied` quasi-statically, from zero or from that of an adopted
   * state; what that dissipates is not counted.
   */
  start(t: number, applied: Vec2): Sample;
  /** Steps to time `t`. Throws a `ConvergenceError` if that fails; the solver is then of no further use. */
  advance(t: number, field: (t: number) => Vec2): Sample;
  /** The flux density now, in T, at points in metres. Throws an `InputError` for a point outside the mesh. */
  fluxDensityAt(points: readonly Vec2[]): Vec2[];
  /** Views into the solver's memory, valid until the next step. */
  saveState(): SavedState;
  /** Continues the run that saved this state; `advance` comes next. */
  restoreState(state: SavedState): void;
  /** Takes over only the magnetic history of a saved state, and returns its applied field; `start` comes next. */
  adoptState(state: SavedState): Vec2;
  /** Frees threads and memory. */
  close(): void;
}
