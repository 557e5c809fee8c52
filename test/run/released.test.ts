import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  collectSweep,
  compare,
  parseCase,
  readSummary,
  runCase,
  sweep,
  writeReport,
} from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { peak, readColumns, root, worstGap } from '../support/reference.js';

/** A copy of what a release wrote for one case. */
function released(name: string, commit = '2f68ffc') {
  const copy = scratchFolder();
  const folder = join(copy, `release-${commit}`, name);
  cpSync(join(root, `test/fixtures/release-${commit}`, name), folder, { recursive: true });
  cpSync(join(root, 'test/fixtures/meshes'), join(copy, 'meshes'), { recursive: true });
  const input = JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8'));
  return {
    input,
    path: (file: string) => join(folder, file),
    caseWith: (more: object = {}) => parseCase({ ...input, ...more }, { baseDirectory: folder }),
  };
}

/** All columns but those that tell how the answer was found. A vector is judged by its larger component. */
function expectSameTable(actualPath: string, expectedPath: string, tolerance: number) {
  const [actual, expected] = [actualPath, expectedPath].map(readColumns);
  for (const name of Object.keys(expected)) {
    if (['iterations', 'time_step_error'].includes(name)) continue;
    const size = Math.max(...['_x', '_y'].map((axis) => peak(expected[name.replace(/_[xy]$/, axis)])));
    expect(worstGap(actual[name], expected[name]), name).toBeLessThanOrEqual(tolerance * size);
  }
}

describe.each([
  ['strand', 1e-10],
  ['strand-default-steps', 1e-9],
  ['strand-published', 1e-10],
  ['block', 1e-6],
  ['mesh-default-steps', 1e-6],
  ['mesh-published', 1e-6],
])('the run "%s" of commit 2f68ffc', (name, tolerance) => {
  it('opens', async () => {
    const { path } = released(name);
    expect(readSummary(path('complete')).status).toBe('complete');
    expect(readFileSync(await writeReport(path('complete')), 'utf8')).toContain('<svg');
    expect((await compare(path('complete'), path('complete/series.csv'))).lossError).toBe(0);
  });

  it('resumes', async () => {
    const { path, caseWith } = released(name);
    const { summary, strands } = await runCase(caseWith(), { out: path('interrupted'), resume: true });
    expectSameTable(path('interrupted/series.csv'), path('complete/series.csv'), tolerance);
    const { total } = readSummary(path('complete')).losses.energy;
    for (const energy of [summary.losses.energy, strands[0].energy])
      expect(Math.abs(energy.total / total - 1)).toBeLessThan(tolerance);
  });

  it('extends', async () => {
    const { path, caseWith, input } = released(name);
    const time = { ...input.time, periods: 2 * input.time.periods };
    await runCase(caseWith({ time }), { out: path('complete'), resume: true });
    expectSameTable(path('complete/series.csv'), path('twice-as-long.csv'), tolerance);
  });

  it('stays with backward Euler, however often it is extended', async () => {
    const { path, caseWith, input } = released(name);
    for (const factor of [2, 3]) {
      const time = { ...input.time, periods: factor * input.time.periods };
      const { summary } = await runCase(caseWith({ time }), { out: path('complete'), resume: true });
      expect([summary.time.method, summary.solver.solves]).toEqual(['euler', summary.time.steps]);
    }
  });

  it('serves as a pre-cycle', async () => {
    const { path, caseWith } = released(name);
    const time = { periods: 0.5, stepsPerPeriod: 16 };
    await runCase(caseWith({ startFrom: 'complete', time }), { out: path('next') });
    expectSameTable(path('next/series.csv'), path('started-from.csv'), tolerance);
  });
});

describe('a run under error control of commit 0cf27b0', () => {
  it.each([
    ['resumes', 'interrupted', 1, 'complete/series.csv'],
    ['extends', 'complete', 2, 'twice-as-long.csv'],
  ])('%s', async (_, out, periods, expected) => {
    const { path, caseWith, input } = released('block-controlled', '0cf27b0');
    const { summary } = await runCase(caseWith({ time: { ...input.time, periods } }), {
      out: path(out),
      resume: true,
    });
    expect(summary.status).toBe('complete');
    // Other solves choose slightly other steps, so the runs agree only within the steps' tolerance.
    const [actual, before] = [`${out}/series.csv`, expected].map((file) => readColumns(path(file)));
    expect(worstGap(actual.mu0_m_y, before.mu0_m_y)).toBeLessThan(1e-3 * peak(before.mu0_m_y));
    const loss = [before.p_hysteresis, before.p_coupling, before.p_eddy].flat().reduce((a, b) => a + b) / 16;
    expect(Math.abs(summary.losses.energy.total / loss - 1)).toBeLessThan(1e-4);
  });

  it('serves as a pre-cycle', async () => {
    const { path, caseWith } = released('block-controlled', '0cf27b0');
    await runCase(caseWith({ startFrom: 'complete', time: { periods: 0.5, stepsPerPeriod: 16 } }), {
      out: path('next'),
    });
    expectSameTable(path('next/series.csv'), path('started-from.csv'), 1e-6);
  });
});

describe('a sweep of commit 2f68ffc', () => {
  it.each([
    ['sweep-strand', 1e-9],
    ['sweep-mesh', 1e-6],
  ])('extends: %s', async (name, tolerance) => {
    const { path, caseWith, input } = released(name);
    await sweep(caseWith({ sweep: { ...input.sweep, frequencies: [1, 10] } }), { out: path('complete') });
    expectSameTable(path('complete/sweep.csv'), path('with-10-Hz.csv'), tolerance);
  });

  it('runs its Slurm task', async () => {
    const { path } = released('sweep-strand');
    const task = [join(root, 'dist/sweepWorker.js'), '91349eb8-1', '0'];
    execFileSync(process.execPath, task, { cwd: path('submitted/sweep-points') });
    await collectSweep(path('submitted'));
    expectSameTable(path('submitted/sweep.csv'), path('complete/sweep.csv'), 1e-9);
  });
});
