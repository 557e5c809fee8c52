import { type Mesh, nodeCount, triangleCount } from '../mesh.js';

const LINES_A_CHUNK = 20_000;

/** The text of an MSH 4.1 file, in pieces. `parseMsh` reads the same mesh back from it, to the last bit. */
export function* formatMsh(mesh: Mesh): Generator<string> {
  const { coordinates: xy, triangles, regions, curves } = mesh;
  const nodes = nodeCount(mesh);
  const { groupsOfSurface, runs } = surfacesOf(mesh);
  yield '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n';

  const names = [curves, regions].flatMap((groups, at) =>
    groups.filter(({ name }) => name !== '').map(({ tag, name }) => `${at + 1} ${tag} "${name}"\n`),
  );
  yield `$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`;

  const box = [Infinity, Infinity, 0, -Infinity, -Infinity, 0];
  xy.forEach((value, at) => {
    box[at % 2] = Math.min(box[at % 2], value);
    box[3 + (at % 2)] = Math.max(box[3 + (at % 2)], value);
  });
  const entity = (tags: number[], at: number): string =>
    `${[at + 1, ...box, tags.length, ...tags, 0].join(' ')}\n`;
  yield `$Entities\n0 ${curves.length} ${groupsOfSurface.length} 0\n`;
  yield curves.map(({ tag }, at) => entity([tag], at)).join('');
  yield `${groupsOfSurface.map(entity).join('')}$EndEntities\n`;

  yield `$Nodes\n1 ${nodes} 1 ${nodes}\n2 1 0 ${nodes}\n`;
  yield* lines(0, nodes, (node) => `${node + 1}`);
  yield* lines(0, nodes, (node) => `${xy[2 * node]} ${xy[2 * node + 1]} 0`);
  yield '$EndNodes\n';

  const elements = curves.reduce((sum, { segments }) => sum + segments.length / 2, triangleCount(mesh));
  yield `$Elements\n${curves.length + runs.length} ${elements} 1 ${elements}\n`;
  let tag = 0;
  for (const [at, { segments }] of curves.entries()) {
    yield `1 ${at + 1} 1 ${segments.length / 2}\n`;
    yield* lines(0, segments.length / 2, (s) => `${++tag} ${segments[2 * s] + 1} ${segments[2 * s + 1] + 1}`);
  }
  const corners = (t: number): string =>
    `${triangles[3 * t] + 1} ${triangles[3 * t + 1] + 1} ${triangles[3 * t + 2] + 1}`;
  for (const { surface, from, to } of runs) {
    yield `2 ${surface + 1} 2 ${to - from}\n`;
    yield* lines(from, to, (triangle) => `${++tag} ${corners(triangle)}`);
  }
  yield '$EndElements\n';
}

function* lines(from: number, to: number, line: (index: number) => string): Generator<string> {
  for (let start = from; start < to; start += LINES_A_CHUNK) {
    const length = Math.min(LINES_A_CHUNK, to - start);
    yield `${Array.from({ length }, (_, at) => line(start + at)).join('\n')}\n`;
  }
}

interface Run {
  surface: number;
  from: number;
  to: number;
}

/** MSH 4 gives groups to surfaces, not to elements: so one surface for each set of regions that triangles are in. */
function surfacesOf(mesh: Mesh): { groupsOfSurface: number[][]; runs: Run[] } {
  const sets: number[][] = [[]];
  const setOfTriangle = new Int32Array(triangleCount(mesh));
  for (const { tag, triangles } of mesh.regions) {
    const widened = new Map<number, number>();
    for (const triangle of triangles) {
      const set = setOfTriangle[triangle];
      if (!widened.has(set)) widened.set(set, sets.push([...sets[set], tag]) - 1);
      setOfTriangle[triangle] = widened.get(set) as number;
    }
  }
  const surfaceOfSet = new Map<number, number>();
  const runs: Run[] = [];
  for (let from = 0, to = 0; from < setOfTriangle.length; from = to) {
    const set = setOfTriangle[from];
    while (setOfTriangle[to] === set) to++;
    if (!surfaceOfSet.has(set)) surfaceOfSet.set(set, surfaceOfSet.size);
    runs.push({ surface: surfaceOfSet.get(set) as number, from, to });
  }
  return { groupsOfSurface: [...surfaceOfSet.keys()].map((set) => sets[set]), runs };
}
