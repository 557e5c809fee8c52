// Built to dist/sweepWorker.js: a worker thread of a local sweep, and the program of a Slurm task.
import { isMainThread } from 'node:worker_threads';
import type { Outcome } from '../../io/sweep/journal.js';
import type { SweepPoint } from '../../io/sweep/sweepResult.js';
import { runTask } from './slurm/task.js';
import { solvePoint } from './solvePoint.js';

export default async function solveBatch(points: SweepPoint[]): Promise<Outcome[]> {
  const { workerData: job } = (await import('tinypool')).Tinypool;
  const outcomes = [];
  for (const point of points) outcomes.push(await solvePoint(job, point));
  return outcomes;
}

if (isMainThread) process.exitCode = (await runTask(process.argv[2], Number(process.argv[3]))) ? 0 : 1;
