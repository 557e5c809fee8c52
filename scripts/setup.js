// Makes a fresh clone ready to run: installs the locked dependencies if they are missing, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

if (existsSync(`${root}/node_modules/assemblyscript`)) {
  await import('./build.js');
} else {
  console.error('Installing dependencies (first run only)...');
  // `npm ci` builds too, through the `prepare` script.
  const options = { cwd: root, shell: true, stdio: ['ignore', 2, 2] };
  process.exitCode = spawnSync('npm ci --include=dev --no-audit --no-fund', options).status ?? 1;
}
