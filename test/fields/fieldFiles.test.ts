import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCase } from '../../src/study/run/runCase.js';
import { meshCase, runInFolder, runUntil } from '../report/support.js';
import { scratchFolder } from '../support/cli.js';
import { readColumns } from '../support/reference.js';

// test/system/fieldFiles.test.ts checks the values, with the readers that people use.

const fieldsOf = (out: string) =>
  Object.fromEntries(
    readdirSync(join(out, 'fields')).map((name) => [name, readFileSync(join(out, 'fields', name), 'latin1')]),
  );
const indexed = (out: string) =>
  [...fieldsOf(out)['fields.pvd'].matchAll(/timestep="(.*?)" part="0" file="(.*?)"/g)].map(([, t, file]) => [
    Number(t),
    file,
  ]);

test('files are written at the chosen times and steps, in the chosen format', async () => {
  const { out } = await runInFolder(meshCase({ fields: { times: [0.3], every: 7, formats: ['vtu'] } }));
  expect(indexed(out)).toEqual([
    [0, 'step-000000.vtu'],
    [0.3, 'step-000003.vtu'],
    [readColumns(join(out, 'series.csv')).t[7], 'step-000007.vtu'],
  ]);
  expect(Object.keys(fieldsOf(out))).toHaveLength(4);
});

test('the dissipated energy and the loss density add up to those of the run', async () => {
  const { out, summary } = await runInFolder(meshCase({ fields: { times: [0.875, 1] } }));
  const read = (file: string, name: string, Type) => {
    const text = fieldsOf(out)[file].split(`Name="${name}"`)[1].split(/[<>]/)[1];
    const { buffer } = new Uint8Array(Buffer.from(text, 'base64'));
    expect(Number(new BigUint64Array(buffer, 0, 1)[0])).toBe(buffer.byteLength - 8);
    return new Type(buffer, 8);
  };
  const integral = (file: string, name: string) => {
    const [xyz, corners] = [read(file, 'Points', Float64Array), read(file, 'connectivity', Int32Array)];
    return read(file, name, Float64Array).reduce((sum, value, triangle) => {
      const [a, b, c] = [0, 1, 2].map((corner) => 3 * corners[3 * triangle + corner]);
      return (
        sum +
        (value *
          ((xyz[b] - xyz[a]) * (xyz[c + 1] - xyz[a + 1]) - (xyz[c] - xyz[a]) * (xyz[b + 1] - xyz[a + 1]))) /
          2
      );
    }, 0);
  };
  const [before, after] = ['step-000007.vtu', 'step-000008.vtu'].map((file) =>
    integral(file, 'dissipated_energy [J/m3]'),
  );
  expect(after).toBeCloseTo(summary.losses.energy.total, 10);
  expect(integral('step-000008.vtu', 'loss_density [W/m3]') / 8).toBeCloseTo(after - before, 10);
});

test('the index is whole when a run stops, and a resumed run ends with the same files', async () => {
  const input = meshCase({ fields: { every: 2 } });
  const [whole, out] = [(await runInFolder(input)).out, scratchFolder()];
  await runUntil(input, out, 3);
  expect(indexed(out)).toEqual(indexed(whole).slice(0, 2));
  // What a run leaves that was killed some steps after its checkpoint.
  for (const name of ['step-000004.vtu', 'step-000004.msh', 'fields.pvd'])
    copyFileSync(join(whole, 'fields', name), join(out, 'fields', name));
  writeFileSync(join(out, 'fields/step-000006.vtu.123.tmp'), '<?xml');
  await runCase(input, { out, resume: true, threads: 1 });
  expect(fieldsOf(out)).toEqual(fieldsOf(whole));
});

test('a new run leaves no frame of the one before, and no file of the user is touched', async () => {
  const { out } = await runInFolder(meshCase({ fields: { every: 4 } }));
  writeFileSync(join(out, 'fields/mine.vtu'), '');
  await runCase(meshCase({ fields: { times: [0.25], formats: ['gmsh'] } }), {
    out,
    overwrite: true,
    threads: 1,
  });
  expect(Object.keys(fieldsOf(out))).toEqual(['fields.geo', 'mine.vtu', 'step-000002.msh']);
});
