import type { Losses, Vec2 } from '../../common/physics.js';
import type { Boundary } from '../../fem/model.js';
import type { SolverStatistics } from '../../fem/stepper.js';
import type { Fingerprint } from '../checkpoint/fingerprint.js';
import type { CaseRecord } from './caseRecord.js';

/** Dissipated energy by mechanism, and its sum, J/m. */
export interface Energy extends Losses {
  total: number;
}

/** The loss of one whole period of the applied field. */
export interface CycleLoss extends Energy {
  /** s. */
  from: number;
  /** s. */
  to: number;
  /** As `Summary.losses.timeStepError`, for this cycle. */
  timeStepError: number | null;
}

/** `running` stays behind when a run is killed. `interrupted` is a stop on request. */
export type RunStatus = 'running' | 'complete' | 'interrupted' | 'failed';

/** What summary.json holds. Sums cover what is meshed: see `symmetry`. */
export interface Summary {
  formatVersion: 1;
  /** The version of rohm-fem that wrote it. */
  version: string;
  status: RunStatus;
  /** Why a run failed. */
  error?: string;
  /** `strand` is mesh-free. */
  kind: 'mesh' | 'strand';
  warnings: string[];
  losses: {
    /** Of all the steps done. */
    energy: Energy;
    /** The dissipation of the time stepping itself over the loss, a fraction. Null where nothing is lost. */
    timeStepError: number | null;
    /** Each whole period; none if the field has no period. */
    cycles: CycleLoss[];
  };
  /** Only for a half or a quarter model. */
  symmetry?: {
    /** How many copies of the mesh make the whole cross section. */
    copies: number;
    note: string;
    /** The sums for the whole cross section: m², J/m. */
    whole: { rohmArea: number; energy: Energy; lastCycle?: Energy };
  };
  /** The area of the ROHM regions, m². */
  rohmArea: number;
  /** The largest |μ0·m| of the run, T. */
  peakMagnetization: number;
  /** The position of each probe, in the order of the columns b1, b2, …, m. */
  probes: Vec2[];
  time: {
    /** s. */
    start: number;
    /** As planned, s. */
    end: number;
    /** As planned. */
    steps: number;
    stepsDone: number;
    /** Of the applied field, if it has one, s. */
    period?: number;
  };
  mesh?: { nodes: number; triangles: number; boundary: Boundary };
  solver: SolverStatistics;
  /** Wall time, all parts of a resumed run together, s. */
  seconds: number;
  /** The peak resident memory of the process, bytes. */
  peakMemory: number;
  /** With its units, files and materials resolved: SI, fields in T, angles in degrees. */
  case: CaseRecord;
  /** Only in a result folder: what a resumed run must share with this one. */
  fingerprint?: Fingerprint;
}

export function withTotal({ hysteresis, coupling, eddy }: Losses, factor: number = 1): Energy {
  return {
    hysteresis: factor * hysteresis,
    coupling: factor * coupling,
    eddy: factor * eddy,
    total: factor * (hysteresis + coupling + eddy),
  };
}
