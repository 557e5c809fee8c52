// How far the mesh and its walls keep a magnet's energy, and with it its flux and its field, from those in open space.
import { formatPercent } from '../../common/format.js';
import type { Vec2 } from '../../common/physics.js';
import { nodePosition, triangleArea } from '../../mesh/mesh.js';
import { nextCorner } from '../../mesh/topology.js';
import { locateGaps } from '../accuracy/fieldError.js';
import { refinementAdvice } from '../accuracy/meshWatch.js';
import { equilibriumGaps, fillPermeabilities } from '../accuracy/streamFunction.js';
import { liesOn } from '../boundary/mirrors.js';
import type { Discretization } from '../discretization.js';
import type { ElementFields } from '../elementFields.js';

const MOST_MESH_SHARE = 0.02;
const MOST_WALL_SHARE = 0.005;

/** Shares of ∫ b·h, and the triangle with the largest error. */
export type MagnetFaults = [mesh: number, wall: number, triangle: number];

export function judgeMagnet(
  discretization: Discretization,
  fields: ElementFields,
  applied: Vec2,
): MagnetFaults {
  const { mesh } = discretization.section;
  const { h, b } = fields;
  let energy = 0;
  for (let at = 0; at < b.length; at += 2) {
    const density =
      (b[at] - applied[0]) * (h[at] - applied[0]) + (b[at + 1] - applied[1]) * (h[at + 1] - applied[1]);
    energy += triangleArea(mesh, at >> 1) * Math.abs(density);
  }
  if (energy === 0) return [0, 0, 0];
  const { workspace } = discretization.space;
  const { total, triangle } = workspace.borrow(() => {
    const permeabilities = fillPermeabilities(discretization, fields, workspace.doubles(b.length / 2));
    return locateGaps(mesh, equilibriumGaps(discretization, permeabilities, b, applied, 0));
  });
  return [total / (total + 2 * energy), wallEnergy(discretization, fields, applied) / energy, triangle];
}

/** A round wall at R changes a dipole's ∫ b·h by R/2 times ∮ of the square of the field that air would have there. */
function wallEnergy(
  { section, conditions, neighbours }: Discretization,
  { h, b }: ElementFields,
  applied: Vec2,
): number {
  const { mesh } = section;
  if (conditions.type === 'open') return 0;
  let [perimeter, sum, squares] = [0, 0, 0];
  neighbours.forEach((other, corner) => {
    if (other >= 0) return;
    const ends = [corner, nextCorner(corner)].map((end) => nodePosition(mesh, mesh.triangles[end]));
    if (conditions.mirrors.some((mirror) => ends.every((end) => liesOn(mirror, end)))) return;
    const [dx, dy, at] = [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1], 2 * Math.floor(corner / 3)];
    const length = Math.hypot(dx, dy);
    const field =
      conditions.type === 'flux'
        ? (h[at] - applied[0]) * dx + (h[at + 1] - applied[1]) * dy
        : (b[at] - applied[0]) * dy - (b[at + 1] - applied[1]) * dx;
    [perimeter, sum, squares] = [perimeter + length, sum + field, squares + field ** 2 / length];
  });
  // The field of a net current runs along a wall in open space too.
  const isNet = conditions.type === 'flux' && conditions.mirrors.every(({ field }) => field === 'normal');
  const radius = (2 ** conditions.mirrors.length * perimeter) / (2 * Math.PI);
  return (radius / 2) * (squares - (isNet ? sum ** 2 / perimeter : 0));
}

export function magnetWarnings(
  { section, conditions }: Discretization,
  [mesh, wall, triangle]: MagnetFaults,
): string[] {
  const warnings: string[] = [];
  if (mesh > MOST_MESH_SHARE) {
    warnings.push(
      `The mesh is coarse: the flux and the energy are off by an estimated ${formatPercent(mesh)}. ${refinementAdvice(section, triangle)}`,
    );
  }
  if (wall > MOST_WALL_SHARE) {
    const size = wall < 0.5 ? `about ${formatPercent(wall)}` : 'tens of percent';
    warnings.push(
      `The field reaches the ${conditions.type} boundary, which changes the flux and the energy by ${size}, compared with open space. ` +
        (conditions.ring
          ? 'Use "boundary: open".'
          : 'End the air on a circle, or move the boundary further out.'),
    );
  }
  return warnings;
}
