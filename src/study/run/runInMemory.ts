import type { Sample } from '../../fem/stepper.js';
import { seriesColumns, seriesRow } from '../../io/results/series.js';
import type { RunPlan } from './plan.js';
import type { RunOptions, RunResult } from './runOptions.js';
import { stepLoop, warningRelay } from './stepLoop.js';
import { Transient } from './transient.js';

/** Runs a plan, and keeps its series in memory. */
export async function runInMemory(plan: RunPlan, options: RunOptions = {}): Promise<Required<RunResult>> {
  const { steps } = plan.grid;
  const relay = warningRelay(options);
  const run = await Transient.create(plan, options);
  try {
    const names = seriesColumns(plan.case.probes.length);
    const columns = names.map(() => new Float64Array(steps + 1));
    const keep = (sample: Sample, row: number): void => {
      const values = seriesRow(sample);
      for (let column = 0; column < values.length; column++) columns[column][row] = values[column];
    };
    const sample = run.start();
    keep(sample, 0);
    relay(run.warnings);
    options.onProgress?.({ step: 0, steps, sample });
    await stepLoop(run, options, keep);
    if (!run.done) options.signal?.throwIfAborted();
    const summary = run.summary();
    relay(summary.warnings);
    const series = Object.fromEntries(names.map((name, column) => [name, columns[column]]));
    return { summary, strands: run.strands(), series };
  } finally {
    run.close();
  }
}
