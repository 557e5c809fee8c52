import { InputError } from '../common/errors.js';
import type { Host } from '../kernels/host.js';
import { Workspace } from '../kernels/workspace.js';
import { type NodeTriangles, triangleNeighbours, trianglesAroundNodes } from '../mesh/topology.js';
import { VectorSpace } from '../solver/vectorSpace.js';
import { type BoundaryConditions, resolveBoundary } from './boundary/conditions.js';
import { checkCapacity, chooseThreads } from './capacity.js';
import { checkMedium, createLaws } from './elements/createLaws.js';
import type { ElementLaw } from './elements/elementLaw.js';
import { assembleLinearPart, type LinearPart } from './linearPart.js';
import type { Model, SolverOptions } from './model.js';
import { nodeGraph, numberUnknowns, type Unknowns } from './unknowns.js';

/** The share of its estimated memory that any run takes. */
const SURELY_USED = 0.8;

/** A model as the solver holds it. */
export interface Discretization {
  model: Model;
  around: NodeTriangles;
  neighbours: Int32Array;
  conditions: BoundaryConditions;
  unknowns: Unknowns;
  space: VectorSpace;
  linear: LinearPart;
  /** By the index of their medium. */
  laws: Map<number, ElementLaw>;
  /** Each ROHM triangle's place in the element set of its medium. */
  elementOfTriangle: Int32Array;
}

/** The caller must close `space.workspace`. */
export function discretize(
  model: Model,
  options: SolverOptions & { threads?: number },
  host: Host,
): Discretization {
  const { mesh } = model;
  model.media.forEach(checkMedium);
  const threads = chooseThreads(model, options.threads, host);
  const estimate = checkCapacity(model, options, threads, 0, host);
  const around = trianglesAroundNodes(mesh);
  const neighbours = triangleNeighbours(mesh, around);
  const conditions = resolveBoundary(model, neighbours);
  if (conditions.type === 'open')
    checkCapacity(model, options, threads, conditions.outerEdges.length / 2, host);

  // The threads start up while the unknowns are ordered.
  const workspace = new Workspace(threads, host, SURELY_USED * estimate);
  try {
    const graph = nodeGraph(mesh, around);
    const unknowns = numberUnknowns(mesh, graph, conditions);
    if (unknowns.count === 0) {
      throw new InputError('every node lies on the boundary, so there is nothing to solve', {
        place: 'mesh',
        cure: 'Use a finer mesh.',
      });
    }
    const space = new VectorSpace(workspace, unknowns.count);
    const linear = assembleLinearPart({ model, around, conditions, unknowns, space }, graph.columns.length);
    const laws = createLaws(model, unknowns, space, options);
    const elementOfTriangle = new Int32Array(model.mediumOfTriangle.length).fill(-1);
    for (const { elements } of laws.values()) {
      for (let element = 0; element < elements.count; element++)
        elementOfTriangle[elements.triangles[element]] = element;
    }
    return { model, around, neighbours, conditions, unknowns, space, linear, laws, elementOfTriangle };
  } catch (error) {
    workspace.close();
    throw error;
  }
}
