// The limit that memory sets: the bytes that a step must move, over this machine's bandwidth.
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { cached, measure, root, work } from './tools.js';

/** In bytes a second. */
export function bandwidth(threads) {
  const flags = ['-O3', '-march=native', '-pthread'];
  const program = cached('bandwidth', (path) =>
    measure('g++', [...flags, `${root}bench/peers/bandwidth.cpp`, '-o', path]),
  );
  return Number(measure(program, [String(threads)]).stdout);
}

/** The solver's arrays for a case. The package does not export them, so this takes them from the source. */
async function discretizationOf(definition) {
  const outfile = `${work}/solver.cjs`;
  const contents = `
    export { resolveCase } from './io/case/caseSource.ts';
    export { planRun } from './study/run/plan/planRun.ts';
    export { Run } from './study/run/run.ts';`;
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(`${root}dist/index.js`).href) };
  buildSync({
    stdin: { contents, resolveDir: `${root}src` },
    bundle: true,
    platform: 'node',
    define,
    outfile,
  });
  const { resolveCase, planRun, Run } = (await import(pathToFileURL(outfile).href)).default;
  const { model } = await Run.create(await planRun(await resolveCase(definition)), { threads: 1 });
  model.close();
  return model.discretization;
}

/**
 * With the iterations that a run made, if each pass over the mesh reads each array that it needs once, writes each that
 * it changes once, and keeps nothing in a cache for the next pass. The law is in single precision, as in the races.
 */
export async function bytesOfStep(definition, { newtonIterations, krylovIterations, solves }) {
  const { laws, matrix, cholesky, space } = await discretizationOf(definition);
  const bytesOf = (records) =>
    [...laws.values()].reduce((sum, law) => sum + records(law).values.byteLength, 0);
  const history = bytesOf((law) => law.history);
  const names = ['shapes', 'trials', 'slopes', 'frozenSlopes', 'totals'];
  const [shapes, trials, slopes, frozen, totals] = names.map((name) => bytesOf((law) => law.elements[name]));
  const vector = 8 * space.size;
  const product =
    matrix.values.byteLength + matrix.columns.byteLength + matrix.rowStart.byteLength + 2 * vector;
  const residual = shapes + 2 * (trials + slopes) + 2 * vector + product;
  const krylov = 2 * cholesky.bytes + 2 * vector + (shapes + slopes + frozen + 4 * vector) + 4 * vector;
  // Two evaluations go through the cells, and later ones mostly extrapolate. The last pass also writes the history.
  const cells = 2 * history + (2 * history + trials + 2 * totals);
  return cells + ((solves + newtonIterations) * residual + krylovIterations * krylov) / solves;
}
