import type { Mesh } from '../mesh/mesh.js';

/** The gradients of the three P1 shape functions of one triangle at a time, without allocating. */
export class ShapeFunctions {
  /** ∂N/∂x and ∂N/∂y of each corner, 1/m. */
  readonly x: Float64Array = new Float64Array(3);
  readonly y: Float64Array = new Float64Array(3);

  constructor(private readonly mesh: Mesh) {}

  /** Sets the gradients to those of `triangle`, and returns its area. */
  moveTo(triangle: number): number {
    const { coordinates: xy, triangles } = this.mesh;
    const a = 2 * triangles[3 * triangle];
    const b = 2 * triangles[3 * triangle + 1];
    const c = 2 * triangles[3 * triangle + 2];
    const twiceArea = (xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1]);
    const inverse = 1 / twiceArea;
    this.x[0] = (xy[b + 1] - xy[c + 1]) * inverse;
    this.y[0] = (xy[c] - xy[b]) * inverse;
    this.x[1] = (xy[c + 1] - xy[a + 1]) * inverse;
    this.y[1] = (xy[a] - xy[c]) * inverse;
    this.x[2] = (xy[a + 1] - xy[b + 1]) * inverse;
    this.y[2] = (xy[b] - xy[a]) * inverse;
    return twiceArea / 2;
  }
}
