import { join } from 'node:path';
import { totalLoss } from '../../common/physics.js';
import { writeFileAtomically } from '../atomicFile.js';
import type { FinishedPoint, StoredSweep } from './sweepResult.js';
import { readVersionedJson } from './versionedJson.js';

export const SWEEP_FILE: string = 'sweep.json';
export const SWEEP_TABLE: string = 'sweep.csv';

const COLUMNS: Record<string, (point: FinishedPoint) => number> = {
  amplitude: (point) => point.amplitude,
  frequency: (point) => point.frequency,
  q_hysteresis: (point) => point.loss.hysteresis,
  q_coupling: (point) => point.loss.coupling,
  q_eddy: (point) => point.loss.eddy,
  q_total: (point) => totalLoss(point.loss),
  p_mean: (point) => totalLoss(point.loss) * point.frequency,
  mu0_m_peak: (point) => point.peakMagnetization,
  time_step_error: (point) => point.timeStepError,
};

/** Reads DIR/sweep.json. */
export function readSweep(folder: string): StoredSweep {
  const keys = ['amplitudes', 'frequencies', 'points', 'failed', 'pending', 'warnings'];
  return readVersionedJson<StoredSweep>(join(folder, SWEEP_FILE), keys);
}

/** Writes the table of the finished points, and sweep.json. */
export function writeSweep(folder: string, sweep: StoredSweep): void {
  const row = (point: FinishedPoint): string =>
    `${Object.values(COLUMNS).map((value) => Number(value(point).toPrecision(12)))}\n`;
  writeFileAtomically(
    join(folder, SWEEP_TABLE),
    `${Object.keys(COLUMNS)}\n${sweep.points.map(row).join('')}`,
  );
  writeFileAtomically(join(folder, SWEEP_FILE), `${JSON.stringify(sweep)}\n`);
}
