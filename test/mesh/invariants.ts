import { expect } from 'vitest';
import { checkMesh } from '../../src/mesh/checkMesh.js';
import type { Geometry } from '../../src/mesh/geometry/geometry.js';
import { meshGeometry } from '../../src/mesh/geometry/meshGeometry.js';
import { centroid, type Mesh, type MeshRegion, triangleArea } from '../../src/mesh/mesh.js';
import { boundaryEdges, connectedPieces, triangleNeighbours } from '../../src/mesh/topology.js';

export const mm = 1e-3;
export const discArea = (diameter: number) => (Math.PI * diameter ** 2) / 4;

export function regionShape(mesh: Mesh, { name, triangles }: MeshRegion) {
  const sum = (weight: (triangle: number) => number) =>
    triangles.reduce((total, t) => total + weight(t) * triangleArea(mesh, t), 0);
  const area = sum(() => 1);
  return {
    name,
    area,
    x: sum((t) => centroid(mesh, t, 0)) / area,
    y: sum((t) => centroid(mesh, t, 1)) / area,
  };
}

function leastAngle({ coordinates: xy, triangles }: Mesh) {
  let cosine = -1;
  for (let corner = 0; corner < triangles.length; corner++) {
    const first = corner - (corner % 3);
    const a = 2 * triangles[corner];
    const b = 2 * triangles[first + ((corner + 1) % 3)];
    const c = 2 * triangles[first + ((corner + 2) % 3)];
    const [ux, uy, vx, vy] = [xy[b] - xy[a], xy[b + 1] - xy[a + 1], xy[c] - xy[a], xy[c + 1] - xy[a + 1]];
    cosine = Math.max(cosine, (ux * vx + uy * vy) / Math.sqrt((ux * ux + uy * uy) * (vx * vx + vy * vy)));
  }
  return (Math.acos(cosine) * 180) / Math.PI;
}

/** Meshes a geometry, checks all that the mesher promises of any mesh, and describes the bodies and the air. */
export function soundMesh(geometry: Geometry) {
  const mesh = meshGeometry(geometry);
  checkMesh(mesh);
  expect(leastAngle(mesh)).toBeGreaterThan(20);
  expect(mesh.regions.reduce((sum, { triangles }) => sum + triangles.length, 0)).toBe(
    mesh.triangles.length / 3,
  );

  const neighbours = triangleNeighbours(mesh);
  const strands = mesh.regions.filter(({ name }) => name.startsWith('strand'));
  const labels = new Int32Array(mesh.triangles.length / 3).fill(-1);
  for (const { triangles } of strands) for (const triangle of triangles) labels[triangle] = 0;
  expect(connectedPieces(neighbours, labels).count).toBe(strands.length);

  // The centre of the circle through three of the outer nodes must be as far from all the others.
  const outer = [...new Set(boundaryEdges(mesh, neighbours))].map((node) => [
    ...mesh.coordinates.subarray(2 * node, 2 * node + 2),
  ]);
  const byX = outer.toSorted((a, b) => a[0] - b[0]);
  const [[ax, ay], ...others] = [byX[0], byX[byX.length >> 1], byX.at(-1)!];
  const [[ux, uy], [vx, vy]] = others.map(([x, y]) => [x - ax, y - ay]);
  const [uu, vv, twice] = [ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)];
  const [x, y] = [ax + (vy * uu - uy * vv) / twice, ay + (ux * vv - vx * uu) / twice];
  const radius = Math.hypot(ax - x, ay - y);
  expect(
    Math.max(...outer.map((node) => Math.abs(Math.hypot(node[0] - x, node[1] - y) / radius - 1))),
  ).toBeLessThan(1e-9);
  expect(mesh.regions.at(-1)!.name).toBe('air');
  const bodies = mesh.regions.slice(0, -1).map((region) => regionShape(mesh, region));
  return { mesh, bodies, air: { x, y, radius, nodes: outer.length } };
}
