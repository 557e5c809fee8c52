import { describe, expect, it } from 'vitest';
import type { Vec2 } from '../../src/common/physics.js';
import { checkCapacity, estimateWorkspace } from '../../src/fem/capacity.js';
import type { CrossSection } from '../../src/fem/crossSection.js';
import { centroid, triangleCount } from '../../src/mesh/mesh.js';
import { boundaryEdges } from '../../src/mesh/topology.js';
import { createChain } from '../../src/rohm/chain.js';
import { worstSeriesError } from '../support/reference.js';
import { air, discModel, dynamic, RADIUS, simulate, sine, solverFor, triangulate } from './models.js';

/** The triangles that `keep` accepts, with the boundary edges on the axes as the curves `x` and `y`. */
function cutOut(model: CrossSection, keep: (x: number, y: number, medium: number) => boolean): CrossSection {
  const { mesh } = model;
  const kept = [...Array(triangleCount(mesh)).keys()].filter((t) =>
    keep(centroid(mesh, t, 0), centroid(mesh, t, 1), model.mediumOfTriangle[t]),
  );
  const corners = kept.flatMap((t) => [...mesh.triangles.subarray(3 * t, 3 * t + 3)]);
  const number = new Map([...new Set(corners)].map((node, index) => [node, index]));
  const coordinates = Float64Array.from(
    [...number.keys()].flatMap((node) => [...mesh.coordinates.subarray(2 * node, 2 * node + 2)]),
  );
  const part = {
    coordinates,
    triangles: Int32Array.from(corners, (node) => number.get(node)!),
    regions: [],
    curves: [],
  };
  const edges = boundaryEdges(part);
  const onAxis = (other: number) =>
    edges.filter((_, at) =>
      [at & ~1, at | 1].every((end) => Math.abs(coordinates[2 * edges[end] + other]) < 1e-12),
    );
  const curves = [
    { tag: 1, name: 'x', segments: onAxis(1) },
    { tag: 2, name: 'y', segments: onAxis(0) },
    { tag: 3, name: 'all', segments: edges },
  ];
  return {
    ...model,
    mesh: { ...part, curves },
    mediumOfTriangle: Int32Array.from(kept, (t) => model.mediumOfTriangle[t]),
  };
}

/** A rectangle of ROHM material in a disc, on a mesh that is its own mirror image in both axes. */
function symmetricModel(): CrossSection {
  const quarter = [0, 0];
  for (let ring = 1; ring <= 8; ring++) {
    for (let k = 0; k <= 2 * ring; k++)
      quarter.push(
        ...[Math.cos, Math.sin].map((f) => Number((ring * 1e-4 * f((Math.PI * k) / (4 * ring))).toFixed(15))),
      );
  }
  const { triangles } = triangulate(quarter);
  const nodes = new Map<string, number>();
  const all = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ].flatMap(([sx, sy]) =>
    [...(sx === sy ? triangles : triangles.toReversed())].map((node) => {
      const key = `${sx * quarter[2 * node]},${sy * quarter[2 * node + 1]}`;
      return nodes.set(key, nodes.get(key) ?? nodes.size).get(key)!;
    }),
  );
  const mesh = {
    coordinates: Float64Array.from([...nodes.keys()].flatMap((key) => key.split(',').map(Number))),
    triangles: Int32Array.from(all),
    regions: [],
    curves: [],
  };
  const inside = (t: number) =>
    Math.abs(centroid(mesh, t, 0)) < 6.1e-4 && Math.abs(centroid(mesh, t, 1)) < 2.9e-4;
  return {
    mesh,
    media: [air, dynamic],
    mediumOfTriangle: Int32Array.from({ length: triangleCount(mesh) }, (_, t) => Number(inside(t))),
  };
}

const whole = symmetricModel();
const upperHalf = cutOut(whole, (_, y) => y > 0);
const quarter = cutOut(whole, (x, y) => x > 0 && y > 0);
const [normalX, tangentialY] = [
  { curve: 'x', field: 'normal' },
  { curve: 'y', field: 'tangential' },
] as const;

