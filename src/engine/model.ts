import type { Reals } from '../common/arrays.js';
import type { Losses, Vec2 } from '../common/physics.js';
import type { MeshFaults } from '../fem/accuracy/meshWatch.js';
import type { FieldView } from '../fem/fieldView.js';
import type { Piece } from '../fem/pieces.js';
import type { Amplitudes } from '../fem/pattern.js';
import type { MagnetPeak, MagnetReading } from './magnet.js';
import type { CurrentMap } from '../filaments/network/currentMap.js';

/** One backward-Euler solve, of which every scheme is made. */
export interface Stage {
  /** When it ends, s. */
  t: number;
  /** s. With `Infinity` it is quasi-static: eddy and coupling currents have died out. */
  dt: number;
  /** Of the sources at `t`. */
  amplitudes: Amplitudes;
  /** Accepting it moves the history this many times as far, and counts its loss this many times. By default 1. */
  reach?: number;
}

/** A time within the step in hand, which began at the mark and has had two stages. */
export interface Moment {
  amplitudes: Amplitudes;
  /** What is measured there is this blend of the second stage, the first, and the mark. */
  weights: readonly number[];
  /** The share of the step's loss that lies behind it. */
  spent: Losses;
}

/** A state, and how it was reached. Sums are over the ROHM regions that are meshed. */
export interface Measurement {
  /** The area mean of μ0·m, T. */
  m: Vec2;
  /** The mean over the step that ends here, W/m. */
  power: Losses;
  /** What the time stepping itself dissipated, W/m. It closes the energy balance, and is no measure of error. */
  numericalPower: number;
  /** Σ α·μ0·|h_rev|²/2, J/m. */
  storedEnergy: number;
}

/** Why a stage has no solution, and what the user can do about it, in sentences. */
export type StageFailure = string;

/** All that an integrator knows of what it integrates. */
export interface StageSolver {
  /** Those of the accepted state. */
  readonly amplitudes: Amplitudes;
  /** Set if its state follows from the amplitudes alone. */
  readonly hasNoHistory?: boolean;
  /** Finds a trial state from the history. The history stays as it is, so a rejected stage needs no undoing. */
  solveStage(stage: Stage): StageFailure | undefined;
  /** Reports on the trial state. */
  measure(): Measurement;
  /** Makes the trial state history, and reports on it too, since one pass over the cells does both. */
  accept(): Measurement;
  /** Calls the accepted state that of time `t`, counts losses and peaks from there, and reports on it. */
  restart(t: number): Measurement;
  /** Remembers the accepted state, for a step of up to two stages that may be taken back. */
  mark(): void;
  /** Returns to the mark. */
  rewind(): void;
  /** Until the next mark or restart, fields and pieces are those of this moment; with none, of the accepted state. */
  show(moment?: Moment): void;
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
  /** Implicit solves of the time scheme: one for a backward-Euler step, two for one of SDIRK2, kept or not. */
  solves?: number;
  /** Wall time by task, s. */
  seconds: Record<string, number>;
}

/** A history, as plain numbers. Restored to the same problem with the same threads, it continues to the bit. */
export type SavedState = Record<string, Reals>;

/** A body in the field of some sources, with its history: the round strand, its filaments, or a meshed cross section. */
export interface Model extends StageSolver {
  /** The area of the ROHM regions, m². */
  readonly rohmArea: number;
  /** The same object throughout. */
  readonly counts: Omit<SolverStatistics, 'seconds' | 'solves'>;
  readonly seconds: SolverStatistics['seconds'];
  /** What may make its results misleading. */
  readonly warnings: readonly string[];
  /** Of a model with a mesh. */
  readonly fields?: FieldView;
  /** Of a model with circuits or harmonics. `read` is for each row in turn, with its stored energy. */
  readonly magnet?: { read(t: number, storedEnergy: number): MagnetReading; readonly peak?: MagnetPeak };
  /** The flux density now, in T, at points in metres. Throws an `InputError` for a point outside the mesh. */
  fluxDensityAt(points: readonly Vec2[]): Vec2[];
  pieces(): Piece[];
  /** Of a model with a mesh. */
  meshFaults?(): MeshFaults;
  /** Of a model with filaments: a picture of the accepted state. */
  currentMap?(): CurrentMap;
  /** Its memory, valid until the next stage. A blend of histories, with weights that add up to 1, is a history too. */
  readonly histories: readonly Float64Array[];
  /** For each medium of strands, by its index: the area mean of h_rev, x and y of each cell in turn. */
  meanHistories(): Map<number, Float64Array>;
  /** Views into the model's memory, valid until the next stage. */
  saveState(): SavedState;
  /** Continues the run that saved this state. */
  restoreState(state: SavedState): void;
  /** Takes over only the magnetic history of a saved state; `restart` comes next. */
  adoptState(state: SavedState): void;
  /** Frees threads and memory. */
  close(): void;
}

/** What a time scheme reports of a row. */
export interface Advance extends Measurement {
  /** The scheme's estimate of the error of the loss, W/m. None where it has no such estimate. */
  errorPower?: number;
}

/** To take the steps of the last start again: `checked` refines those that have become too long, `blind` none. */
export type Repeat = 'checked' | 'blind';

/** A time scheme. It is made for one `StageSolver` and one `Source`, and knows nothing else of them. */
export interface Integrator {
  /** The stages that it has solved, those that it rejected included. */
  readonly solves: number;
  /** How far it has taken the model, s. That may be past the last row. */
  readonly reached: number;
  /** Starts from the state that the model reports at time `t`. */
  begin(t: number, measured: Measurement, again?: Repeat): void;
  /**
   * Reports on the interval from one row's time to the next. The powers are means over it.
   * Throws a `ConvergenceError`; the model is then of no further use.
   */
  advance(from: number, to: number): Advance;
  /** Only while the next row lies past `reached`. */
  saveState(): SavedState;
  restoreState(state: SavedState): void;
}
