import { InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import type { Mesh, MeshCurve, MeshRegion } from '../mesh.js';
import { type IntList, intList } from '../numberList.js';
import { nextCorner } from '../topology.js';
import type { RawGroups, RawMesh } from './rawMesh.js';
import type { CellTriangles } from './triangulateCells.js';

/** Makes a mesh with each triangle once and only the nodes in use, both in the file's order. */
export function assembleMesh(raw: RawMesh, { corners, entities }: CellTriangles): Mesh {
  const xyz = raw.points.view();
  const nodeIndex = new Int32Array(xyz.length / 3).fill(-1);
  for (let corner = 0; corner < corners.length; corner++) nodeIndex[corners[corner]] = 0;
  let nodes = 0;
  for (let node = 0; node < nodeIndex.length; node++) if (nodeIndex[node] === 0) nodeIndex[node] = nodes++;
  const coordinates = new Float64Array(2 * nodes);
  for (let node = 0; node < nodeIndex.length; node++) {
    if (nodeIndex[node] < 0) continue;
    coordinates[2 * nodeIndex[node]] = xyz[3 * node];
    coordinates[2 * nodeIndex[node] + 1] = xyz[3 * node + 1];
  }

  const triangleIndex = firstCopies(corners, nodeIndex.length);
  const triangles = new Int32Array(corners.length);
  let count = 0;
  for (let listed = 0; listed < triangleIndex.length; listed++) {
    if (triangleIndex[listed] < listed) triangleIndex[listed] = triangleIndex[triangleIndex[listed]];
    else {
      for (let at = 0; at < 3; at++) triangles[3 * count + at] = nodeIndex[corners[3 * listed + at]];
      triangleIndex[listed] = count++;
    }
  }

  const regions = groupMembers(raw.surfaces, entities).map(({ tag, name, members }): MeshRegion => {
    if (count === triangleIndex.length) return { tag, name, triangles: members };
    const sorted = members.map((listed) => triangleIndex[listed]).sort();
    return { tag, name, triangles: sorted.filter((triangle, at) => triangle !== sorted[at - 1]) };
  });
  return {
    coordinates,
    triangles: 3 * count === triangles.length ? triangles : triangles.slice(0, 3 * count),
    regions,
    curves: assembleCurves(raw, nodeIndex),
  };
}

/** For each triangle, the first with the same corners. MSH 2 lists an element once for each of its groups. */
function firstCopies(corners: Int32Array, nodes: number): Int32Array {
  const count = corners.length / 3;
  // Triangles are chained by their lowest node, through the corners at that node.
  const head = new Int32Array(nodes).fill(-1);
  const next = new Int32Array(count);
  for (let triangle = count - 1; triangle >= 0; triangle--) {
    let lowest = 3 * triangle;
    for (let corner = lowest + 1; corner < 3 * triangle + 3; corner++) {
      if (corners[corner] < corners[lowest]) lowest = corner;
    }
    next[triangle] = head[corners[lowest]];
    head[corners[lowest]] = lowest;
  }
  const first = new Int32Array(count);
  const latestTowards = new Int32Array(nodes).fill(-1);
  for (let node = 0; node < nodes; node++) {
    for (let corner = head[node]; corner >= 0; corner = next[(corner / 3) | 0]) {
      const second = nextCorner(corner);
      const other = latestTowards[corners[second]];
      const same =
        other >= 0 &&
        corners[other] === node &&
        corners[nextCorner(nextCorner(other))] === corners[nextCorner(second)];
      if (!same) latestTowards[corners[second]] = corner;
      first[(corner / 3) | 0] = (same ? other : corner) / 3;
    }
  }
  return first;
}

function assembleCurves(raw: RawMesh, nodeIndex: Int32Array): MeshCurve[] {
  const ends = raw.segments.values;
  const curves = groupMembers(raw.curves, raw.curves.entities.view()).map(({ tag, name, members }) => {
    const segments = intList();
    for (const segment of members) {
      const [from, to] = [nodeIndex[ends[2 * segment]], nodeIndex[ends[2 * segment + 1]]];
      if (from < 0 || to < 0 || from === to) continue;
      segments.push(from);
      segments.push(to);
    }
    return { tag, name, segments: segments.view().slice() };
  });
  return curves.filter(({ segments }) => segments.length > 0);
}

/** The physical groups that have elements, by ascending tag. */
function groupMembers(
  groups: RawGroups,
  entities: Int32Array,
): { tag: number; name: string; members: Int32Array }[] {
  const members = new Map<number, IntList>();
  let memberships = 0;
  for (let from = 0, to = 0; from < entities.length; from = to) {
    while (to < entities.length && entities[to] === entities[from]) to++;
    for (const tag of groups.physicalTags.get(entities[from]) ?? []) {
      const list = members.get(tag) ?? intList();
      members.set(tag, list);
      memberships += to - from;
      if (members.size > LIMITS.strands * 4 || memberships > LIMITS.elements * 4) {
        throw new InputError('the mesh has too many physical groups', {
          cure: 'Keep only the groups that materials and symmetry lines need.',
        });
      }
      list.reserve(to - from);
      for (let element = from; element < to; element++) list.push(element);
    }
  }
  return [...members]
    .sort(([a], [b]) => a - b)
    .map(([tag, list]) => ({ tag, name: groups.names.get(tag) ?? '', members: list.view().slice() }));
}