describe('half and quarter models', () => {
  it.each(['open', 'dirichlet', 'flux'] as const)(
    'match the whole, with the %s boundary',
    async (boundary) => {
      const probes: Vec2[] =
        boundary === 'open'
          ? [
              [-1e-3, -0.7e-3],
              [1e-3, -2e-3],
              [-0.5e-3, 1e-3],
            ]
          : [];
      const run = (model: CrossSection) =>
        simulate({ ...model, boundary }, sine(1, 1, 20), { probes, tolerance: 1e-10 });
      const expected = await run(whole);
      for (const model of [
        { ...upperHalf, symmetry: [normalX] },
        { ...cutOut(whole, (x) => x < 0), symmetry: [tangentialY] },
        { ...quarter, symmetry: [normalX, tangentialY] },
      ]) {
        const { solver, columns, samples } = await run(model);
        const scaled = Object.entries(columns).map(([name, values]) => [
          name,
          values.map((value) => value * (name.startsWith('p_') ? solver.fields.copies : 1)),
        ]);
        expect(
          worstSeriesError(
            { ...Object.fromEntries(scaled), mu0_m_x: expected.columns.mu0_m_x },
            expected.columns,
          ),
        ).toBeLessThan(1e-8);
        samples[7].probes
          .flat()
          .forEach((b, index) => expect(b).toBeCloseTo(expected.samples[7].probes.flat()[index], 8));
      }
    },
  );

  it('refuse a field that breaks the symmetry', async () => {
    const solver = await solverFor({ ...upperHalf, symmetry: [normalX] });
    solver.fields.checkSymmetry([1e-17, -1], 1);
    expect(() => solver.fields.checkSymmetry([0.01, 1], 1)).toThrow(
      /symmetry.x: .*breaks the symmetry.*\nKeep the field along 90 deg/,
    );
  });

  it.each([
    [
      { ...upperHalf, symmetry: [{ curve: 'alll', field: 'normal' as const }] },
      /no such curve\nDid you mean "all"/,
    ],
    [{ ...quarter, symmetry: [{ curve: 'all', field: 'normal' as const }] }, /not straight/],
    [
      { ...upperHalf, symmetry: [normalX, { curve: '1', field: 'tangential' as const }] },
      /one line with "x"/,
    ],
    [{ ...cutOut(whole, (x, y) => x > 0 || y > 0), symmetry: [normalX] }, /both sides/],
    [{ ...upperHalf, boundary: 'open' as const }, /"open" needs .* circle/],
  ])('refuse curves that are no mirror (%#)', async (model, message) => {
    await expect(solverFor(model)).rejects.toThrow(message);
  });
});

describe('a cut-off boundary', () => {
  it.each(['dirichlet', 'flux'] as const)(
    '(%s) warns wherever it biases the loss by over 0.5 percent, and not when far',
    async (boundary) => {
      const eddyLoss = async (model: CrossSection) =>
        (await simulate(model, sine(0.01, 1e5, 8, 2))).samples[2].power.eddy;
      for (const radii of [3, 12, 18, 25]) {
        const model = discModel(24, radii, dynamic, { boundary });
        const bias = Math.abs((await eddyLoss(model)) / (await eddyLoss({ ...model, boundary: 'open' })) - 1);
        expect((await solverFor(model)).warnings.length).toBe(bias > 0.005 ? 1 : 0);
        expect(bias > 0.005).toBe(radii < 20);
      }
    },
  );

  it('is the default where the mesh is not round', async () => {
    const solver = await solverFor(upperHalf);
    expect([solver.discretization.conditions.type, ...solver.warnings]).toEqual([
      'dirichlet',
      expect.stringMatching(/End the air on a circle.*"symmetry"/),
      expect.stringMatching(/a meshed strand has 0\.67 mm/),
    ]);
  });
});

describe('a model is refused', () => {
  const disc = discModel(18, 3);
  it.each([
    ['with a hole', cutOut(disc, (_x, _y, medium) => medium === 0), /a hole next to/],
    ['in pieces', cutOut(disc, (x) => Math.abs(x) > RADIUS), /2 separate pieces/],
    [
      'with no κ = 0 cell',
      discModel(18, 3, { type: 'rohm', chain: createChain({ cells: [{ alpha: 1, kappa: 0.1 }] }) }),
      /no cell with kappa = 0.*singular/,
    ],
  ])('%s', async (_, model, message) => {
    await expect(solverFor(model)).rejects.toThrow(message);
  });

  it('with a probe outside a cut-off mesh', async () => {
    await expect(solverFor({ ...disc, boundary: 'flux' }, { probes: [[0.75, 0]] })).rejects.toThrow(
      /\(750 mm, 0 mm\) lies outside/,
    );
  });

  it('up front and with the estimate, if it cannot fit in memory', () => {
    const huge = { ...disc, mesh: { ...disc.mesh, coordinates: { length: 16e6 } as Float64Array } };
    expect(() => checkCapacity(huge, {}, 2, 0, { cores: 2, memory: Infinity })).toThrow(
      /8000000 nodes.* about [\d.]+ GiB.*WebAssembly/,
    );
    expect(() => checkCapacity(disc, {}, 2, 0, { cores: 2, memory: 2 ** 25 })).toThrow(/may use 32 MiB/);
  });

  it('on an estimate that is near the memory taken', async () => {
    const model = discModel(240, 3);
    const solver = await solverFor(model, { threads: 2 });
    solver.advance(0.01, (t) => [0, 10 * t]);
    const ratio = estimateWorkspace(model, {}, 2, 240) / solver.discretization.space.workspace.peak;
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.25);
  });
});
