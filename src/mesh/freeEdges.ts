import { type Mesh, nodeCount } from './mesh.js';
import { intList } from './numberList.js';
import { nextCorner } from './topology.js';

/** Edges are given by the corners at which they start. */
export interface EdgeSurvey {
  /** The edges that have one triangle only, ascending. */
  free: Int32Array;
  /** Two triangles on the same side of one edge, if there are any. `free` is then incomplete. */
  clash?: [first: number, second: number];
}

/** Pairs up the triangles' edges. It is quicker than finding all neighbours, and trusts the mesh less. */
export function surveyEdges(mesh: Mesh): EdgeSurvey {
  const corners = mesh.triangles;
  const nodes = nodeCount(mesh);
  // Edges are listed by their lower node, each as a key and then its corner.
  // The key is twice the higher node, plus one if the edge starts there.
  const ends = new Int32Array(nodes + 1);
  for (let corner = 0; corner < corners.length; corner++) {
    ends[Math.min(corners[corner], corners[nextCorner(corner)]) + 1] += 2;
  }
  for (let node = 0; node < nodes; node++) ends[node + 1] += ends[node];
  const list = new Int32Array(2 * corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const from = corners[corner];
    const to = corners[nextCorner(corner)];
    const at = (ends[Math.min(from, to)] += 2) - 2;
    list[at] = from < to ? 2 * to : 2 * from + 1;
    list[at + 1] = corner;
  }

  const free = intList();
  const listedAt = new Int32Array(2 * nodes).fill(-1);
  for (let node = 0, start = 0; node < nodes; start = ends[node++]) {
    for (let at = start; at < ends[node]; at += 2) {
      const earlier = listedAt[list[at]];
      if (earlier >= start) return { free: free.view(), clash: [list[earlier + 1], list[at + 1]] };
      listedAt[list[at]] = at;
    }
    for (let at = start; at < ends[node]; at += 2)
      if (listedAt[list[at] ^ 1] < start) free.push(list[at + 1]);
  }
  return { free: free.view().sort() };
}
