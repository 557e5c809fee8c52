import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built worker. This module runs from dist/, from dist/chunks/ and, in tests, from src/. */
export function workerFile(): string {
  for (
    let folder = dirname(fileURLToPath(import.meta.url));
    folder !== dirname(folder);
    folder = dirname(folder)
  ) {
    const path = join(folder, 'dist', 'sweepWorker.js');
    if (existsSync(path)) return path;
  }
  throw new Error('dist/sweepWorker.js is missing: build or install rohm-fem again.');
}
