// Builds dist/: the WebAssembly kernels, then the bundles and, with --types, the type declarations.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildKernels } from './buildKernels.js';
import { buildPage } from './buildPage.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await buildKernels();
await buildPage();

rmSync('dist/chunks', { recursive: true, force: true });
// Dependencies are bundled: loading them file by file takes longer than a strand run.
const { metafile } = await build({
  entryPoints: { index: 'src/index.ts', rohm: 'src/cli/main.ts', sweepWorker: 'src/study/sweep/worker.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['tinypool'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', bundledLicences(Object.keys(metafile.inputs)));

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  rmSync('dist/types', { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' });
}

function bundledLicences(inputs) {
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]));
  folders.delete(undefined);
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `== ${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return notices.join('\n');
}
