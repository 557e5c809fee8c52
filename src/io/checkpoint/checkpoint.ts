import type { SavedState } from '../../fem/stepper.js';
import type { Fingerprint } from './fingerprint.js';

/** How much of a growing file belongs to a checkpoint. */
export interface FileMark {
  bytes: number;
  /** CRC-32 of those bytes. */
  checksum: number;
}

/** All that a run needs to go on from one of its rows. */
export interface Checkpoint {
  /** The number of steps done. */
  row: number;
  /** Wall time up to here, s. */
  seconds: number;
  /** Warnings that a resumed run could not find again. */
  notes: string[];
  fingerprint: Fingerprint;
  /** By file name. */
  files: Record<string, FileMark>;
  solver: SavedState;
  tally: SavedState;
}
