import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { appendOutcomes } from '../../../io/sweep/journal.js';
import type { Submission } from '../../../io/sweep/pointStore.js';
import { readVersionedJson } from '../../../io/sweep/versionedJson.js';
import { pointName } from '../points.js';
import { solvePoint } from '../solvePoint.js';
import type { SweepJob } from '../sweepJob.js';

/**
 * Solves the points of one task of an array, in the store's folder, and tells whether all of them succeeded.
 * It reads the copy of the case and its mesh that was made at submission, never the user's files.
 */
export async function runTask(attempt: string, task: number): Promise<boolean> {
  const { tasks } = readVersionedJson<Submission>(`${attempt}.json`, ['tasks']);
  const job: SweepJob = deserialize(readFileSync(`${attempt}.case`));
  let succeeded = true;
  for (const point of tasks[task]) {
    console.log(`Solving ${pointName(point)}`);
    const outcome = await solvePoint(job, point);
    appendOutcomes(`${attempt}.${task}.jsonl`, [outcome]);
    if ('cause' in outcome) console.error(`Error: ${outcome.cause}`);
    succeeded &&= 'loss' in outcome;
  }
  return succeeded;
}
