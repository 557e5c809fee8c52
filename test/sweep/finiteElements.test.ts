import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sweep } from '../../src/study/sweep/sweep.js';
import { readReference, referencePath } from '../support/reference.js';
import { workspace } from './support.js';

const SIX_STRANDS = {
  mesh: referencePath('exact/fe_six_strands.msh'),
  materials: { 'strand*': 'nbti-54-dynamic', air: 'air' },
  boundary: 'dirichlet',
  time: { stepsPerPeriod: 100 },
  sweep: { amplitudes: [1], frequencies: [1] },
};

test('a finite-element point has the loss of the reference run', async () => {
  const { file, out } = workspace(SIX_STRANDS);
  const [{ loss }] = (await sweep(file, { out })).points;
  const exact = readReference('exact/fe_six_strands_1T_1Hz.csv');
  for (const [mechanism, energy] of Object.entries(loss)) {
    const expected = 0.01 * exact[`p_${mechanism}`].slice(101).reduce((a, b) => a + b);
    expect(Math.abs(energy / expected - 1)).toBeLessThan(1e-5);
  }
});

test('a fault that all points share is bad input, not a list of failures', async () => {
  const { file, out } = workspace({ ...SIX_STRANDS, materials: { 'strand*': 'nbti-54-dynamic' } });
  await expect(sweep(file, { out })).rejects.toThrow(/air/);
  expect(existsSync(out)).toBe(false);
});
