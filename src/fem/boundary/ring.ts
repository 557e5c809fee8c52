import type { Vec2 } from '../../common/physics.js';
import { type Mesh, nodePosition } from '../../mesh/mesh.js';
import { liesOn, type Mirror, parity, reflectPoint } from './mirrors.js';

/** A point of the ring, where the reaction potential is `sign` times that of a mesh node. */
export interface RingPoint {
  /** Radians, ascending along the ring. */
  angle: number;
  node: number;
  sign: number;
}

/** A circular outer boundary, completed by its mirror images. */
export interface Ring {
  centre: Vec2;
  radius: number;
  points: RingPoint[];
}

/** How far a node may lie off the circle, as a share of the radius. */
const ROUNDNESS = 1e-3;
/** The corners of a square lie on a circle too, but it takes an octagon to pass for one. */
const WIDEST_GAP = (46 * Math.PI) / 180;

/** The ring through the outer nodes, if they lie on a circle. */
export function findRing(
  mesh: Mesh,
  outerNodes: readonly number[],
  mirrors: readonly Mirror[],
): Ring | undefined {
  let images = outerNodes.map((node) => ({ node, sign: 1, position: nodePosition(mesh, node) }));
  for (const mirror of mirrors) {
    const apart = images.filter(({ position }) => !liesOn(mirror, position));
    images = images.concat(
      apart.map(({ node, sign, position }) => ({
        node,
        sign: sign * parity(mirror),
        position: reflectPoint(mirror, position),
      })),
    );
  }
  const centre = fitCentre(images.map(({ position }) => position));
  const distances = images.map(({ position: [x, y] }) => Math.hypot(x - centre[0], y - centre[1]));
  const radius = distances.reduce((sum, distance) => sum + distance, 0) / distances.length;
  if (!distances.every((distance) => Math.abs(distance - radius) <= ROUNDNESS * radius)) return undefined;
  const points = images
    .map(({ node, sign, position: [x, y] }) => ({
      node,
      sign,
      angle: Math.atan2(y - centre[1], x - centre[0]),
    }))
    .sort((a, b) => a.angle - b.angle);
  const ring = { centre, radius, points };
  return gapsOf(ring).every((gap) => gap > 0 && gap <= WIDEST_GAP) ? ring : undefined;
}

/** The angle from each point to the next. */
export function gapsOf({ points }: Ring): number[] {
  return points.map(
    ({ angle }, index) => (points[index + 1]?.angle ?? points[0].angle + 2 * Math.PI) - angle,
  );
}

/** For a function that is linear in the angle between the points: how much its slope jumps at each. */
export function slopeJumps(gaps: readonly number[], values: ArrayLike<number>): number[] {
  const count = gaps.length;
  const slope = (index: number): number => (values[(index + 1) % count] - values[index]) / gaps[index];
  return gaps.map((_, index) => slope(index) - slope((index + count - 1) % count));
}

/** The centre of the algebraic least-squares circle (Kåsa, 1976). */
function fitCentre(points: readonly Vec2[]): Vec2 {
  const mean = (term: (point: Vec2) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const [meanX, meanY] = [mean(([x]) => x), mean(([, y]) => y)];
  const moment = (term: (x: number, y: number) => number): number =>
    mean(([x, y]) => term(x - meanX, y - meanY));
  const [xx, xy, yy] = [moment((x) => x * x), moment((x, y) => x * y), moment((_, y) => y * y)];
  const [u, v] = [moment((x, y) => (x * (x * x + y * y)) / 2), moment((x, y) => (y * (x * x + y * y)) / 2)];
  const determinant = xx * yy - xy * xy;
  return [meanX + (u * yy - v * xy) / determinant, meanY + (v * xx - u * xy) / determinant];
}
