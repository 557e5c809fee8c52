import type { Vec2 } from '../common/physics.js';

/** A physical surface. Regions may overlap, and a triangle may be in none. */
export interface MeshRegion {
  tag: number;
  /** Empty where the file gives none. */
  name: string;
  /** Triangle indices, ascending. */
  triangles: Int32Array;
}

/** A physical curve. */
export interface MeshCurve {
  tag: number;
  /** Empty where the file gives none. */
  name: string;
  /** Two node indices a segment. */
  segments: Int32Array;
}

/** A conforming plane mesh of first-order triangles. Every node belongs to a triangle. */
export interface Mesh {
  /** x and y of each node in turn: in metres when solved, in the file's unit when just read. */
  coordinates: Float64Array;
  /** Three node indices a triangle, counter-clockwise. */
  triangles: Int32Array;
  regions: MeshRegion[];
  curves: MeshCurve[];
}

export function nodeCount(mesh: Mesh): number {
  return mesh.coordinates.length / 2;
}

export function triangleCount(mesh: Mesh): number {
  return mesh.triangles.length / 3;
}

export function nodePosition({ coordinates }: Mesh, node: number): Vec2 {
  return [coordinates[2 * node], coordinates[2 * node + 1]];
}

/** Negative for a clockwise triangle. */
export function triangleArea({ coordinates: xy, triangles }: Mesh, triangle: number): number {
  const a = 2 * triangles[3 * triangle];
  const b = 2 * triangles[3 * triangle + 1];
  const c = 2 * triangles[3 * triangle + 2];
  return ((xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1])) / 2;
}

/** One coordinate (axis 0 is x, 1 is y) of a triangle's centroid. */
export function centroid({ coordinates: xy, triangles }: Mesh, triangle: number, axis: 0 | 1): number {
  const at = 3 * triangle;
  return (
    (xy[2 * triangles[at] + axis] + xy[2 * triangles[at + 1] + axis] + xy[2 * triangles[at + 2] + axis]) / 3
  );
}
