import { Shape } from '../../kernels/layout.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { VectorSpace } from '../../solver/vectorSpace.js';
import type { PlacedMesh } from './placedMesh.js';
import { ConvertibleRecords, Records } from './records.js';
import type { Unknowns } from './unknowns.js';

/** Some triangles of a mesh, laid out for the kernels. */
export class ElementSet {
  readonly count: number;
  /** An odd count is made even by a copy of the last element, with no area. */
  readonly pairs: number;
  readonly area: number;
  readonly shapes: Records;
  /** The shape records again, as integers. */
  private readonly corners: Int32Array;

  constructor(
    readonly space: VectorSpace,
    mesh: PlacedMesh,
    unknowns: Unknowns,
    /** The triangle of each element. */
    readonly triangles: Int32Array,
  ) {
    this.count = triangles.length;
    this.pairs = Math.ceil(this.count / 2);
    const shapes = (this.shapes = this.records(Shape.SIZE));
    this.corners = new Int32Array(shapes.values.buffer, shapes.address, 2 * shapes.values.length);
    const { workspace } = space;
    this.area = workspace.borrow(() => {
      const elements = [this.count, workspace.place(triangles).byteOffset] as const;
      const targets = [unknowns.ofNode.byteOffset, shapes.address] as const;
      return workspace.inSlices('fillShapes', 2 * this.pairs, ...elements, ...mesh.addresses, ...targets);
    });
  }

  /** New records of `size` bytes a pair, all 0. */
  records(size: number): Records {
    return new Records(this.space.workspace.doubles((this.pairs * size) / 8), size);
  }

  convertibleRecords(size: number): ConvertibleRecords {
    return new ConvertibleRecords(this.space.workspace, this.pairs, size);
  }

  unknownAt(element: number, corner: number): number {
    return this.corners[this.cornerIndex(element, corner)];
  }

  /** ∂N/∂x (axis 0) or ∂N/∂y (axis 1) of a corner. */
  gradient(element: number, corner: number, axis: number): number {
    const first = this.shapes.get(element, axis === 0 ? Shape.GRADIENT_1X : Shape.GRADIENT_1Y);
    const second = this.shapes.get(element, axis === 0 ? Shape.GRADIENT_2X : Shape.GRADIENT_2Y);
    return corner === 0 ? -first - second : corner === 1 ? first : second;
  }

  /** Adds ∫ (x, y)·grad N over an element to the entries of its corners. */
  scatter(element: number, x: number, y: number, vector: Float64Array): void {
    const area = this.shapes.get(element, Shape.AREA);
    for (let corner = 0; corner < 3; corner++) {
      vector[this.unknownAt(element, corner)] +=
        area * (x * this.gradient(element, corner, 0) + y * this.gradient(element, corner, 1));
    }
  }

  /** The same over all elements. */
  scatterUniform(x: number, y: number, vector: Float64Array): void {
    this.space.workspace.inSlices('scatterUniform', this.pairs, this.shapes.address, x, y, vector.byteOffset);
  }

  /** Adds ∫ (tensor·grad x)·grad N to the space's accumulators, on all threads. See the kernel for `less`. */
  applyTensors(tensors: ConvertibleRecords, x: Float64Array, less?: ConvertibleRecords): void {
    const { workspace, accumulators } = this.space;
    workspace.run('applyTensors', (part) => [
      ...workspace.share(this.pairs, part),
      this.shapes.address,
      tensors.address,
      less?.address ?? 0,
      Number(tensors.inSingles),
      x.byteOffset,
      accumulators[part].byteOffset,
    ]);
  }

  private cornerIndex(element: number, corner: number): number {
    return 2 * this.shapes.index(element & ~1, Shape.UNKNOWNS) + 3 * (element & 1) + corner;
  }
}

/** The triangles of each label, sorted by their lowest unknown, so that a pass over them walks through the vectors in order. */
export function trianglesByLabel(
  { workspace, triangles }: PlacedMesh,
  { count, ofNode }: Unknowns,
  labels: Int32Array,
  sizes: Int32Array,
): Int32Array[] {
  return workspace.borrow(() => {
    const ends = workspace.integers(sizes.length);
    for (let label = 1; label < sizes.length; label++) ends[label] = ends[label - 1] + sizes[label - 1];
    const sorted = workspace.integers(labels.length);
    workspace.kernels.sortTriangles(
      ...([triangles.byteOffset, labels.length, ofNode.byteOffset, count] as const),
      ...([workspace.place(labels).byteOffset, ends.byteOffset] as const),
      ...([
        workspace.reserve(4 * (count + 2)),
        workspace.reserve(4 * labels.length),
        sorted.byteOffset,
      ] as const),
    );
    return Array.from(ends, (end, label) => sorted.slice(end - sizes[label], end));
  });
}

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
