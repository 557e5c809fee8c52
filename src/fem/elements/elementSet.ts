import type { Mesh } from '../../mesh/mesh.js';
import type { VectorSpace } from '../../solver/vectorSpace.js';
import { ShapeFunctions } from '../shapeFunctions.js';
import type { Unknowns } from '../unknowns.js';
import { Frozen, Records, Shape, Slope, Totals, Trial } from './records.js';

/** The triangles of one ROHM medium, with what the solver keeps for each. */
export class ElementSet {
  readonly count: number;
  /** An odd count is made even by a copy of the last element, with no area. */
  readonly pairs: number;
  readonly area: number = 0;
  readonly shapes: Records;
  readonly trials: Records;
  readonly slopes: Records;
  readonly frozenSlopes: Records;
  readonly totals: Records;
  /** The shape records again, as integers. */
  private readonly corners: Int32Array;

  constructor(
    readonly space: VectorSpace,
    mesh: Mesh,
    unknowns: Unknowns,
    /** The triangle of each element. */
    readonly triangles: Int32Array,
  ) {
    const { workspace } = space;
    this.count = triangles.length;
    this.pairs = Math.ceil(this.count / 2);
    this.shapes = Records.paired(workspace, this.pairs, Shape.slots);
    this.trials = Records.paired(workspace, this.pairs, Trial.slots);
    this.slopes = Records.paired(workspace, this.pairs, Slope.slots);
    this.frozenSlopes = Records.paired(workspace, this.pairs, Frozen.slots);
    this.totals = Records.paired(workspace, this.pairs, Totals.slots);
    this.corners = new Int32Array(
      this.shapes.values.buffer,
      this.shapes.address,
      2 * this.shapes.values.length,
    );

    const shape = new ShapeFunctions(mesh);
    for (let element = 0; element < 2 * this.pairs; element++) {
      const triangle = triangles[Math.min(element, this.count - 1)];
      const area = shape.moveTo(triangle) * Number(element < this.count);
      this.area += area;
      this.shapes.set(element, Shape.area, area);
      for (let corner = 0; corner < 3; corner++) {
        this.corners[this.cornerIndex(element, corner)] =
          unknowns.ofNode[mesh.triangles[3 * triangle + corner]];
        if (corner === 0) continue;
        this.shapes.set(element, Shape.gradients + 2 * corner - 2, shape.x[corner]);
        this.shapes.set(element, Shape.gradients + 2 * corner - 1, shape.y[corner]);
      }
    }
  }

  unknownAt(element: number, corner: number): number {
    return this.corners[this.cornerIndex(element, corner)];
  }

  /** ∂N/∂x (axis 0) or ∂N/∂y (axis 1) of a corner. */
  gradient(element: number, corner: number, axis: number): number {
    const slot = Shape.gradients + axis;
    if (corner > 0) return this.shapes.get(element, slot + 2 * corner - 2);
    return -this.shapes.get(element, slot) - this.shapes.get(element, slot + 2);
  }

  /** Adds ∫ (x, y)·grad N over an element to the entries of its corners. */
  scatter(element: number, x: number, y: number, vector: Float64Array): void {
    const area = this.shapes.get(element, Shape.area);
    for (let corner = 0; corner < 3; corner++) {
      vector[this.unknownAt(element, corner)] +=
        area * (x * this.gradient(element, corner, 0) + y * this.gradient(element, corner, 1));
    }
  }

  /** Adds the magnetization's part of Jacobian·x to the space's accumulators. */
  applyTangent(x: Float64Array): void {
    const { workspace, accumulators } = this.space;
    workspace.run('applyTangent', (part) => [
      ...workspace.share(this.pairs, part),
      this.shapes.address,
      this.slopes.address,
      x.byteOffset,
      accumulators[part].byteOffset,
    ]);
  }

  private cornerIndex(element: number, corner: number): number {
    return 2 * this.shapes.index(element & ~1, Shape.unknowns) + 3 * (element & 1) + corner;
  }
}
