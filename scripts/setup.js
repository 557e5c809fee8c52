// Makes a fresh clone ready to run: installs the locked dependencies if they are missing, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

if (!existsSync(`${root}/node_modules/assemblyscript`)) {
  console.error('Installing dependencies (first run only)...');
  const command = 'npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund';
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
await import('./build.js');
