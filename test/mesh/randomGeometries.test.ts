import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Geometry, Part } from '../../src/mesh/geometry/geometry.js';
import { discArea, mm, soundMesh } from './invariants.js';

const runs = {
  seed: Number(process.env.MESH_SEED ?? 1),
  numRuns: Number(process.env.MESH_RUNS ?? 20),
  endOnFailure: true,
};
const between = (low: number, high: number) =>
  fc.noBias(fc.nat(1e6)).map((n) => low + (n / 1e6) * (high - low));
const gap = fc.oneof(
  fc.constantFrom(0, 1e-9, 1e-6),
  between(-6, -3).map((power) => 10 ** power),
);
const upTo = (max: number, min = 1) => fc.integer({ min, max });
const meshing = {
  rotation: between(-180, 180),
  position: fc.tuple(between(-0.1, 0.1), between(-0.1, 0.1)),
  resolution: between(0.25, 1.3),
};

function expectAreas(geometry: Geometry, areas: number[], digits = 10) {
  const { bodies } = soundMesh(geometry);
  expect(bodies).toHaveLength(areas.length);
  bodies.forEach(({ area }, at) => expect(area / areas[at]).toBeCloseTo(1, digits));
}

test('cables and stacks', () => {
  const stacks = fc.record({
    cables: upTo(3),
    strands: upTo(7, 2),
    diameter: between(0.3 * mm, 2 * mm),
    gap,
    cableGap: gap,
    keystone: fc.oneof(fc.constant(0), between(0, 2), between(0, 15)),
    alternate: fc.boolean(),
    ...meshing,
  });
  fc.assert(
    fc.property(stacks, (stack) =>
      expectAreas(
        { type: 'stack', ...stack },
        Array(stack.cables * stack.strands).fill(discArea(stack.diameter)),
      ),
    ),
    runs,
  );
});

test('packs', () => {
  const packs = fc.record({
    type: fc.constantFrom('square', 'hexagonal'),
    rows: upTo(3),
    columns: upTo(3),
    gap,
    ...meshing,
  });
  fc.assert(
    fc.property(packs, (pack) =>
      expectAreas({ ...pack, diameter: mm }, Array(pack.rows * pack.columns).fill(discArea(mm))),
    ),
    runs,
  );
});

test('heaps of unequal strands, each set against an earlier one', () => {
  const steps = fc.array(fc.record({ on: fc.nat(), angle: between(0, 7), size: between(-1.3, 0.7), gap }), {
    minLength: 2,
    maxLength: 12,
  });
  fc.assert(
    fc.property(steps, fc.record(meshing), (steps, options) => {
      const discs = [{ x: 0, y: 0, r: mm / 2 }];
      for (const { on, angle, size, gap } of steps) {
        const [base, r] = [discs[on % discs.length], (mm / 2) * 10 ** size];
        const [x, y] = [
          base.x + (base.r + r + gap) * Math.cos(angle),
          base.y + (base.r + r + gap) * Math.sin(angle),
        ];
        if (discs.every((disc) => Math.hypot(disc.x - x, disc.y - y) > disc.r + r - 1e-12))
          discs.push({ x, y, r });
      }
      const parts = discs.map(({ x, y, r }): Part => ({ type: 'strand', diameter: 2 * r, position: [x, y] }));
      expectAreas(
        { type: 'group', parts, ...options },
        discs.map(({ r }) => discArea(2 * r)),
      );
    }),
    runs,
  );
});

test('star-shaped blocks in tight or wide air', () => {
  const spokes = fc.array(fc.tuple(between(0.3 * mm, 3 * mm), between(0, 0.45)), {
    minLength: 3,
    maxLength: 9,
  });
  fc.assert(
    fc.property(
      spokes,
      fc.record({ ...meshing, airRadius: fc.constantFrom(5 * mm, 1) }),
      (spokes, options) => {
        const corners = spokes.map(([radius, lead], at) => {
          const angle = (2 * Math.PI * (at + lead)) / spokes.length;
          return [radius * Math.cos(angle), radius * Math.sin(angle)] as const;
        });
        let area = 0;
        corners.forEach(([x, y], at) => {
          const [[px, py], [nx, ny]] = [corners.at(at - 1)!, corners[(at + 1) % corners.length]];
          const cosine =
            ((px - x) * (nx - x) + (py - y) * (ny - y)) /
            Math.hypot(px - x, py - y) /
            Math.hypot(nx - x, ny - y);
          fc.pre(cosine < Math.cos((21 * Math.PI) / 180));
          area += (x * ny - y * nx) / 2;
        });
        expectAreas({ type: 'block', corners, ...options }, [area]);
      },
    ),
    runs,
  );
});

test('a block that rests on another, with a strand in the corner between them', () => {
  const shapes = fc.record({
    width: between(0.5 * mm, 3 * mm),
    shift: between(-mm, mm),
    lift: fc.constantFrom(0, 1e-9, 2e-5),
    turn: between(0, 90),
    gap,
  });
  fc.assert(
    fc.property(shapes, fc.record(meshing), ({ width, shift, lift, turn, gap }, options) => {
      const parts: Part[] = [
        { type: 'strand', diameter: mm, position: [shift + width / 2 + mm / 2 + gap, mm / 2 + gap] },
        { type: 'block', width: 4 * mm, height: mm, position: [0, -mm / 2] },
        { type: 'block', width, height: mm, position: [shift, mm / 2 + lift] },
      ];
      const far: Part = { type: 'strand', diameter: mm, position: [9 * mm, 0] };
      const areas = [discArea(mm), discArea(mm), 4 * mm * mm, width * mm];
      // Closing a gap of 1 nm changes a block's area by 1e-6.
      expectAreas(
        { type: 'group', parts: [far, { type: 'group', parts, rotation: turn }], ...options },
        areas,
        lift === 1e-9 ? 5 : 10,
      );
    }),
    runs,
  );
});
