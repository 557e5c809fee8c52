import { expect, test } from 'vitest';
import { peak, root, worstGap } from '../support/reference.js';
import { mm } from './invariants.js';
import { cableError, FIELDS, lossOf, material, runSine, strandsInAir } from './runs.js';

const diameter = mm;
const [slow, fast] = FIELDS;
const ring = (count: number, radius: number) =>
  Array.from({ length: count }, (_, k) =>
    [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * k) / count)),
  );

const strands = {
  'built-in': { geometry: { type: 'strand', diameter } },
  shipped: { mesh: `${root}meshes/strand.msh` },
};
for (const [name, source] of Object.entries(strands)) {
  test.each(FIELDS)(`the ${name} strand matches the mesh-free one at %j`, async (field) => {
    const probes = ring(13, 0.75 * mm);
    const exact = await runSine({ material, diameter, probes }, field, 16);
    const meshed = await runSine({ ...source, materials: strandsInAir, probes }, field, 16);
    expect(Math.abs(meshed.summary.losses.energy.total / exact.summary.losses.energy.total - 1)).toBeLessThan(
      0.005,
    );
    const peakM = peak(exact.series.mu0_m_y);
    expect(worstGap(meshed.series.mu0_m_y, exact.series.mu0_m_y)).toBeLessThan(0.005 * peakM);
    for (let probe = 1; probe <= probes.length; probe++) {
      const [x, y] = ['x', 'y'].map((axis) =>
        worstGap(meshed.series[`b${probe}_${axis}`], exact.series[`b${probe}_${axis}`]),
      );
      expect(Math.hypot(x, y)).toBeLessThan((0.01 * peakM) / (2 * 1.5 ** 2));
    }
  });
}

// The field across is the harder case; test/system/cableExamples.test.ts has the others.
test.each([
  { ...slow, angle: 90 },
  { ...fast, angle: 90, gap: 0 },
])('the default cable is within 1 percent of its converged loss at %j', async ({ gap, ...field }) => {
  expect(Math.abs(await cableError(gap, field))).toBeLessThan(0.01);
});

test('the loss converges at second order in the resolution, as that extrapolation assumes', async () => {
  const losses = [];
  for (const resolution of [0.75, 1.5, 3]) {
    losses.push(
      await lossOf({ geometry: { type: 'square', columns: 2, rows: 1, diameter, gap: 0, resolution } }, fast),
    );
  }
  expect(Math.abs(Math.log2((losses[1] - losses[0]) / (losses[2] - losses[1])) - 2)).toBeLessThan(0.3);
});

// The images of a dipole in two tangent circles sum to a dilogarithm.
test.each([
  { relativePermeability: 0.15, angle: 90 },
  { relativePermeability: 0.15, angle: 0 },
  { relativePermeability: 3, angle: 0 },
])(
  'two touching linear cylinders have the exact dipole moment at %j',
  async ({ relativePermeability, angle }) => {
    const contrast = (relativePermeability - 1) / (relativePermeability + 1);
    const ratio = angle === 0 ? contrast : -contrast;
    const images = Array.from({ length: 200 }, (_, k) => ratio ** k / (k + 1) ** 2).reduce((a, b) => a + b);
    const probes = ring(32, 2 * mm);
    const geometry = { type: 'square', columns: 2, rows: 1, diameter, gap: 0 };
    const materials = { 'strand*': { relativePermeability }, air: 'air' };
    const { series } = await runSine({ geometry, materials, probes }, { ...slow, angle }, 4);
    // Round the ring, the dipole's field turns twice, and every other part of the field averages out.
    const dipole = probes.reduce((sum, _, k) => {
      const turn = (4 * Math.PI * k) / probes.length - (angle * Math.PI) / 180;
      return (
        sum +
        (series[`b${k + 1}_x`][1] * Math.cos(turn) + series[`b${k + 1}_y`][1] * Math.sin(turn)) /
          probes.length
      );
    }, 0);
    expect(Math.abs(dipole / (2 * contrast * images * (0.5 / 2) ** 2) - 1)).toBeLessThan(0.01);
  },
);

test('a turned and moved cable in a turned field has the same loss', async () => {
  const cable = { type: 'rutherford', strands: 8, diameter, keystone: 1 };
  const turned = await lossOf(
    { geometry: { ...cable, rotation: 37, position: [0.02, -0.01] } },
    { ...slow, angle: 97 },
  );
  expect(turned / (await lossOf({ geometry: cable }, { ...slow, angle: 60 }))).toBeCloseTo(1, 5);
});

test('strands far apart lose as much as each alone', async () => {
  const six = await lossOf(
    { geometry: { type: 'square', columns: 3, rows: 2, diameter, gap: '50 mm' } },
    slow,
  );
  const one = await lossOf({ geometry: { type: 'strand', diameter } }, slow);
  expect(Math.abs(six / (6 * one) - 1)).toBeLessThan(0.002);
});

test('touching strands are reported one by one, and can differ in material', async () => {
  const geometry = { type: 'hexagonal', columns: 2, rows: 2, diameter, gap: 0, resolution: 0.5 };
  const { strands } = await runSine(
    { geometry, materials: { ...strandsInAir, strand2: 'nbti-54-static' } },
    slow,
  );
  expect(strands.map(({ region, energy }) => [region, energy.coupling > 0]).sort()).toEqual([
    ['strand1', true],
    ['strand2', false],
    ['strand3', true],
    ['strand4', true],
  ]);
});

test('the shipped half and quarter strands match the whole one', async () => {
  const lossIn = (name: string, symmetry?: object) =>
    lossOf({ mesh: `${root}meshes/${name}.msh`, symmetry }, slow);
  const whole = await lossIn('strand');
  expect((2 * (await lossIn('half-strand', { 'y-axis': 'tangential' }))) / whole).toBeCloseTo(1, 3);
  expect(
    (4 * (await lossIn('quarter-strand', { 'y-axis': 'tangential', 'x-axis': 'normal' }))) / whole,
  ).toBeCloseTo(1, 3);
});
