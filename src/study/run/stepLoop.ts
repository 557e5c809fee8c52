import { setImmediate } from 'node:timers/promises';
import type { Sample } from '../../fem/stepper.js';
import type { RunOptions } from './runOptions.js';
import type { Transient } from './transient.js';

/** The steps hold the event loop for about this long, so that signals and timers get their turn. */
const SLICE_MS = 50;

/** Steps until the run is done or `signal` aborts. `onPause` comes before each turn of the event loop. */
export async function stepLoop(
  run: Transient,
  { signal, onProgress }: RunOptions,
  onStep: (sample: Sample, row: number) => void,
  onPause?: () => void,
): Promise<void> {
  const { steps } = run.plan.grid;
  let pauseAt = performance.now() + SLICE_MS;
  while (!run.done && !signal?.aborted) {
    const sample = run.step();
    onStep(sample, run.row);
    onProgress?.({ step: run.row, steps, sample });
    if (performance.now() < pauseAt || run.done) continue;
    onPause?.();
    await setImmediate();
    pauseAt = performance.now() + SLICE_MS;
  }
}

/** A function that passes on those of the given warnings that it has not passed on before. */
export function warningRelay({ onWarning }: RunOptions): (warnings: readonly string[]) => void {
  const told = new Set<string>();
  return (warnings) => {
    for (const warning of warnings) {
      if (!told.has(warning)) onWarning?.(warning);
      told.add(warning);
    }
  };
}
