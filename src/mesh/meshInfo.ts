import { type Mesh, nodeCount, triangleArea, triangleCount } from './mesh.js';

/** Areas are in the square of the mesh's unit. */
export interface MeshInfo {
  nodes: number;
  triangles: number;
  /** With each triangle counted once, however many regions it is in. */
  area: number;
  regions: { tag: number; name: string; area: number }[];
}

export function meshInfo(mesh: Mesh): MeshInfo {
  const areas = new Float64Array(triangleCount(mesh)).map((_, triangle) => triangleArea(mesh, triangle));
  return {
    nodes: nodeCount(mesh),
    triangles: areas.length,
    area: areas.reduce((sum, area) => sum + area, 0),
    regions: mesh.regions.map(({ tag, name, triangles }) => ({
      tag,
      name,
      area: triangles.reduce((sum, triangle) => sum + areas[triangle], 0),
    })),
  };
}

/** In degrees. */
export function smallestAngle(mesh: Mesh): number {
  const { coordinates: xy, triangles } = mesh;
  const side = (from: number, to: number): number =>
    Math.sqrt((xy[2 * from] - xy[2 * to]) ** 2 + (xy[2 * from + 1] - xy[2 * to + 1]) ** 2);
  let sine = 1;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = side(triangles[at], triangles[at + 1]);
    const b = side(triangles[at + 1], triangles[at + 2]);
    const c = side(triangles[at + 2], triangles[at]);
    sine = Math.min(sine, (2 * triangleArea(mesh, at / 3) * Math.min(a, b, c)) / (a * b * c));
  }
  return (Math.asin(sine) * 180) / Math.PI;
}
