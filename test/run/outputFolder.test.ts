import { existsSync, mkdirSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, runCase } from '../../src/index.js';
import { claimOutputFolder } from '../../src/io/results/outputFolder.js';
import { rohm, scratchFolder } from '../support/cli.js';
import { caseOnDisk, contentsOf, strandCase } from './support.js';

describe('earlier results', () => {
  it('stay unless --overwrite is given, and even then if the new case is bad', async () => {
    const out = scratchFolder();
    await runCase(strandCase(), { out });
    const before = contentsOf(out);
    await expect(runCase(strandCase(), { out })).rejects.toThrow(/already holds results[^]*--overwrite/);
    const endless = strandCase({ field: { type: 'constant', value: 1 } });
    await expect(runCase(endless, { out, overwrite: true })).rejects.toThrow(InputError);
    await expect(runCase(strandCase(), { out, overwrite: true, resume: true })).rejects.toThrow(InputError);
    expect(contentsOf(out)).toEqual(before);
  });

  it('are all that --overwrite removes', async () => {
    const out = scratchFolder();
    const users = ['notes.txt', 'series.csv.bak', 'notes.1.tmp', 'fields/mine.vtu', 'older/series.csv'];
    const stale = [
      'probe-lines.csv',
      'report.html',
      'checkpoint.bin.77.tmp',
      'fields/step-000002.vtu',
      'comparison/comparison.json',
    ];
    for (const subfolder of ['fields', 'older', 'comparison']) mkdirSync(join(out, subfolder));
    for (const name of [...users, ...stale]) writeFileSync(join(out, name), '');
    await runCase(strandCase(), { out, overwrite: true });
    expect([...users, ...stale, 'comparison'].filter((name) => existsSync(join(out, name)))).toEqual(users);
  });

  it.runIf(process.platform !== 'win32')('stay if the run reads them, also through a link', async () => {
    const folder = scratchFolder();
    const out = join(folder, 'out');
    await runCase(strandCase(), { out });
    symlinkSync(join(out, 'series.csv'), join(folder, 'field.csv'));
    const replay = strandCase({ field: { type: 'file', path: join(folder, 'field.csv') } });
    await expect(runCase(replay, { out, overwrite: true })).rejects.toThrow(
      /series.csv, which this run reads/,
    );
  });
});

it('refuses a path that cannot be a folder', async () => {
  const { file } = caseOnDisk(strandCase());
  for (const out of [file, join(file, 'below'), ''])
    await expect(runCase(file, { out })).rejects.toThrow(InputError);
});

describe('the lock', () => {
  it('keeps out a second run, in this process or another, until it is released', async () => {
    const { file, out } = caseOnDisk(strandCase());
    const lock = claimOutputFolder(out, { earlier: 'refuse' });
    const second = rohm(['strand', file, '--out', out, '--overwrite']);
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`process ${process.pid}`) });
    await expect(runCase(file, { out, resume: true })).rejects.toThrow(/in use/);
    lock.release();
    expect(readdirSync(out)).toEqual([]);
  });

  it('of another host holds while its heartbeat is fresh', async () => {
    const out = scratchFolder();
    const lock = join(out, '.rohm-lock.1.0.node17');
    writeFileSync(lock, '');
    await expect(runCase(strandCase(), { out })).rejects.toThrow(/process 1 on node17/);
    utimesSync(lock, 0, Date.now() / 1000 - 600);
    await runCase(strandCase(), { out });
    expect(existsSync(lock)).toBe(false);
  });

  it.runIf(process.platform === 'linux')(
    'of a dead process is not revived by one with its number',
    async () => {
      const out = scratchFolder();
      writeFileSync(join(out, `.rohm-lock.${process.pid}.1.${hostname()}`), '');
      expect((await runCase(strandCase(), { out })).summary.status).toBe('complete');
    },
  );
});
