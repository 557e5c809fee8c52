import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { RawMesh } from '../../src/mesh/msh/rawMesh.js';
import { readSections } from '../../src/mesh/msh/sections.js';
import { randomNumbers } from '../solver/graphs.js';
import { root } from '../support/reference.js';
import { type FileMesh, mshFile } from './mshFiles.js';

/** What is read, to the bit, or the refusal. */
function outcome(bytes: Uint8Array, plain: boolean) {
  try {
    const { points, cells, cellTags, segments, surfaces, highestNodeTag } = readSections(bytes, plain);
    const lists = [points, cells, cellTags, segments, surfaces.entities].map((list) => list.view());
    const digits = lists.map(({ buffer, byteLength }) => Buffer.from(buffer, 0, byteLength).toString('hex'));
    return [...digits, highestNodeTag, ...surfaces.physicalTags.keys()].join();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function expectSame(bytes: Uint8Array) {
  expect(outcome(bytes, false) === outcome(bytes, true)).toBe(true);
}

it('leaves the scanner only a few lines of a mesh that Gmsh wrote', () => {
  const bytes = readFileSync(`${root}meshes/strand.msh`);
  const [nodes, elements] = (['readNode', 'readElement'] as const).map((name) =>
    vi.spyOn(RawMesh.prototype, name),
  );
  onTestFinished(() => void vi.restoreAllMocks());
  const { points, cellTags } = readSections(bytes);
  expect(nodes.mock.calls.length).toBeLessThan(points.length / 3 / 20);
  expect(elements.mock.calls.filter(([, { corners }]) => corners === 3).length).toBeLessThan(
    cellTags.length / 100,
  );
  expectSame(bytes);
});

it('reads numbers of any length, and lines of any kind, as the scanner does', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom('2.2' as const, '4' as const, '4.1' as const),
      fc.boolean(),
      (seed, version, inOrder) => {
        const random = randomNumbers(seed);
        const upTo = (count: number) => 1 + Math.floor(count * random());
        const number = () => Number(((random() - 0.5) * 10 ** (3 - upTo(12))).toPrecision(upTo(17)));
        // Longer than the text that the kernels hold at a time.
        const count = 2500;
        const tagOf = (node: number) => (inOrder || node < count / 2 ? node : 3 * node);
        const mesh: FileMesh = {
          nodes: Array.from({ length: count }, (_, node) => [tagOf(node + 1), number(), number()]),
          elements: Array.from({ length: count }, (_, at) => {
            const type = random() < 0.99 ? 2 : upTo(3);
            return {
              type,
              group: 1 + (at >> 9),
              nodes: Array.from({ length: type + 1 }, () => tagOf(upTo(count))),
            };
          }),
        };
        const bytes = mshFile(mesh, { version });
        expect(readSections(bytes).points.view()).toEqual(
          Float64Array.from(mesh.nodes.flatMap(([, x, y]) => [x, y, 0])),
        );
        expectSame(bytes);
      },
    ),
    { seed: 41, numRuns: 12 },
  );
});

it.each([
  'meshes/strand.msh',
  'test/fixtures/meshes/strand_v40_ascii.msh',
  'test/fixtures/meshes/strand_v22_partitioned.msh',
])('takes or refuses a damaged %s as the scanner does', (path) => {
  const text = readFileSync(root + path, 'latin1');
  const damage = fc.constantFrom(
    '',
    ' ',
    '\r\n',
    '-',
    '+',
    '.',
    ',',
    'e',
    'e-0',
    'e-30',
    '0',
    '99999',
    '12345678901',
    '$',
    '\0',
  );
  fc.assert(
    fc.property(
      fc.noBias(fc.nat(text.length)),
      damage,
      fc.constantFrom(0, 1, 3, Infinity),
      (at, insert, cut) =>
        expectSame(Buffer.from(text.slice(0, at) + insert + text.slice(at + cut), 'latin1')),
    ),
    { seed: 42, numRuns: 200 },
  );
});
