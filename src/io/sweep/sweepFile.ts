import { join } from 'node:path';
import type { StoredSweep } from './sweepResult.js';
import { readVersionedJson } from './versionedJson.js';

export const SWEEP_FILE: string = 'sweep.json';

/** Reads DIR/sweep.json. */
export function readSweep(folder: string): StoredSweep {
  return readVersionedJson<StoredSweep>(join(folder, SWEEP_FILE), ['amplitudes', 'frequencies', 'points']);
}
