// Matrices and vectors of first-order triangles. N is a shape function; what the coefficients mean is the caller's business.
import type { Vec2 } from '../../common/physics.js';
import { type Mesh, triangleArea } from '../../mesh/mesh.js';
import { addressesOf, type SparseMatrix } from '../../solver/sparseMatrix.js';
import { type ElementSet, ShapeFunctions } from './elementSet.js';
import type { PlacedMesh } from './placedMesh.js';
import type { ConvertibleRecords } from './records.js';
import type { Unknowns } from './unknowns.js';

/** A row has its diagonal first. In a row of the dense block, the block's other columns follow in order. */
export interface Stiffness extends SparseMatrix {
  /** The diagonal that a coefficient of 1 would give. */
  unitDiagonal: Float64Array;
}

/** ∫ c·grad N·grad N, where a triangle's c is `coefficients[labels[triangle]]`. */
export function assembleStiffness(
  mesh: PlacedMesh,
  { count, ofNode, nodes, firstDense }: Unknowns,
  labels: Int32Array,
  coefficients: Float64Array,
): Stiffness {
  const { workspace } = mesh;
  const entries = count + mesh.links + (count - firstDense) ** 2;
  const matrix = {
    rowStart: workspace.integers(count + 1),
    columns: workspace.integers(entries),
    values: workspace.doubles(entries),
    unitDiagonal: workspace.doubles(count),
  };
  const placed = (values: Int32Array | Float64Array): number => workspace.place(values).byteOffset;
  workspace.borrow(() =>
    workspace.inSlices(
      'assembleRows',
      count,
      ...mesh.addresses,
      ...mesh.cornersAtNodes(),
      ...([placed(labels), placed(coefficients), placed(nodes), placed(ofNode), firstDense, count] as const),
      workspace.reserve(4 * count),
      ...addressesOf(matrix, matrix.values),
      matrix.unitDiagonal.byteOffset,
    ),
  );
  return matrix;
}

/** Adds to an entry of the dense block, as if all coefficients were 1. Fixed nodes are left out. */
export function addDense(
  matrix: Stiffness,
  { count, ofNode, firstDense }: Unknowns,
  rowNode: number,
  columnNode: number,
  value: number,
): void {
  const row = ofNode[rowNode];
  const column = ofNode[columnNode];
  if (row === count || column === count) return;
  matrix.values[matrix.rowStart[row] + (column === row ? 0 : column - firstDense + Number(column < row))] +=
    value;
  if (column === row) matrix.unitDiagonal[row] += value;
}

/** The kernel `addTensors`. It fills only the upper triangle, which is all that a factorization reads. */
export function addTensorStiffness(
  matrix: SparseMatrix,
  elements: ElementSet,
  tensors: ConvertibleRecords,
): void {
  const { space, count, shapes } = elements;
  const entries = addressesOf(matrix, matrix.values);
  space.workspace.inSlices(
    'addTensors',
    count,
    shapes.address,
    tensors.address,
    Number(tensors.inSingles),
    space.size,
    ...entries,
  );
}

/** Adds ∫ c·vector·grad N to `load`, with c as for `assembleStiffness`. Fixed nodes are left out. */
export function addLoad(
  load: Float64Array,
  mesh: Mesh,
  { count, ofNode }: Unknowns,
  labels: Int32Array,
  coefficients: Float64Array,
  vectorIn: (triangle: number) => Vec2,
): Float64Array {
  const shape = new ShapeFunctions(mesh);
  for (let triangle = 0; triangle < labels.length; triangle++) {
    if (coefficients[labels[triangle]] === 0) continue;
    const weight = coefficients[labels[triangle]] * shape.moveTo(triangle);
    const vector = vectorIn(triangle);
    for (let corner = 0; corner < 3; corner++) {
      const row = ofNode[mesh.triangles[3 * triangle + corner]];
      if (row < count) load[row] += weight * (vector[0] * shape.x[corner] + vector[1] * shape.y[corner]);
    }
  }
  return load;
}

// A `field` has x and y of each triangle in turn.

/** Adds factor·∫ field·grad N to `load`: by unknown, with fixed nodes left out, or with no `unknowns` by node. */
export function addFieldLoad(
  load: Float64Array,
  mesh: Mesh,
  factor: number,
  field: Float64Array,
  unknowns?: Unknowns,
): void {
  const shape = new ShapeFunctions(mesh);
  for (let at = 0; at < field.length; at += 2) {
    if (field[at] === 0 && field[at + 1] === 0) continue;
    const weight = factor * shape.moveTo(at >> 1);
    for (let corner = 0; corner < 3; corner++) {
      const node = mesh.triangles[3 * (at >> 1) + corner];
      const row = unknowns ? unknowns.ofNode[node] : node;
      if (row !== unknowns?.count)
        load[row] += weight * (field[at] * shape.x[corner] + field[at + 1] * shape.y[corner]);
    }
  }
}

/** ∫ field·other */
export function integralOfProduct(mesh: Mesh, field: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < field.length; at += 2) {
    const product = field[at] * other[at] + field[at + 1] * other[at + 1];
    if (product !== 0) sum += triangleArea(mesh, at >> 1) * product;
  }
  return sum;
}
