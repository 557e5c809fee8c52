import { CSR } from '@thi.ng/sparse';
import Delaunator from 'delaunator';
import { nodeHost } from '../../src/io/nodeHost.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { Cholesky } from '../../src/solver/cholesky.js';
import { nestedDissection } from '../../src/solver/nestedDissection.js';
import { VectorSpace } from '../../src/solver/vectorSpace.js';

export const host = nodeHost();

export function randomNumbers(seed: number) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function compress(rows: Map<number, number>[]) {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => (rowStart[index + 1] = rowStart[index] + row.size));
  return {
    rowStart,
    columns: Int32Array.from(rows.flatMap((row) => [...row.keys()])),
    values: Float64Array.from(rows.flatMap((row) => [...row.values()])),
  };
}

/**
 * A shifted graph Laplacian on random points, with random weights, ordered and ready to factorize. Only the share
 * `keep` of the edges is kept, so that it may fall into pieces. `skew` is added above the diagonal and taken away below.
 */
export function randomSystem(
  size: number,
  seed: number,
  { parts = 1, keep = 1, skew = 0, threads = false, compact = false, shift = 1 } = {},
) {
  const random = randomNumbers(seed);
  const points = Float64Array.from({ length: 2 * size }, () => random() ** 3);
  const rows = Array.from({ length: size }, (_, row) => new Map([[row, shift * (0.01 + random())]]));
  const { triangles } = new Delaunator(points);
  triangles.forEach((a, at) => {
    const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
    if (rows[a].has(b) || random() > keep) return;
    const weight = 10 ** (2 * random() - 1);
    rows[a].set(b, -weight).set(a, rows[a].get(a)! + weight);
    rows[b].set(a, -weight).set(b, rows[b].get(b)! + weight);
  });
  const workspace = new Workspace(parts, threads ? host : undefined);
  const { order, blockEnds } = nestedDissection(
    workspace,
    compress(rows),
    points,
    Int32Array.from(rows.keys()),
  );
  const rank = new Int32Array(size);
  order.forEach((vertex, index) => (rank[vertex] = index));
  const ordered = Array.from(
    order,
    (vertex) =>
      new Map(
        [...rows[vertex]]
          .map(([column, value]) => [rank[column], value] as const)
          .sort((a, b) => a[0] - b[0]),
      ),
  );

  const space = new VectorSpace(workspace, size);
  const plain = compress(ordered);
  const matrix = {
    rowStart: workspace.integers(size + 1),
    columns: workspace.integers(plain.columns.length),
    values: workspace.doubles(plain.values.length),
  };
  for (const key of ['rowStart', 'columns', 'values'] as const) matrix[key].set(plain[key]);
  const skewed = { ...matrix, values: workspace.doubles(plain.values.length) };
  skewed.values.set(
    ordered.flatMap((row, index) =>
      [...row].map(([column, value]) => value * (1 + skew * Math.sign(column - index))),
    ),
  );
  const rhs = space.vector();
  for (let row = 0; row < size; row++) rhs[row] = random() - 0.5;

  const independent = new CSR(size, size, [...skewed.values], [...plain.rowStart], [...plain.columns]);
  /** |A·x − rhs|/|rhs| for the skewed matrix, by another library. */
  const residual = (x: Float64Array) => {
    const product = independent.mulV([...x.subarray(0, size)]);
    return Math.sqrt(
      product.reduce((sum, value, row) => sum + (value - rhs[row]) ** 2, 0) /
        rhs.reduce((sum, value) => sum + value ** 2, 0),
    );
  };
  return {
    order,
    space,
    matrix,
    skewed,
    rhs,
    residual,
    cholesky: new Cholesky(space, matrix, blockEnds, compact),
  };
}
