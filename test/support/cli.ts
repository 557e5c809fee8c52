import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './reference.js';

export const rohmPath = join(root, 'dist/rohm.cjs');

/** Runs the built command. */
export function rohm(args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [rohmPath, ...args], {
    ...options,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** An empty folder that lasts as long as the test that asks for it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rohm-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
