import type { Workspace } from '../kernels/workspace.js';
import type { SparseMatrix } from './sparseMatrix.js';

type Combination = 'addScaled' | 'scale';

/**
 * Vectors of one size in a workspace, and the arithmetic on them. Past its `size` entries a vector has a few more
 * that stay 0, so index `size` can stand for a value that is fixed at 0. Any `extras` follow those: unknowns
 * that the matrices have no rows for.
 */
export class VectorSpace {
  /** The weights of the inner product, 1 at first. */
  readonly weights: Float64Array;
  /**
   * One vector for each part of the work to add into, so that no two threads write to one place. Whoever fills
   * them collects them, which leaves them 0. What is added at index `size` is dropped.
   */
  readonly accumulators: readonly Float64Array[];
  /** Bytes from one accumulator to the next. */
  readonly stride: number;
  readonly firstExtra: number;
  /** Part p has the entries from `bounds[p]` up to `bounds[p + 1]`. */
  private readonly bounds: number[];

  constructor(
    readonly workspace: Workspace,
    readonly size: number,
    readonly extras: number = 0,
  ) {
    this.firstExtra = 8 * Math.ceil((size + 1) / 8);
    const length = this.firstExtra + 8 * Math.ceil(extras / 8);
    const all = workspace.doubles(length * workspace.parts);
    const pairs = Math.ceil((extras > 0 ? this.firstExtra + extras : size) / 2);
    this.bounds = Array.from(
      { length: workspace.parts + 1 },
      (_, part) => 2 * workspace.share(pairs, part)[0],
    );
    this.stride = 8 * length;
    this.accumulators = Array.from({ length: workspace.parts }, (_, part) =>
      all.subarray(part * length, (part + 1) * length),
    );
    this.weights = this.vector()
      .fill(1, 0, size)
      .fill(1, this.firstExtra, this.firstExtra + extras);
  }

  vector(): Float64Array {
    return this.workspace.doubles(this.stride / 8);
  }

  /** A vector whose first `size` entries are yet to be written. */
  blankVector(): Float64Array {
    return this.workspace.doubles(this.stride / 8, this.size);
  }

  dot(a: Float64Array, b: Float64Array): number {
    const { workspace, bounds, weights } = this;
    return workspace.run('weightedDot', (part) => [
      bounds[part],
      bounds[part + 1],
      a.byteOffset,
      b.byteOffset,
      weights.byteOffset,
    ]);
  }

  norm(a: Float64Array): number {
    return Math.sqrt(this.dot(a, a));
  }

  /** target += factor·source */
  addScaled(target: Float64Array, factor: number, source: Float64Array): void {
    this.combine('addScaled', target, factor, source);
  }

  /** The same, and then the new target's `dot` with `other`, in one pass. */
  addScaledAndDot(target: Float64Array, factor: number, source: Float64Array, other: Float64Array): number {
    const { workspace, bounds, weights } = this;
    return workspace.run('addScaledAndDot', (part) => [
      bounds[part],
      bounds[part + 1],
      target.byteOffset,
      factor,
      source.byteOffset,
      other.byteOffset,
      weights.byteOffset,
    ]);
  }

  /** target = factor·source */
  scale(target: Float64Array, factor: number, source: Float64Array): void {
    this.combine('scale', target, factor, source);
  }

  /** target = matrix·x + the accumulators. The matrix must lie in the workspace. */
  multiplyAndCollect(target: Float64Array, matrix: SparseMatrix, x: Float64Array): void {
    const { workspace, bounds, size, accumulators, stride } = this;
    workspace.run('multiplyAndCollect', (part) => [
      bounds[part],
      Math.min(bounds[part + 1], size),
      matrix.rowStart.byteOffset,
      matrix.columns.byteOffset,
      matrix.values.byteOffset,
      x.byteOffset,
      accumulators[0].byteOffset,
      accumulators.length,
      stride,
      target.byteOffset,
    ]);
  }

  /** target = x + the accumulators */
  collect(target: Float64Array, x: Float64Array): void {
    const { workspace, bounds, size, accumulators, stride } = this;
    workspace.run('collect', (part) => [
      bounds[part],
      Math.min(bounds[part + 1], size),
      x.byteOffset,
      accumulators[0].byteOffset,
      accumulators.length,
      stride,
      target.byteOffset,
    ]);
  }

  private combine(name: Combination, target: Float64Array, factor: number, source: Float64Array): void {
    const { workspace, bounds } = this;
    workspace.run(name, (part) => [
      bounds[part],
      bounds[part + 1],
      target.byteOffset,
      factor,
      source.byteOffset,
    ]);
  }
}
