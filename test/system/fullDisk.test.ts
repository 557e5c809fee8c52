import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { caseOnDisk, meshCase, resultsOf } from '../run/support.js';
import { rohm } from '../support/cli.js';

// Mounting a file system needs root. The unit tests reach the same code through a file size limit.
it.runIf(process.getuid?.() === 0)('resumes to the same result wherever the disk fills up', () => {
  const {
    folder,
    file,
    out: whole,
  } = caseOnDisk(meshCase('strand.msh', { time: { periods: 1, stepsPerPeriod: 40 } }));
  const run = (out: string) => rohm(['run', file, '--out', out, '--resume', '--no-report']);
  expect(run(whole).status).toBe(0);
  const disk = join(folder, 'disk');
  mkdirSync(disk);
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=4k', 'tmpfs', disk]);
  try {
    const out = join(disk, 'out');
    // No room for the summary, then for the series, then for the checkpoint.
    for (const size of ['8k', '20k', '100k']) {
      expect(run(out)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/disk is full[^]*--resume/),
      });
      execFileSync('mount', ['-o', `remount,size=${size}`, disk]);
    }
    expect(run(out).status).toBe(1);
    execFileSync('mount', ['-o', 'remount,size=20m', disk]);
    expect(run(out).status).toBe(0);
    expect(resultsOf(out)).toEqual(resultsOf(whole));
  } finally {
    execFileSync('umount', [disk]);
  }
});
