import type { SparseMatrix } from '../solver/sparseMatrix.js';
import type { VectorSpace } from '../solver/vectorSpace.js';
import { addExteriorStiffness } from './boundary/exterior.js';
import type { Discretization } from './discretization.js';
import type { Medium } from './model.js';
import type { Unknowns } from './unknowns.js';

/**
 * The part of the residual ∫ (b − μ0·h_app)·grad N that is linear, assembled once: matrix·φ + sources·μ0·h_app.
 * ROHM media count as vacuum here; their magnetization is added at each evaluation.
 */
export interface LinearPart {
  /** A row has its diagonal first. On an open boundary, the other open unknowns follow in order. */
  matrix: SparseMatrix;
  /** For the x and the y component of the applied field. None if all linear media are air. */
  sources: Float64Array[];
  /** The diagonal that the matrix would have with air everywhere. */
  vacuumDiagonal: Float64Array;
  /** The norm of the nodal charges that a uniform magnetization of 1 T puts on the surface of the ROHM media, m. */
  surfaceCharge: number;
}

export function linearPermeability(medium: Medium): number {
  return medium.type === 'linear' ? medium.relativePermeability : 1;
}

type Layout = Pick<Discretization, 'model' | 'around' | 'conditions' | 'unknowns' | 'space'>;

/** `meshEntries` bounds the entries that the triangles make. */
export function assembleLinearPart(layout: Layout, meshEntries: number): LinearPart {
  const { conditions, unknowns, space } = layout;
  const linear = assembleRows(layout, emptyMatrix(unknowns, meshEntries, space));
  if (conditions.type !== 'open' || !conditions.ring) return linear;
  const { count, ofNode, firstOpen } = unknowns;
  addExteriorStiffness(conditions.ring, 2 ** conditions.mirrors.length, (rowNode, columnNode, value) => {
    const row = ofNode[rowNode];
    const column = ofNode[columnNode];
    if (row === count || column === count) return;
    const place = column === row ? 0 : column - firstOpen + Number(column < row);
    linear.matrix.values[linear.matrix.rowStart[row] + place] += value;
    if (place === 0) linear.vacuumDiagonal[row] += value;
  });
  return linear;
}

function emptyMatrix(
  { count, firstOpen }: Unknowns,
  meshEntries: number,
  { workspace }: VectorSpace,
): SparseMatrix {
  const capacity = meshEntries + (count - firstOpen) ** 2;
  return {
    rowStart: workspace.integers(count + 1),
    columns: workspace.integers(capacity),
    values: workspace.doubles(capacity),
  };
}

/** Row by row, from the triangles around each node, which finds the pattern and the values in one pass. */
function assembleRows({ model, around, unknowns, space }: Layout, matrix: SparseMatrix): LinearPart {
  const { coordinates: xy, triangles } = model.mesh;
  const { count, ofNode, nodes, firstOpen } = unknowns;
  const { rowStart, columns, values } = matrix;
  const permeabilities = Float64Array.from(model.media, linearPermeability);
  const isRohm = Uint8Array.from(model.media, ({ type }) => Number(type !== 'linear'));
  const sources = permeabilities.every((value) => value === 1) ? [] : [space.vector(), space.vector()];
  const vacuumDiagonal = new Float64Array(count);
  /** Where a column last stood in `values`. */
  const placeOf = new Int32Array(count).fill(-1);
  let used = 0;
  const add = (row: number, column: number, value: number): void => {
    if (column === count) return;
    if (placeOf[column] < rowStart[row]) columns[(placeOf[column] = used++)] = column;
    values[placeOf[column]] += value;
  };

  let chargeSquares = 0;
  for (let row = 0; row < count; row++) {
    const node = nodes[row];
    add(row, row, 0);
    if (row >= firstOpen) for (let column = firstOpen; column < count; column++) add(row, column, 0);
    let chargeX = 0;
    let chargeY = 0;
    for (let at = around.start[node]; at < around.start[node + 1]; at++) {
      const first = 3 * around.triangles[at];
      const own = triangles[first] === node ? 0 : triangles[first + 1] === node ? 1 : 2;
      const b = triangles[first + ((own + 1) % 3)];
      const c = triangles[first + ((own + 2) % 3)];
      // The edge across from this node, turned by a right angle, is 2·area·grad N.
      const edgeX = xy[2 * c] - xy[2 * b];
      const edgeY = xy[2 * c + 1] - xy[2 * b + 1];
      const toCX = xy[2 * c] - xy[2 * node];
      const toCY = xy[2 * c + 1] - xy[2 * node + 1];
      const quarterPerArea = 1 / (2 * (toCX * edgeY - toCY * edgeX));
      const withItself = (edgeX * edgeX + edgeY * edgeY) * quarterPerArea;
      const withB = -(edgeX * toCX + edgeY * toCY) * quarterPerArea;
      const medium = model.mediumOfTriangle[around.triangles[at]];
      const permeability = permeabilities[medium];
      vacuumDiagonal[row] += withItself;
      values[rowStart[row]] += permeability * withItself;
      add(row, ofNode[b], permeability * withB);
      add(row, ofNode[c], -permeability * (withItself + withB));
      chargeX -= (isRohm[medium] * edgeY) / 2;
      chargeY += (isRohm[medium] * edgeX) / 2;
      if (permeability === 1) continue;
      sources[0][row] -= ((permeability - 1) * edgeY) / 2;
      sources[1][row] += ((permeability - 1) * edgeX) / 2;
    }
    chargeSquares += chargeX * chargeX + chargeY * chargeY;
    rowStart[row + 1] = used;
  }
  return { matrix, sources, vacuumDiagonal, surfaceCharge: Math.sqrt(chargeSquares / 2) };
}
