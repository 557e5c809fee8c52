import { formatPercent } from '../../common/format.js';
import type { Model } from '../../fem/model.js';
import type { MeshCase } from '../../io/case/case.js';
import { type Mesh, nodeCount, triangleArea } from '../../mesh/mesh.js';
import { nextCorner } from '../../mesh/topology.js';

const WARN_ABOVE = 0.02;
/** An outline that turns more sharply than a pentagon has a corner there, not a curve. */
const SHARPEST_CURVE = (75 * Math.PI) / 180;

/**
 * Warns of round strands that are drawn with so few straight sides that they lack area, and so loss.
 * The built-in mesher makes up for that area.
 */
export function coarseOutlineNotices(source: MeshCase['mesh'], model: Model): string[] {
  if (source.type === 'geometry') return [];
  const { mesh, media, mediumOfTriangle } = model;
  const isStrand = media.map(({ type }) => type === 'rohm');
  const strandTriangles: number[] = [];
  const touchesOther = new Uint8Array(nodeCount(mesh));
  let area = 0;
  for (let triangle = 0; triangle < mediumOfTriangle.length; triangle++) {
    if (isStrand[mediumOfTriangle[triangle]]) {
      strandTriangles.push(triangle);
      area += triangleArea(mesh, triangle);
    } else for (let at = 3 * triangle; at < 3 * triangle + 3; at++) touchesOther[mesh.triangles[at]] = 1;
  }
  const lacking = areaBeyondChords(mesh, outlineOf(mesh, strandTriangles, touchesOther));
  const share = lacking / (area + lacking);
  if (!(share > WARN_ABOVE)) return [];
  return [
    `The mesh is coarse: if the strands are meant to be round, their straight sides cut off ${formatPercent(share)} ` +
      'of their area, and about as much of the loss. Give each strand 40 sides or more.',
  ];
}

/** The edges between the triangles and the rest, as the node that follows each node. */
function outlineOf(mesh: Mesh, triangles: readonly number[], touchesOther: Uint8Array): Map<number, number> {
  const nodes = touchesOther.length;
  const edges = new Set<number>();
  for (const triangle of triangles) {
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const from = mesh.triangles[corner];
      const to = mesh.triangles[nextCorner(corner)];
      // An edge that is also passed the other way lies inside.
      if (touchesOther[from] && touchesOther[to] && !edges.delete(to * nodes + from))
        edges.add(from * nodes + to);
    }
  }
  return new Map([...edges].map((edge) => [Math.floor(edge / nodes), edge % nodes]));
}

/** Takes each edge at whose two ends the outline bends gently, and the same way, for the chord of an arc. */
function areaBeyondChords({ coordinates: xy }: Mesh, next: Map<number, number>): number {
  const directionFrom = (node: number, to: number): number =>
    Math.atan2(xy[2 * to + 1] - xy[2 * node + 1], xy[2 * to] - xy[2 * node]);
  const turns = new Map<number, number>();
  for (const [before, node] of next) {
    const after = next.get(node);
    if (after === undefined) continue;
    const turn = directionFrom(node, after) - directionFrom(before, node);
    turns.set(node, turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI)));
  }
  let area = 0;
  for (const [from, to] of next) {
    const first = turns.get(from) ?? turns.get(to) ?? 0;
    const second = turns.get(to) ?? first;
    const arc = Math.abs(first) < Math.abs(second) ? first : second;
    if (first * second <= 0 || Math.abs(arc) > SHARPEST_CURVE) continue;
    const chordSquared = (xy[2 * to] - xy[2 * from]) ** 2 + (xy[2 * to + 1] - xy[2 * from + 1]) ** 2;
    area += (chordSquared * (arc - Math.sin(arc))) / (8 * Math.sin(arc / 2) ** 2);
  }
  return area;
}
