export type { SweepResult } from '../../io/sweep/sweepResult.js';
export { collectSweep, sweep, type SweepOptions } from './sweep.js';
