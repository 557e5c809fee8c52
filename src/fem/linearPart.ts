import { triangleCount } from '../mesh/mesh.js';
import { entryIndex, type Pattern, type SparseMatrix } from '../solver/sparseMatrix.js';
import type { VectorSpace } from '../solver/vectorSpace.js';
import type { BoundaryConditions } from './boundary/conditions.js';
import { addExteriorStiffness } from './boundary/exterior.js';
import type { Medium, Model } from './model.js';
import { ShapeFunctions } from './shapeFunctions.js';
import type { Unknowns } from './unknowns.js';

/**
 * The part of the residual ∫ (b − μ0·h_app)·grad N that is linear, assembled once: matrix·φ + sources·μ0·h_app.
 * ROHM media count as vacuum here; their magnetization is added at each evaluation.
 */
export interface LinearPart {
  /** The diagonal entry stands first in each row. */
  matrix: SparseMatrix;
  /** For the x and the y component of the applied field. None if all linear media are air. */
  sources: Float64Array[];
  /** The diagonal that the matrix would have with air everywhere. */
  vacuumDiagonal: Float64Array;
}

export function linearPermeability(medium: Medium): number {
  return medium.type === 'linear' ? medium.relativePermeability : 1;
}

export function assembleLinearPart(
  model: Model,
  conditions: BoundaryConditions,
  graph: Pattern,
  unknowns: Unknowns,
  space: VectorSpace,
): LinearPart {
  const { mesh, mediumOfTriangle } = model;
  const { count, ofNode, firstOpen } = unknowns;
  const matrix = emptyMatrix(graph, unknowns, space);
  const permeabilities = Float64Array.from(model.media, linearPermeability);
  const sources = permeabilities.every((value) => value === 1) ? [] : [space.vector(), space.vector()];
  const vacuumDiagonal = new Float64Array(count);
  const shape = new ShapeFunctions(mesh);
  for (let triangle = 0; triangle < triangleCount(mesh); triangle++) {
    const area = shape.moveTo(triangle);
    const permeability = permeabilities[mediumOfTriangle[triangle]];
    for (let i = 0; i < 3; i++) {
      const row = ofNode[mesh.triangles[3 * triangle + i]];
      if (row === count) continue;
      vacuumDiagonal[row] += area * (shape.x[i] ** 2 + shape.y[i] ** 2);
      if (permeability !== 1) {
        sources[0][row] += (permeability - 1) * area * shape.x[i];
        sources[1][row] += (permeability - 1) * area * shape.y[i];
      }
      for (let j = 0; j < 3; j++) {
        const column = ofNode[mesh.triangles[3 * triangle + j]];
        if (column === count) continue;
        matrix.values[entryIndex(matrix, row, column)] +=
          permeability * area * (shape.x[i] * shape.x[j] + shape.y[i] * shape.y[j]);
      }
    }
  }
  if (conditions.type === 'open' && conditions.ring) {
    addExteriorStiffness(conditions.ring, 2 ** conditions.mirrors.length, (rowNode, columnNode, value) => {
      const [row, column] = [ofNode[rowNode], ofNode[columnNode]];
      if (row === count || column === count) return;
      const place = column === row ? 0 : column - firstOpen + Number(column < row);
      matrix.values[matrix.rowStart[row] + place] += value;
      if (place === 0) vacuumDiagonal[row] += value;
    });
  }
  return { matrix, sources, vacuumDiagonal };
}

/** A row of the open boundary has, after its diagonal, all the other open unknowns in order. */
function emptyMatrix(
  graph: Pattern,
  { count, ofNode, nodes, firstOpen }: Unknowns,
  { workspace }: VectorSpace,
): SparseMatrix {
  const capacity = graph.columns.length + (count - firstOpen) ** 2;
  const rowStart = workspace.integers(count + 1);
  const columns = workspace.integers(capacity);
  let used = 0;
  for (let row = 0; row < count; row++) {
    const limit = row < firstOpen ? count : firstOpen;
    columns[used++] = row;
    for (let column = limit; column < count; column++) if (column !== row) columns[used++] = column;
    for (let at = graph.rowStart[nodes[row]] + 1; at < graph.rowStart[nodes[row] + 1]; at++) {
      const column = ofNode[graph.columns[at]];
      if (column < limit) columns[used++] = column;
    }
    rowStart[row + 1] = used;
  }
  return { rowStart, columns, values: workspace.doubles(used) };
}
