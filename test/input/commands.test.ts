import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { loadCase } from '../../src/io/case/loadCase.js';
import { rohm, scratchFolder } from '../support/cli.js';
import { folderWith, loadText } from './caseFiles.js';

describe('rohm init', () => {
  test('writes a case that points to the schema, and whose comments are valid too', () => {
    const cwd = scratchFolder();
    expect(rohm(['init', 'new'], { cwd }).stdout).toContain('rohm run new/case.yaml');
    const path = join(cwd, 'new/case.yaml');
    expect(loadCase(path)).toMatchObject({ mesh: { type: 'geometry' }, notices: [] });
    const text = readFileSync(path, 'utf8');
    expect(existsSync(fileURLToPath(/\$schema=(.*)/.exec(text)![1]))).toBe(true);
    const cable = text.replace(/^geometry.*/m, '').replace(/^# (?=(geometry|fields|solver|sweep):)/gm, '');
    expect(loadText(cable)).toMatchObject({
      mesh: { geometry: { strands: 36 } },
      sweep: { amplitudes: [0.1, 1] },
    });
  });

  test('writes a case that runs with no warning', () => {
    const cwd = scratchFolder();
    rohm(['init'], { cwd });
    const ran = rohm(['run', 'case.yaml', '--out', 'out', '--no-report'], { cwd });
    expect(ran).toMatchObject({ status: 0, stderr: '' });
  });

  test('never overwrites', () => {
    const cwd = folderWith({ 'case.yaml': 'mine' });
    expect(rohm(['init'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('exists') });
    expect(readFileSync(join(cwd, 'case.yaml'), 'utf8')).toBe('mine');
  });
});

describe('rohm materials', () => {
  test('lists the presets with their ranges and source', () => {
    const { stdout } = rohm(['materials']);
    expect(stdout).toMatch(/nbti-54-dynamic +15 .* 0.01 to 2 T +0.01 to 10000 Hz/);
    expect(stdout).toMatch(/nbti-54-static: .*Dular/);
  });

  test('export warns of what is lost, and replaces a file only when asked', () => {
    const cwd = folderWith({ 'p.csv': 'mine' });
    const command = ['materials', 'export', 'nbti-54-dynamic', '--out', 'p.csv'];
    expect(rohm(command, { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, 'p.csv'), 'utf8')).toBe('mine');
    expect(rohm([...command, '--overwrite'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Warning: .*fChi/),
    });
    expect(readFileSync(join(cwd, 'p.csv'), 'utf8')).toMatch(/^alpha,kappa/);
  });
});

describe('under a heap of 512 MB, with no stack trace, a run refuses', () => {
  const level = (k: number) =>
    `k${k}: &k${k} [${Array(9)
      .fill(k ? `*k${k - 1}` : 'x')
      .join(', ')}]\n`;

  test.each([
    ['an alias bomb', Array.from({ length: 11 }, (_, k) => level(k)).join(''), /more than 400000 values/],
    ['two million values', `probes: [${'1,'.repeat(2e6)}]`, /more than 400000 values/],
    ['a million syntax errors', ']'.repeat(1e6), /line 1: this is not valid/],
    ['endless nesting', '['.repeat(1e5), /nested more than 64/],
  ])('%s', (_, text, message) => {
    const cwd = folderWith({ 'case.yaml': text });
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' };
    const { status, stderr } = rohm(['run', 'case.yaml', '--out', 'out'], { cwd, env });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
    expect(stderr).not.toMatch(/\n +at /);
  });
});
