import type { Vec2 } from '../common/physics.js';
import type { Mesh } from '../mesh/mesh.js';

export function nodePosition({ coordinates }: Mesh, node: number): Vec2 {
  return [coordinates[2 * node], coordinates[2 * node + 1]];
}
