import { readFileSync } from 'node:fs';
import { checkMesh } from '../../../src/mesh/checkMesh.js';
import { parseMsh } from '../../../src/mesh/msh/parseMsh.js';
import { FLAVOURS, fromPolygons, mshFile, square, twoSquares } from '../../mesh/mshFiles.js';

const fixture = (name: string) => readFileSync(new URL(`../../fixtures/meshes/${name}.msh`, import.meta.url));
const ring = fromPolygons(
  [0, 1, 2, 3, 5, 6, 7, 8].map((cell) => ({
    points: square(cell % 3, Math.floor(cell / 3)),
    group: 1 + (cell % 2),
  })),
);

export default {
  seeds: () => [
    ...FLAVOURS.flatMap((flavour) => [mshFile(twoSquares(), flavour), mshFile(ring, flavour)]),
    Buffer.from(`\ufeff${mshFile(twoSquares())}`, 'utf16le'),
    ...[
      'strand_v22_parametric',
      'strand_v41_parametric',
      'square_partitioned',
      'square_partitioned_binary',
    ].map(fixture),
  ],
  run(bytes: Uint8Array) {
    const { mesh } = parseMsh(bytes);
    try {
      checkMesh(mesh);
    } catch (error) {
      throw new Error('The reader accepted a broken mesh.', { cause: error });
    }
  },
};
