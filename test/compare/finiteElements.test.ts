import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../../src/study/compare/compare.js';
import { runCase } from '../../src/study/run/runCase.js';
import { scratchFolder } from '../support/cli.js';
import { readColumns, referencePath, root } from '../support/reference.js';
import { RING, saved, savedCase, SINE, STRAND, viewText } from './support.js';

const TIME = { periods: 0.5, stepsPerPeriod: 16 };
const MATERIALS = { 'strand*': 'nbti-54-dynamic', air: 'air' };
/** Around the six strands, whose field is no dipole. */
const POINTS = RING.map(([x, y]) => [3 * x, 3 * y]);

async function sixStrands() {
  const folder = scratchFolder();
  const [mesh, out] = [join(folder, 'six.msh'), join(folder, 'result')];
  copyFileSync(referencePath('exact/fe_six_strands.msh'), mesh);
  const keys = { mesh, materials: MATERIALS, boundary: 'dirichlet', field: SINE, time: TIME };
  const { strands } = await runCase(savedCase({ ...keys, probes: POINTS }), { out, threads: 1 });
  const series = readColumns(join(out, 'series.csv'));
  const field = (point: number[]) => {
    const probe = POINTS.findIndex(([x, y]) => x === point[0] && y === point[1]) + 1;
    return [2, 5].map((row) =>
      probe > 0 ? [series[`b${probe}_x`][row], series[`b${probe}_y`][row]] : [9, 9],
    );
  };
  const view = saved(
    'b.pos',
    viewText('b [T]', [...POINTS, [...strands[0].centre], [1, 1]], field, [series.t[2], series.t[5]]),
  );
  return { keys, mesh, out, view };
}

test('a view meets the finite-element field of a result folder or a case, in the air only', async () => {
  const { keys, out, view } = await sixStrands();
  for (const result of [out, savedCase(keys)]) {
    const found = await compare(result, view);
    expect(found.fields).toMatchObject([{ points: 12, times: 2, worstError: expect.closeTo(0, 4) }]);
    expect(found.warnings.join()).toMatch(/1 of its 14 points are beyond the mesh/);
  }
  expect(await compare(out, out)).toMatchObject({ lossError: 0, magnetizationError: 0, fieldError: 0 });
});

test('a result that cannot be solved again gives no field', async () => {
  const { mesh, out, view } = await sixStrands();
  const summary = readFileSync(join(out, 'summary.json'), 'utf8');
  writeFileSync(join(out, 'summary.json'), summary.replaceAll('"dirichlet"', '"flux"'));
  await expect(compare(out, view)).rejects.toThrow(/no longer gives the stored series, from t = 0.0625 s on/);
  writeFileSync(join(out, 'summary.json'), summary.replace('"scale": 1', '"scale": 1.001'));
  await expect(compare(out, view)).rejects.toThrow(/the mesh changed/);
  rmSync(mesh);
  await expect(compare(out, view)).rejects.toThrow(/cannot be solved again for its field: .*six.msh/);
  expect((await compare(out, out)).warnings.join()).toMatch(/All probes are taken to be outside/);
});

test('a half model is compared as the whole cross section', async () => {
  const mesh = join(root, 'meshes/half-strand.msh');
  const out = join(scratchFolder(), 'half');
  await runCase(
    savedCase({ mesh, materials: MATERIALS, symmetry: { 'y-axis': 'tangential' }, field: SINE, time: TIME }),
    { out, threads: 1 },
  );
  const found = await compare(savedCase({ ...STRAND, field: SINE, time: TIME }), out);
  expect(Math.abs(found.lossError!)).toBeLessThan(0.01);
  expect(found.magnetizationError).toBeLessThan(0.01);
  expect(found.warnings.join()).toMatch(/is a half model: its loss is multiplied by 2/);
  expect((await compare(out, join(out, 'series.csv'))).lossError).toBe(0);
});
