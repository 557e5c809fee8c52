import { type Mesh, nodeCount, triangleCount } from '../../mesh/mesh.js';
import { type FieldFrame, recordBlocks, valueSize, writeValue } from './fieldFrame.js';

type Chunks = Generator<string | Uint8Array>;

const GMSH_TRIANGLE = 2;
/** Gmsh cuts longer names short, and older versions then lose their place in the file. */
const LONGEST_NAME_BYTES = 120;

/** A frame as a binary MSH 2.2 file: the mesh, and step `step` of a view for each quantity. */
export function* gmshFile({ mesh, regionTags, t, arrays }: FieldFrame, step: number): Chunks {
  yield '$MeshFormat\n2.2 1 8\n';
  yield Uint8Array.of(1, 0, 0, 0);
  yield '\n$EndMeshFormat\n';
  yield* meshSections(mesh, regionTags);
  for (const array of arrays) {
    const section = array.on === 'nodes' ? 'NodeData' : 'ElementData';
    const count = array.values.length / array.components;
    const tags = [1, `"${array.name}"`, 1, t, 3, step, array.components === 1 ? 1 : 3, count];
    yield `$${section}\n${tags.join('\n')}\n`;
    yield* recordBlocks(count, 4 + valueSize(array.components), (view, at, index) => {
      view.setInt32(at, index + 1, true);
      writeValue(view, at + 4, array, index);
    });
    yield `\n$End${section}\n`;
  }
}

function* meshSections(mesh: Mesh, regionTags: Int32Array): Chunks {
  const names = mesh.regions.flatMap(({ tag, name }) => (name ? `2 ${tag} "${quotable(name)}"\n` : []));
  if (names.length > 0) yield `$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`;

  yield `$Nodes\n${nodeCount(mesh)}\n`;
  const points = { components: 2, values: mesh.coordinates } as const;
  yield* recordBlocks(nodeCount(mesh), 28, (view, at, node) => {
    view.setInt32(at, node + 1, true);
    writeValue(view, at + 4, points, node);
  });

  const triangles = triangleCount(mesh);
  yield `\n$EndNodes\n$Elements\n${triangles}\n`;
  const header = [GMSH_TRIANGLE, triangles, 2];
  yield* recordBlocks(3, 4, (view, at, index) => view.setInt32(at, header[index], true));
  const unusedTag = mesh.regions.reduce((highest, { tag }) => Math.max(highest, tag), 0) + 1;
  yield* recordBlocks(triangles, 24, (view, at, triangle) => {
    view.setInt32(at, triangle + 1, true);
    view.setInt32(at + 4, regionTags[triangle], true);
    view.setInt32(at + 8, regionTags[triangle] || unusedTag, true);
    for (let corner = 0; corner < 3; corner++) {
      view.setInt32(at + 12 + 4 * corner, mesh.triangles[3 * triangle + corner] + 1, true);
    }
  });
  yield '\n$EndElements\n';
}

/** The format has no escapes: a quote or a line end would close the name, and meshio takes a backslash for one. */
function quotable(name: string): string {
  const bytes = new Uint8Array(LONGEST_NAME_BYTES);
  const plain = name
    .replaceAll('"', "'")
    .replaceAll('\\', '/')
    .replace(/\p{Control}/gu, ' ');
  return plain.slice(0, new TextEncoder().encodeInto(plain, bytes).read);
}

/** A Gmsh script that loads all frames as time steps. Without `NewModel`, their meshes would pile up in one. */
export function gmshIndex(frames: readonly { file: string }[]): string {
  return frames.map(({ file }) => `Merge "${file}";\n`).join('NewModel;\n');
}
