// Builds the command: dist/cli/program.js, its bytecode, and dist/rohm.cjs, which starts it (see src/cli/launcher.ts).
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

const WARM_UP_CASE = `
mesh: MESH
materials: { strand: nbti-54-dynamic, air: air }
field: { type: sine, amplitude: 1 T, frequency: 1 Hz }
time: { periods: 1, stepsPerPeriod: 4 }
probes: [[0.75 mm, 0]]
`;

/** Returns the files that went into the program. */
export async function buildCommand(bundling) {
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints: ['src/cli/main.ts'],
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 160,
    legalComments: 'none',
    define: { 'import.meta.url': 'moduleUrl' },
    write: false,
  });
  // A script has no import() of its own, and one in plain ASCII loads fastest.
  const body = outputFiles[0].text
    .replaceAll(/\bimport\(/g, 'importModule(')
    .replaceAll(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  rmSync('dist/cli', { recursive: true, force: true });
  mkdirSync('dist/cli', { recursive: true });
  writeFileSync('dist/cli/program.js', `(function (require, importModule, moduleUrl) {\n${body}})\n`);
  await build({ ...bundling, entryPoints: ['src/cli/launcher.ts'], format: 'cjs', outfile: 'dist/rohm.cjs' });
  saveBytecode();
  return Object.keys(metafile.inputs);
}

function saveBytecode() {
  const folder = mkdtempSync(join(tmpdir(), 'rohm-build-'));
  try {
    const path = join(folder, 'case.yaml');
    writeFileSync(
      path,
      WARM_UP_CASE.replace('MESH', () => JSON.stringify(join(process.cwd(), 'meshes/strand.msh'))),
    );
    const env = { ...process.env, ROHM_SAVE_BYTECODE: '1' };
    execFileSync(process.execPath, ['dist/rohm.cjs', 'run', path, '--out', join(folder, 'out')], {
      env,
      stdio: 'pipe',
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
