import type { Losses } from '../../common/physics.js';

export interface SweepPoint {
  /** μ0·h_app, T. */
  amplitude: number;
  /** Hz. */
  frequency: number;
}

export interface FinishedPoint extends SweepPoint {
  /** Dissipated in the last period, J/m. */
  loss: Losses;
  /** The estimated share of the loss that the time stepping misses, a fraction. */
  timeStepError: number;
  /** The largest |μ0·m| of the last period, T. */
  peakMagnetization: number;
}

export interface FailedPoint extends SweepPoint {
  cause: string;
  /** The log of its Slurm task, if it ran as one. */
  log?: string;
}

/** Where a sweep stands. Each pair of an amplitude and a frequency is in one of the three lists. */
export interface SweepResult {
  /** T, in the case's order. */
  amplitudes: number[];
  /** Hz, in the case's order. */
  frequencies: number[];
  /** By amplitude, then by frequency. */
  points: FinishedPoint[];
  failed: FailedPoint[];
  /** Not run yet: queued in Slurm, or left by an interrupted sweep. */
  pending: SweepPoint[];
  /** Each kind once, with the points that it is about. */
  warnings: string[];
}

/** What sweep.json holds. */
export interface StoredSweep extends SweepResult {
  formatVersion: 1;
  /** `strand` is mesh-free. */
  kind: 'strand' | 'mesh';
  /** The case file as the user named it. */
  caseFile?: string;
}
