import type { VectorSpace } from './vectorSpace.js';

/** Writes the image of `x` to `target`. */
export type Operator = (target: Float64Array, x: Float64Array) => void;

/** The same for a matrix. Where `x` is what the preconditioner has made of a vector, that is `source`. */
export type Product = (target: Float64Array, x: Float64Array, source?: Float64Array) => void;

export interface KrylovOutcome {
  iterations: number;
  /** The norm of the right-hand side. */
  initial: number;
  /** The norm of the residual over that of the right-hand side. */
  reduction: number;
}

/**
 * GMRES with right preconditioning, in its flexible form (Saad, 1993). The matrix need not be symmetric.
 * Its vectors are borrowed from the workspace, so the operators must not reserve any of that to keep.
 */
export class Gmres {
  constructor(
    private readonly space: VectorSpace,
    private readonly maxIterations: number,
  ) {}

  /** Solves matrix·x = rhs by restarts, until the residual has shrunk by `goal` or round-off stops it. */
  solveFully(
    x: Float64Array,
    rhs: Float64Array,
    matrix: Product,
    preconditioner: Operator,
    goal: number,
  ): void {
    const { space } = this;
    space.workspace.borrow(() => {
      const [residual, change] = [space.vector(), space.vector()];
      const target = goal * space.norm(rhs);
      x.fill(0);
      space.scale(residual, -1, rhs);
      for (let norm = space.norm(rhs), before = Infinity; norm > target && norm < 0.9 * before;) {
        this.solve(change, residual, matrix, preconditioner, target / norm);
        space.addScaled(x, -1, change);
        matrix(residual, x);
        space.addScaled(residual, -1, rhs);
        [before, norm] = [norm, space.norm(residual)];
      }
    });
  }

  /** Solves matrix·x = rhs, which is not 0, until the residual has shrunk by `goal` or the iterations run out. */
  solve(
    x: Float64Array,
    rhs: Float64Array,
    matrix: Product,
    preconditioner: Operator,
    goal: number,
  ): KrylovOutcome {
    return this.space.workspace.borrow(() => this.iterate(x, rhs, matrix, preconditioner, goal));
  }

  private iterate(
    x: Float64Array,
    rhs: Float64Array,
    matrix: Product,
    preconditioner: Operator,
    goal: number,
  ): KrylovOutcome {
    const { space } = this;
    const basis = [space.blankVector()];
    const directions: Float64Array[] = [];
    const initial = space.norm(rhs);
    space.scale(basis[0], 1 / initial, rhs);
    // The least-squares problem, made triangular by Givens rotations as its columns come.
    const triangle: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    const projected = [initial];
    for (let k = 0; ; k++) {
      directions[k] = space.blankVector();
      basis[k + 1] = space.blankVector();
      preconditioner(directions[k], basis[k]);
      matrix(basis[k + 1], directions[k], basis[k]);
      // Modified Gram-Schmidt. The last product is that of what is left with itself.
      const column = [space.dot(basis[k + 1], basis[0])];
      for (let i = 0; i <= k; i++)
        column.push(space.addScaledAndDot(basis[k + 1], -column[i], basis[i], basis[i + 1]));
      const remainder = Math.sqrt(column.splice(-1)[0]);
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [
          cos * column[i] + sin * column[i + 1],
          cos * column[i + 1] - sin * column[i],
        ];
      });
      const length = Math.hypot(column[k], remainder);
      const [cos, sin] = [column[k] / length, remainder / length];
      rotations.push([cos, sin]);
      column[k] = length;
      triangle.push(column);
      projected.push(-sin * projected[k]);
      projected[k] *= cos;
      if (k + 1 === this.maxIterations || !(Math.abs(projected[k + 1]) > goal * initial)) break;
      space.scale(basis[k + 1], 1 / remainder, basis[k + 1]);
    }

    const iterations = triangle.length;
    for (let k = iterations - 1; k >= 0; k--) {
      const coefficient = projected[k] / triangle[k][k];
      for (let i = 0; i < k; i++) projected[i] -= coefficient * triangle[k][i];
      if (k === iterations - 1) space.scale(x, coefficient, directions[k]);
      else space.addScaled(x, coefficient, directions[k]);
    }
    return { iterations, initial, reduction: Math.abs(projected[iterations]) / initial };
  }
}
