// A saved state names the node of each unknown and the triangle of each element, so it does not depend on how a
// release, a boundary condition or a thread count happens to order them.
import { InputError } from '../common/errors.js';
import type { Discretization } from './discretization.js';
import type { ElementLaw } from './elements/elementLaw.js';
import type { Records } from './elements/records.js';
import type { SavedState } from './stepper.js';
import type { TimeStepper } from './timeStepper.js';

const COUNTS = ['newtonIterations', 'krylovIterations', 'factorizations', 'cuts'] as const;

function recordsOf({ history, elements }: ElementLaw): Record<string, Records> {
  const { trials, slopes, frozenSlopes, totals } = elements;
  return { history, trials, slopes, frozenSlopes, totals };
}

export function saveState({ unknowns, laws }: Discretization, stepper: TimeStepper): SavedState {
  const { problem, predictor } = stepper;
  const solutions = predictor.solutions.slice(0, predictor.known);
  const state: SavedState = {
    progress: Float64Array.of(
      stepper.largestChange,
      problem.fieldSize,
      problem.preconditioner.madeFor,
      problem.preconditioner.waste,
      ...COUNTS.map((name) => problem.counts[name]),
    ),
    integrals: Float64Array.of(stepper.atRest.mx, stepper.atRest.my, stepper.atRest.stored),
    nodes: new Float64Array(unknowns.nodes),
    times: Float64Array.from(solutions.flatMap(({ t, applied }) => [t, ...applied])),
  };
  solutions.forEach(({ phi }, age) => (state[`phi${age}`] = phi.subarray(0, unknowns.count)));
  laws.forEach((law, medium) => {
    state[`triangles${medium}`] = new Float64Array(law.elements.triangles);
    for (const [name, { values }] of Object.entries(recordsOf(law))) state[`${name}${medium}`] = values;
  });
  return state;
}

/** Loads the magnetic history and the latest solutions. */
export function loadHistory(discretization: Discretization, stepper: TimeStepper, state: SavedState): void {
  const { predictor } = stepper;
  const [mx, my, stored] = savedPart(state, 'integrals', 3);
  stepper.problem.fieldSize = savedPart(state, 'progress', 4 + COUNTS.length)[1];
  stepper.atRest = { mx, my, stored };
  const { unknowns, laws } = discretization;
  const [nodes, times] = [savedPart(state, 'nodes'), savedPart(state, 'times')];
  predictor.known = Math.min(predictor.solutions.length, Math.floor(times.length / 3));
  if (predictor.known === 0) throw mismatch();
  predictor.solutions.slice(0, predictor.known).forEach((solution, age) => {
    solution.t = times[3 * age];
    solution.applied = [times[3 * age + 1], times[3 * age + 2]];
    savedPart(state, `phi${age}`, nodes.length).forEach((value, index) => {
      const unknown = unknowns.ofNode[nodes[index]];
      if (unknown < unknowns.count) solution.phi[unknown] = value;
    });
  });

  // The same regions may come in another order in another case file, so their triangles identify them.
  const savedMedia = Object.keys(state).flatMap((name) => /^triangles(\d+)$/.exec(name)?.[1] ?? []);
  const savedMediumOf = new Map(
    savedMedia.map((saved) => [discretization.model.mediumOfTriangle[state[`triangles${saved}`][0]], saved]),
  );
  laws.forEach((law, medium) => {
    const saved = savedMediumOf.get(medium);
    const savedElement = new Int32Array(2 * law.elements.pairs).fill(-1);
    savedPart(state, `triangles${saved}`, law.elements.count).forEach((triangle, element) => {
      if (discretization.model.mediumOfTriangle[triangle] === medium)
        savedElement[discretization.elementOfTriangle[triangle]] = element;
    });
    // The padding element repeats the last one.
    savedElement.fill(savedElement[law.elements.count - 1], law.elements.count);
    if (savedElement.includes(-1)) throw mismatch();
    for (const [name, records] of Object.entries(recordsOf(law))) {
      records.load(savedPart(state, `${name}${saved}`, records.values.length), savedElement);
    }
  });
}

/** Loads what else a run has built up, so that it goes on as if it had not stopped. */
export function loadProgress(stepper: TimeStepper, state: SavedState): void {
  const { preconditioner, counts } = stepper.problem;
  const [largestChange, , madeFor, waste, ...saved] = savedPart(state, 'progress', 4 + COUNTS.length);
  stepper.largestChange = largestChange;
  preconditioner.madeFor = madeFor;
  COUNTS.forEach((name, index) => (counts[name] = saved[index]));
  preconditioner.waste = counts.factorizations > 0 && preconditioner.factorize() ? waste : Infinity;
}

export function savedPart(state: SavedState, name: string, length?: number): Float64Array {
  if (!Object.hasOwn(state, name) || (length !== undefined && state[name].length !== length))
    throw mismatch();
  return state[name];
}

function mismatch(): InputError {
  return new InputError('the saved state does not fit this model', {
    cure: 'Use the same mesh, materials and solver.law as the run that saved it.',
  });
}
