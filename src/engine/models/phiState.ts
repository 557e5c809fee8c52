// A saved state names the node of each unknown and the triangle of each element, so it does not depend on how a
// release, a boundary condition or a thread count happens to order them.
import type { Reals } from '../../common/arrays.js';
import { InputError } from '../../common/errors.js';
import type { CableCurrents } from '../../fem/cables/cableCurrents.js';
import type { Discretization } from '../../fem/discretization.js';
import type { ElementLaw } from '../../fem/media/elementLaw.js';
import { ConvertibleRecords, type Records } from '../../fem/p1/records.js';
import { Shape } from '../../kernels/layout.js';
import type { SavedState } from '../model.js';
import type { Predictor } from './predictor.js';

function recordsOf({ history, elements }: ElementLaw): Record<string, Records | ConvertibleRecords> {
  const { trials, slopes, frozenSlopes, totals } = elements;
  return { history, trials, slopes, frozenSlopes, totals };
}

/** The magnetic history and the latest solutions. */
export function saveFields(
  { unknowns, laws, windings, cables, space }: Discretization,
  predictor: Predictor,
): SavedState {
  const solutions = predictor.solutions.slice(0, predictor.known);
  const state: SavedState = {
    nodes: new Float64Array(unknowns.nodes),
    times: Float64Array.from(solutions.flatMap(({ t, amplitudes }) => [t, ...amplitudes])),
    offsets: Float64Array.from(solutions, ({ offset }) => offset),
  };
  solutions.forEach(({ phi }, age) => (state[`phi${age}`] = phi.subarray(0, unknowns.count)));
  if (windings.length > 0) state.gains = Float64Array.from(windings, ({ gain }) => gain);
  if (cables) {
    Object.assign(state, {
      modes: modeKeys(cables),
      modeHistory: cables.history,
      cableTotals: cables.totals,
    });
    solutions.forEach(
      ({ phi }, age) =>
        (state[`modes${age}`] = phi.subarray(space.firstExtra, space.firstExtra + space.extras)),
    );
  }
  laws.forEach((law, medium) => {
    state[`triangles${medium}`] = new Float64Array(law.elements.triangles);
    for (const [name, { values }] of Object.entries(recordsOf(law))) state[`${name}${medium}`] = values;
  });
  return state;
}

/** Names each mode by a triangle of its cable and its order, since another run may take more of them or fewer. */
function modeKeys(cables: CableCurrents): Float64Array {
  const keys = new Float64Array(cables.history.length);
  cables.eachMode(({ order }, mode, { triangles }) => (keys[mode] = 1024 * triangles[0] + order));
  return keys;
}

/** Modes that the saved run did not have start with no current, from the flux that `b` gives them. */
export function loadModes(
  { cables, space }: Discretization,
  predictor: Predictor,
  state: SavedState,
  b: (triangles: Int32Array) => Float64Array,
): void {
  if (!cables) return;
  const savedMode = new Map(Array.from(savedPart(state, 'modes'), (key, mode) => [key, mode]));
  const copy = (name: string, target: Float64Array): void => {
    const saved = savedPart(state, name, savedMode.size);
    modeKeys(cables).forEach((key, mode) => (target[mode] = saved[savedMode.get(key) ?? -1] ?? target[mode]));
  };
  predictor.solutions
    .slice(0, predictor.known)
    .forEach(({ phi }, age) => copy(`modes${age}`, phi.subarray(space.firstExtra)));
  cables.adoptFlux(b(cables.triangles));
  copy('modeHistory', cables.history);
  cables.totals.set(savedPart(state, 'cableTotals', cables.totals.length));
}

