/** A nonlinear system that keeps its own unknowns. */
export interface NewtonProblem {
  /** The residual norm that counts as converged. It may move when the problem rescales itself. */
  readonly target: number;
  /** Evaluates the residual and the Jacobian at the present unknowns, and returns the residual's norm. */
  evaluate(): number;
  /**
   * Finds the Newton direction, with a linear residual of at most `forcing` times the nonlinear one if it can.
   * Returns the norm to beat, which differs from the last one if the problem has rescaled itself; NaN on failure.
   */
  findDirection(forcing: number): number;
  /** Moves the unknowns by `length` times that direction. */
  move(length: number): void;
}

export interface NewtonOutcome {
  converged: boolean;
  iterations: number;
}

const SMALLEST_LENGTH = 1 / 16;
/** Armijo's constant. */
const SUFFICIENT_DECREASE = 1e-4;
/** A guess must beat the target by this much: an iteration usually does, and errors of guesses feed on each other. */
const GUESS_MARGIN = 0.1;
/** A linear solve aims this far below the target, so that the nonlinear terms have room. */
const MARGIN = 0.5;
/** A Newton step rarely gains more than this, since some elements change branch; solving further is wasted. */
const SMALLEST_FORCING = 0.005;

/**
 * Inexact Newton iteration with a backtracking line search, until the residual's norm meets the target.
 * The problem's last evaluation is always at its final unknowns.
 */
export function solveNewton(problem: NewtonProblem, maxIterations: number): NewtonOutcome {
  let norm = problem.evaluate();
  let iterations = 0;
  while (norm > (iterations === 0 ? GUESS_MARGIN : 1) * problem.target && iterations < maxIterations) {
    const before = problem.findDirection(
      Math.max(SMALLEST_FORCING, MARGIN * Math.min(1, problem.target / norm)),
    );
    iterations++;
    if (!Number.isFinite(before)) return { converged: false, iterations };
    // At a kink no length may lower the residual. The shortest is then kept, which moves off the kink.
    for (let length = 1, taken = 0; length >= SMALLEST_LENGTH; taken = length, length /= 2) {
      problem.move(length - taken);
      norm = problem.evaluate();
      if (norm <= Math.max(problem.target, (1 - SUFFICIENT_DECREASE * length) * before)) break;
    }
  }
  return { converged: norm <= problem.target, iterations };
}
