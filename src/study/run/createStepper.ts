import { InputError, withHints } from '../../common/errors.js';
import { formatNumber } from '../../common/format.js';
import { LIMITS } from '../../common/limits.js';
import type { FieldSolver } from '../../fem/fieldSolverTypes.js';
import type { RunPlan } from './plan.js';
import { StrandStepper } from './strandStepper.js';

/** Builds the solver of a plan, and checks the applied field against the model's symmetry. */
export async function createStepper(plan: RunPlan, threads?: number): Promise<FieldSolver | StrandStepper> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= LIMITS.threads)) {
    throw new InputError(`must be a whole number from 1 to ${LIMITS.threads}, not ${threads}`, {
      place: 'threads',
    });
  }
  const { case: resolved, loaded, peakField: fieldScale } = plan;
  const { probes } = resolved;
  if (resolved.kind === 'strand') return new StrandStepper(resolved.material, resolved.diameter / 2, probes);
  if (!loaded) throw new TypeError('The plan of a finite-element case has no model.');

  const { createFieldSolver } = await import('../../fem/fieldSolver.js');
  let solver: FieldSolver | undefined;
  try {
    solver = await createFieldSolver(loaded.model, { ...resolved.solver, threads, probes, fieldScale });
    if (solver.copies > 1) checkSymmetry(solver, plan);
    return solver;
  } catch (error) {
    solver?.close();
    throw withUnitHint(error instanceof InputError ? error.at(resolved.file) : error, plan);
  }
}

function checkSymmetry(solver: FieldSolver, { grid, field, peakField }: RunPlan): void {
  for (let row = 0; row <= grid.steps; row++) {
    const t = grid.timeAt(row);
    try {
      solver.checkSymmetry(field(t), peakField);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`at t = ${formatNumber(t, 6)} s, ${error.reason}`, {
        place: 'field',
        ...error.details,
      });
    }
  }
}

/** A probe outside the mesh may be the only symptom of a wrong unit. */
export function withUnitHint(error: unknown, { unitHint }: RunPlan): unknown {
  return error instanceof InputError && unitHint !== undefined ? withHints(error, [unitHint]) : error;
}
