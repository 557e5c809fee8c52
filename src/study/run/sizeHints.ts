import { diameterOf } from '../../common/diameter.js';
import { formatNumber, formatPoint } from '../../common/format.js';
import type { Vec2 } from '../../common/physics.js';
import { isAir, type Medium, mediumLabels, type Model } from '../../fem/model.js';
import type { Case, MeshCase } from '../../io/case/case.js';
import { triangleArea } from '../../mesh/mesh.js';
import { connectedPieces, triangleNeighbours } from '../../mesh/topology.js';

/** The widths, as the diameter of a circle of equal area, that are taken as meant. In m. */
const PLAUSIBLE: Record<Medium['type'], readonly [number, number]> = {
  rohm: [2e-5, 0.08],
  block: [2e-4, 0.8],
  linear: [2e-5, 0.8],
};
/** Hardly any reaction field reaches a probe this many times as far out as the model is wide. */
const FAR_PROBE = 50;

export const UNIT_HINT_TITLE: string = 'CHECK THE UNIT';

function formatLength(metres: number): string {
  if (metres >= 0.05) return `${formatNumber(metres, 2)} m`;
  return metres >= 1e-4 ? `${formatNumber(metres * 1e3, 2)} mm` : `${formatNumber(metres * 1e6, 2)} µm`;
}

/** Warns of a strand whose size suggests a wrong unit. It scales the losses by a million and breaks nothing else. */
export function unitHint(resolved: Case, model?: Model): string | undefined {
  const body = resolved.kind === 'strand' ? { type: 'rohm' as const, width: resolved.diameter } : undefined;
  const { type, width } = body ?? (model && widestBody(model, resolved.probes.length > 0)) ?? {};
  if (type === undefined || width === undefined) return undefined;
  const [least, most] = PLAUSIBLE[type];
  if (width >= least && width <= most) return undefined;
  const noun = { rohm: 'strand', block: 'block', linear: 'magnetic region' }[type];
  const effect =
    type === 'linear'
      ? 'the probes are misplaced'
      : `every loss is a million times too ${width > most ? 'high' : 'low'}`;
  const source = resolved.kind === 'mesh' ? resolved.mesh : undefined;
  return (
    `${UNIT_HINT_TITLE}: a ${noun} is ${formatLength(width)} wide. ` +
    `If it should be ${formatLength(width > most ? width / 1e3 : width * 1e3)}, ${effect}. ` +
    unitCure(source, width > most)
  );
}

function unitCure(source: MeshCase['mesh'] | undefined, tooLarge: boolean): string {
  if (source?.type === 'mesh') return 'The coordinates of a mesh object are in metres.';
  if (source?.type !== 'file') return 'A bare number is in metres; write lengths with their unit: 1 mm.';
  const name = source.path.split(/[\\/]/).at(-1);
  if (tooLarge) return `For a mesh drawn in millimetres, write mesh: { file: ${name}, unit: mm }.`;
  return source.scale < 1
    ? `For a mesh drawn in metres, leave "unit" out: mesh: ${name}.`
    : `Check the lengths in ${name}: they are read as metres.`;
}

/** The widest piece of superconductor; with none, of linear material, whose size matters only to probes. */
function widestBody(model: Model, hasProbes: boolean): { type: Medium['type']; width: number } | undefined {
  const { mesh, media } = model;
  const type = (['rohm', 'block'] as const).find((kind) => media.some((m) => m.type === kind)) ?? 'linear';
  if (type === 'linear' && !hasProbes) return undefined;
  const labels = mediumLabels(model, (medium) => medium.type === type && !isAir(medium));
  let total = 0;
  let largest = 0;
  for (let triangle = 0; triangle < labels.length; triangle++) {
    const area = labels[triangle] < 0 ? 0 : triangleArea(mesh, triangle);
    total += area;
    largest = Math.max(largest, area);
  }
  // The widest piece lies between these two bounds, which spares most meshes the search for pieces.
  const [least, most] = PLAUSIBLE[type];
  if (total === 0 || (diameterOf(largest) >= least && diameterOf(total) <= most)) return undefined;
  const pieces = connectedPieces(triangleNeighbours(mesh), labels);
  const areas = new Float64Array(pieces.count);
  pieces.ofTriangle.forEach((piece, triangle) => {
    if (piece >= 0) areas[piece] += triangleArea(mesh, triangle);
  });
  return { type, width: diameterOf(areas.reduce((a, b) => Math.max(a, b))) };
}

/** Warns of a probe so far out that its position is probably in the wrong unit. */
export function farProbeHint(points: readonly Vec2[], { mesh }: Model): string | undefined {
  if (points.length === 0) return undefined;
  const reach = mesh.coordinates.reduce((most, coordinate) => Math.max(most, Math.abs(coordinate)), 0);
  const far = points.find(([x, y]) => Math.hypot(x, y) > FAR_PROBE * reach);
  return (
    far &&
    `The probe at ${formatPoint(...far)} is so far out that it sees little but the applied field. ` +
      'A bare number is in metres; write positions with their unit: 0.75 mm.'
  );
}
