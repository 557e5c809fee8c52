import { formatNumber, formatPoint } from '../../../common/format.js';
import { diameterOf, type Vec2 } from '../../../common/physics.js';
import { type CrossSection, mediumLabels } from '../../../fem/crossSection.js';
import { piecesOf, strandPieces } from '../../../fem/findPieces.js';
import { mediumOf } from '../../../fem/media/kinds.js';
import { hasStrands, isAir, isOneStrand, type Medium } from '../../../fem/media/medium.js';
import type { Winding } from '../../../fem/pattern.js';
import type { Case, MeshCase } from '../../../io/case/case.js';
import { type Mesh, triangleArea } from '../../../mesh/mesh.js';
import { triangleNeighbours } from '../../../mesh/topology.js';

/**
 * The kinds of body whose size is judged: the first that a mesh has. A width is the diameter of a circle of equal
 * area, in m. Those within `widths` are taken as meant, but one above `doubtful` not if something else is odd too.
 */
const BODIES = [
  { noun: 'strand', is: isOneStrand, widths: [2e-5, 0.08], doubtful: 5e-3 },
  { noun: 'block', is: hasStrands, widths: [2e-4, 0.8], doubtful: 0.1 },
  {
    noun: 'magnetic region',
    is: (medium: Medium): boolean => !isAir(medium),
    widths: [2e-5, 0.8],
    doubtful: 0.8,
  },
] as const;
/** In place of the last, where there are circuits. */
const COIL = { noun: 'coil', widths: [2e-5, 0.8], doubtful: 0.3 } as const;
type BodyKind = (typeof BODIES)[number] | typeof COIL;
const [STRAND, , MAGNETIC] = BODIES;
/** In m. With its air, an accelerator magnet is narrower. */
const WIDEST_MESH = 2;
/** A strand within this factor of its material's diameter may have been scaled on purpose. */
const LIKE_MATERIAL = 10;

interface Body {
  kind: BodyKind;
  width: number;
  /** That of its material, for a strand. */
  ownDiameter?: number;
}

/** Hardly any reaction field reaches a probe this many times as far out as the model is wide. */
const FAR_PROBE = 50;

export const UNIT_HINT_TITLE: string = 'CHECK THE UNIT';

function formatLength(metres: number): string {
  if (metres >= 0.05) return `${formatNumber(metres, 2)} m`;
  return metres >= 1e-4 ? `${formatNumber(metres * 1e3, 2)} mm` : `${formatNumber(metres * 1e6, 2)} µm`;
}

/** Warns of a strand whose size suggests a wrong unit. It scales the losses by a million and breaks nothing else. */
export function unitHint(
  resolved: Case,
  section?: CrossSection,
  windings: readonly Winding[] = [],
): string | undefined {
  const body: Body | undefined =
    resolved.kind === 'strand'
      ? { kind: STRAND, width: resolved.diameter, ownDiameter: resolved.material.strandDiameter }
      : section && widestBody(section, windings, resolved.probes.length > 0);
  if (!body) return undefined;
  const { kind, width, ownDiameter } = body;
  const ratio = width / (ownDiameter ?? NaN);
  if (ratio > 1 / 2 && ratio < 2) return undefined;
  const meshWidth = section ? extentOf(section.mesh) : 0;
  const isMeshOdd = meshWidth > WIDEST_MESH;
  const tooLarge = width > kind.widths[1] || (width > kind.doubtful && (isMeshOdd || ratio > LIKE_MATERIAL));
  if (!tooLarge && width >= kind.widths[0]) return undefined;
  const effect =
    kind === MAGNETIC
      ? 'the probes are misplaced'
      : kind === COIL
        ? `every field is a thousand times too ${tooLarge ? 'low' : 'high'}`
        : `every loss is a million times too ${tooLarge ? 'high' : 'low'}`;
  const source = resolved.kind === 'mesh' ? resolved.mesh : undefined;
  return (
    `${UNIT_HINT_TITLE}: a ${kind.noun} is ${formatLength(width)} wide${isMeshOdd ? `, in a mesh of ${formatLength(meshWidth)}` : ''}. ` +
    `If it should be ${formatLength(tooLarge ? width / 1e3 : width * 1e3)}, ${effect}. ` +
    unitCure(source, tooLarge)
  );
}

/** The longer side of the box round a mesh. */
function extentOf({ coordinates }: Mesh): number {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start]);
  for (let at = 0; at < coordinates.length; at++) {
    low[at % 2] = Math.min(low[at % 2], coordinates[at]);
    high[at % 2] = Math.max(high[at % 2], coordinates[at]);
  }
  return Math.max(high[0] - low[0], high[1] - low[1]);
}

function unitCure(source: MeshCase['mesh'] | undefined, tooLarge: boolean): string {
  if (source?.type === 'mesh') return 'The coordinates of a mesh object are in metres.';
  if (source?.type !== 'file') return 'A bare number is in metres; write lengths with their unit: 1 mm.';
  const name = source.path.split(/[\\/]/).at(-1);
  if (tooLarge && source.scale < 1) return `Check "unit": ${name} may be drawn in a smaller one, such as um.`;
  if (tooLarge) return `For a mesh drawn in millimetres, write mesh: { file: ${name}, unit: mm }.`;
  return source.scale < 1
    ? `For a mesh drawn in metres, leave "unit" out: mesh: ${name}.`
    : `Check the lengths in ${name}: they are read as metres.`;
}

/** The widest piece of superconductor; with none, a coil; or else linear material, whose size matters only to probes. */
function widestBody(
  section: CrossSection,
  windings: readonly Winding[],
  hasProbes: boolean,
): Body | undefined {
  const { mesh, media } = section;
  const kind = BODIES.find(({ is }) => media.map(mediumOf).some(is)) ?? MAGNETIC;
  if (kind === MAGNETIC && windings.length > 0) {
    const areas = windings.flatMap(({ conductors }) =>
      conductors.map(({ triangles }) =>
        triangles.reduce((sum, triangle) => sum + triangleArea(mesh, triangle), 0),
      ),
    );
    return { kind: COIL, width: diameterOf(areas.reduce((a, b) => Math.max(a, b))) };
  }
  if (kind === MAGNETIC && !hasProbes) return undefined;
  const { neighbours = triangleNeighbours(mesh) } = section;
  const { shapes } =
    kind === MAGNETIC
      ? piecesOf(section, neighbours, mediumLabels(section, kind.is))
      : strandPieces(section, neighbours);
  const isOfKind = media.map((data) => kind.is(mediumOf(data)));
  const bodies = shapes.filter(({ medium }) => isOfKind[medium]);
  if (bodies.length === 0) return undefined;
  const widest = bodies.reduce((best, body) => (body.area > best.area ? body : best));
  const { strands } = mediumOf(media[widest.medium]);
  return {
    kind,
    width: diameterOf(widest.area),
    ownDiameter: kind === STRAND ? strands?.chain.strandDiameter : undefined,
  };
}

/** Warns of a probe so far out that its position is probably in the wrong unit. */
export function farProbeHint(points: readonly Vec2[], { mesh }: CrossSection): string | undefined {
  if (points.length === 0) return undefined;
  const reach = mesh.coordinates.reduce((most, coordinate) => Math.max(most, Math.abs(coordinate)), 0);
  const far = points.find(([x, y]) => Math.hypot(x, y) > FAR_PROBE * reach);
  return (
    far &&
    `The probe at ${formatPoint(...far)} is so far out that it sees little but the applied field. ` +
      'A bare number is in metres; write positions with their unit: 0.75 mm.'
  );
}
