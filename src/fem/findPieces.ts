import type { Vec2 } from '../common/physics.js';
import type { Mesh } from '../mesh/mesh.js';
import { connectedPieces, type Pieces } from '../mesh/topology.js';
import { type CrossSection, mediumLabels } from './crossSection.js';
import { hasStrands, type Medium } from './media/medium.js';
import type { Winding } from './pattern.js';

export interface PieceShape {
  /** Index into the cross section's media. */
  medium: number;
  /** One of its triangles, by which to find its region. */
  triangle: number;
  /** m. */
  centre: Vec2;
  /** m². */
  area: number;
}

export interface MeasuredPieces extends Pieces {
  shapes: PieceShape[];
}

/** The connected pieces of the strands and the windings. Conductors, turns and coupled cables stay apart where they touch. */
export function findPieces(
  section: CrossSection,
  media: readonly Medium[],
  windings: readonly Winding[],
  neighbours: Int32Array,
): MeasuredPieces {
  const apart = (section.mesh.cables ?? []).filter(
    ({ turn, triangles }) => turn ?? media[section.mediumOfTriangle[triangles[0]]]?.coupling,
  );
  if (apart.length + windings.length === 0) return strandPieces(section, neighbours);
  const labels = mediumLabels(section, hasStrands);
  let next = media.length;
  for (const { triangles } of [...apart, ...windings.flatMap(({ conductors }) => conductors)]) {
    const renamed = new Map<string, number>();
    for (const triangle of triangles) {
      const key = `${labels[triangle]} ${section.mediumOfTriangle[triangle]}`;
      if (!renamed.has(key)) renamed.set(key, next++);
      labels[triangle] = renamed.get(key) ?? -1;
    }
  }
  return piecesOf(section, neighbours, labels);
}

const knownStrands = new WeakMap<CrossSection, MeasuredPieces>();

/** The connected pieces of each medium with strands. They are found once for a section. */
export function strandPieces(section: CrossSection, neighbours: Int32Array): MeasuredPieces {
  const pieces =
    knownStrands.get(section) ?? piecesOf(section, neighbours, mediumLabels(section, hasStrands));
  knownStrands.set(section, pieces);
  return pieces;
}

/** See `connectedPieces`. */
export function piecesOf(section: CrossSection, neighbours: Int32Array, labels: Int32Array): MeasuredPieces {
  const pieces = connectedPieces(neighbours, labels);
  return { ...pieces, shapes: measurePieces(section, pieces) };
}

function measurePieces(section: CrossSection, { count, ofTriangle }: Pieces): PieceShape[] {
  const firsts = new Int32Array(count);
  const sums = sumMoments(section.mesh, ofTriangle, firsts);
  return Array.from(firsts, (triangle, piece) => {
    const [area, x, y] = sums.subarray(3 * piece, 3 * piece + 3);
    return { medium: section.mediumOfTriangle[triangle], triangle, area, centre: [x / area, y / area] };
  });
}

/** Returns the area of each piece and its two first moments, and writes its first triangle. */
function sumMoments(
  { coordinates: xy, triangles }: Mesh,
  ofTriangle: Int32Array,
  firsts: Int32Array,
): Float64Array {
  const sums = new Float64Array(3 * firsts.length);
  for (let triangle = ofTriangle.length - 1; triangle >= 0; triangle--) {
    const piece = ofTriangle[triangle];
    if (piece < 0) continue;
    const a = 2 * triangles[3 * triangle];
    const b = 2 * triangles[3 * triangle + 1];
    const c = 2 * triangles[3 * triangle + 2];
    const area = ((xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1])) / 2;
    firsts[piece] = triangle;
    sums[3 * piece] += area;
    sums[3 * piece + 1] += (area * (xy[a] + xy[b] + xy[c])) / 3;
    sums[3 * piece + 2] += (area * (xy[a + 1] + xy[b + 1] + xy[c + 1])) / 3;
  }
  return sums;
}
