import { setImmediate } from 'node:timers/promises';
import type { Vec2 } from '../../common/physics.js';
import type { FieldSolver } from '../../fem/fieldSolverTypes.js';
import type { Sample } from '../../fem/stepper.js';
import type { RunPlan } from '../run/plan.js';
import type { Transient } from '../run/transient.js';
import { type FieldAnswer, FieldCollector, type FieldRequest, type Place } from './fieldCollector.js';
import type { Progress } from './resultSource.js';

export interface SolveOptions extends Progress {
  /** Stop once the requests are answered. */
  stopEarly?: boolean;
  onSample: (sample: Sample, row: number) => void;
}

const YIELD_EVERY_MS = 50;

export function plannedTimes({ grid }: RunPlan): Float64Array {
  return Float64Array.from({ length: grid.steps + 1 }, (_, row) => grid.timeAt(row));
}

/** Steps a run through the times `t`, and answers the requests from its finite-element field if it has one. */
export async function solveForField(
  transient: Transient,
  t: Float64Array,
  requests: readonly FieldRequest[],
  { stopEarly, onSample, onProgress, signal }: SolveOptions,
): Promise<FieldAnswer[]> {
  const solver = transient.fieldSolver;
  const collectors = solver
    ? requests.map((request) => new FieldCollector(request, t, placesIn(solver, request.points)))
    : [];
  const needed = collectors.flatMap((collector) => collector.rows).reduce((a, b) => Math.max(a, b), -1);
  const lastRow = stopEarly ? needed : t.length - 1;
  let yielded = performance.now();
  for (let row = 0; row <= lastRow; row++) {
    signal?.throwIfAborted();
    const sample = row === 0 ? transient.start() : transient.step();
    onSample(sample, row);
    const [appliedX, appliedY] = sample.applied;
    for (const collector of collectors) {
      collector.add(row, (points) =>
        transient.stepper.fluxDensityAt(points).map(([x, y]) => [x - appliedX, y - appliedY]),
      );
    }
    onProgress?.(row, lastRow);
    if (performance.now() - yielded > YIELD_EVERY_MS) {
      await setImmediate();
      yielded = performance.now();
    }
  }
  return collectors.map((collector) => collector.answer);
}

function placesIn(solver: FieldSolver, points: readonly Vec2[]): Place[] {
  const { media, mediumOfTriangle } = solver.model;
  return Array.from(solver.locate(points.flat()), (triangle) => {
    if (triangle < 0) return 'beyond';
    return media[mediumOfTriangle[triangle]].type === 'linear' ? 'outside' : 'strand';
  });
}