export function loadFields(discretization: Discretization, predictor: Predictor, state: SavedState): void {
  const { section, patterns, windings, unknowns, laws, elementOfTriangle } = discretization;
  const [nodes, times] = [savedPart(state, 'nodes'), savedPart(state, 'times')];
  const width = 1 + patterns.length;
  predictor.known = Math.min(predictor.solutions.length, Math.floor(times.length / width));
  if (predictor.known === 0) throw mismatch();
  predictor.solutions.slice(0, predictor.known).forEach((solution, age) => {
    [solution.t, ...solution.amplitudes] = times.subarray(width * age, width * (age + 1));
    // Checkpoints before version 3 have none.
    solution.offset = state.offsets?.[age] ?? 0;
    solution.amplitudes = solution.amplitudes.map((amplitude, at) => {
      const k = windings.findIndex(({ index }) => index === at);
      return k < 0
        ? amplitude
        : amplitude * (windings[k].gain / savedPart(state, 'gains', windings.length)[k]);
    });
    savedPart(state, `phi${age}`, nodes.length).forEach((value, index) => {
      const unknown = unknowns.ofNode[nodes[index]];
      if (unknown < unknowns.count) solution.phi[unknown] = value;
    });
  });

  // The same regions may come in another order in another case file, so their triangles identify them.
  const savedMedia = Object.keys(state).flatMap((name) => /^triangles(\d+)$/.exec(name)?.[1] ?? []);
  const savedMediumOf = new Map(
    savedMedia.map((saved) => [section.mediumOfTriangle[state[`triangles${saved}`][0]], saved]),
  );
  laws.forEach((law, medium) => {
    const saved = savedMediumOf.get(medium);
    const savedElement = new Int32Array(2 * law.elements.pairs).fill(-1);
    savedPart(state, `triangles${saved}`, law.elements.count).forEach((triangle, element) => {
      if (section.mediumOfTriangle[triangle] === medium) savedElement[elementOfTriangle[triangle]] = element;
    });
    // The padding has a state of its own, which has a say in when its group's iterations end.
    savedElement.fill(law.elements.count, law.elements.count);
    if (savedElement.includes(-1)) throw mismatch();
    for (const [name, records] of Object.entries(recordsOf(law))) {
      const numbers = savedPart(state, `${name}${saved}`, records.values.length);
      if (records instanceof ConvertibleRecords) records.view(numbers instanceof Float32Array);
      reorder(records.values, numbers, savedElement, records === law.history ? law.lanes : 2);
    }
  });
}

/** See `Model.meanHistories`. */
export function meanHistories({ media, laws }: Discretization): Map<number, Float64Array> {
  const means = new Map<number, Float64Array>();
  laws.forEach((law, medium) => {
    const cells = media[medium].strands?.chain.cells;
    const hRevAt = law.hRevAt?.bind(law);
    if (!cells || !hRevAt) return;
    const {
      history: { values },
      lanes,
      elements: { count, pairs, area, shapes },
    } = law;
    const offsets = cells.flatMap((_, cell) => [lanes * hRevAt(cell), lanes * (hRevAt(cell) + 1)]);
    const mean = new Float64Array(offsets.length);
    for (let element = 0; element < count; element++) {
      const start = startOf(element, values.length / (2 * pairs), lanes);
      const share = shapes.get(element, Shape.AREA) / area;
      for (let at = 0; at < mean.length; at++) mean[at] += share * values[start + offsets[at]];
    }
    means.set(medium, mean);
  });
  return means;
}

/** The place of the first of an element's `size` numbers. */
function startOf(element: number, size: number, lanes: 1 | 2): number {
  return (element - (element % lanes)) * size + (element % lanes);
}

/** Gives element e the numbers of the saved element `savedElement[e]`. */
function reorder(values: Reals, saved: Reals, savedElement: Int32Array, lanes: 1 | 2): void {
  const size = values.length / savedElement.length;
  for (let element = 0; element < savedElement.length; element++) {
    const [to, from] = [startOf(element, size, lanes), startOf(savedElement[element], size, lanes)];
    for (let at = 0; at < size * lanes; at += lanes) values[to + at] = saved[from + at];
  }
}

export function savedPart(state: SavedState, name: string, length?: number): Reals {
  if (!Object.hasOwn(state, name) || (length !== undefined && state[name].length !== length))
    throw mismatch();
  return state[name];
}

function mismatch(): InputError {
  return new InputError('the saved state does not fit this model', {
    cure: 'Use the same mesh, materials and solver.law as the run that saved it.',
  });
}
