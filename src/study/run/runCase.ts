import { InputError } from '../../common/errors.js';
import { type CaseSource, resolveCase } from './caseSource.js';
import { planRun } from './plan.js';
import { runInMemory } from './runInMemory.js';
import type { RunOptions, RunResult } from './runOptions.js';

/** Runs a finite-element or a round-strand case: into the folder `out`, or with no `out` in memory. */
export function runCase(
  source: CaseSource,
  options?: RunOptions & { out?: undefined },
): Promise<Required<RunResult>>;
export function runCase(source: CaseSource, options: RunOptions): Promise<RunResult>;
export async function runCase(source: CaseSource, options: RunOptions = {}): Promise<RunResult> {
  const { out, resume, overwrite, signal } = options;
  if (resume && overwrite) {
    throw new InputError('--resume continues a run, and --overwrite replaces it', {
      cure: 'Give one of them.',
    });
  }
  if (resume && out === undefined) {
    throw new InputError('"resume" needs "out"', { cure: 'Give the folder of the run to continue.' });
  }
  signal?.throwIfAborted();
  const resolved = await resolveCase(source);
  if (out === undefined) return runInMemory(await planRun(resolved), options);
  const { runInFolder } = await import('./runInFolder.js');
  return runInFolder(resolved, out, options);
}
