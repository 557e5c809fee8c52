// A field is free of divergence if it is (∂ψ/∂y, −∂ψ/∂x) of a continuous stream function ψ. The solver's b is so only
// weakly: its ψ is linear in each triangle, and continuous at the middles of the edges alone.
import type { Vec2 } from '../../common/physics.js';
import type { Address } from '../../kernels/workspace.js';
import { nodePosition } from '../../mesh/mesh.js';
import { boundaryCorners, nextCorner } from '../../mesh/topology.js';
import { liesOn } from '../boundary/mirrors.js';
import type { Discretization } from '../discretization.js';
import type { ElementFields } from '../elementFields.js';
import type { PlacedMesh } from '../p1/placedMesh.js';

/** Of the gap, in one iteration. Well-shaped triangles take two or three; slivers take dozens, and gain little in each. */
const LEAST_GAIN = 0.002;
const MAX_ITERATIONS = 50;

/** A continuous ψ, as it is being fitted to b. All of it lies in the workspace. */
interface Fit {
  psi: Float64Array;
  /** For each corner, the stiffness of the edge to the next corner, in single precision. */
  weights: Address;
  /** Of the stiffness matrix; infinite where ψ is held. */
  diagonal: Float64Array;
  residual: Float64Array;
}

/** Writes the permeabilities of the triangles from `first` on, whose fields are `state`. Iron has the one that they give it. */
export function fillPermeabilities(
  { section, media }: Discretization,
  { h, b }: ElementFields,
  target: Float64Array,
  first: number = 0,
): Float64Array {
  const ofMedium = Float64Array.from(media, ({ permeability, highestPermeability }) =>
    highestPermeability ? 0 : permeability,
  );
  const { mediumOfTriangle } = section;
  for (let at = 0, triangle = first; at < b.length; at += 2, triangle++) {
    target[triangle] =
      ofMedium[mediumOfTriangle[triangle]] ||
      Math.sqrt((b[at] ** 2 + b[at + 1] ** 2) / (h[at] ** 2 + h[at + 1] ** 2)) ||
      1;
  }
  return target;
}

/**
 * For each triangle, ∫ |b − b*|²/permeability in T²·m², where b* is about the nearest field to `b` that is constant in
 * each triangle and exactly free of divergence. A first guess whose gaps sum to `narrowEnough` or less is kept. They
 * lie in the workspace, which the caller must have borrowed.
 */
export function equilibriumGaps(
  discretization: Discretization,
  permeabilities: Float64Array,
  field: Float64Array,
  applied: Vec2,
  narrowEnough: number,
): Float64Array {
  const { placedMesh: mesh } = discretization;
  const { workspace, triangleCount, nodeCount } = mesh;
  const b = workspace.place(field);
  const offsets = integrate(discretization, b);
  // The offsets will have served, and a large mesh has no memory to spare.
  const gaps = offsets;
  workspace.borrow(() => {
    const [psi, diagonal, residual] = [0, 1, 2].map(() => workspace.doubles(nodeCount));
    const fit = { psi, diagonal, residual, weights: workspace.reserve(12 * triangleCount) };
    const inputs = [workspace.place(permeabilities).byteOffset, b.byteOffset, offsets.byteOffset] as const;
    const outputs = [fit.weights, diagonal.byteOffset, psi.byteOffset] as const;
    workspace.inSlices('averageAtNodes', triangleCount, ...mesh.addresses, ...inputs, ...outputs);
    holdWalls(discretization, applied, b, offsets, fit);
    const fitted = [b.byteOffset, fit.weights, psi.byteOffset, residual.byteOffset, gaps.byteOffset] as const;
    const measure = (): number =>
      workspace.inSlices('measureGaps', triangleCount, ...mesh.addresses, ...fitted);
    const gap = measure();
    if (gap <= narrowEnough) return;
    relax(mesh, fit, gap);
    measure();
  });
  return gaps;
}

/** The offsets that make each triangle's own ψ = offset + bx·y − by·x. The mesh is one piece with no hole, so any path gives the same. */
function integrate({ placedMesh: mesh, neighbours }: Discretization, b: Float64Array): Float64Array {
  const { workspace, triangleCount } = mesh;
  const offsets = workspace.doubles(triangleCount);
  workspace.borrow(() => {
    const [queue, reached] = [workspace.integers(1 + triangleCount), workspace.integers(triangleCount)];
    queue[0] = reached[0] = 1;
    const inputs = [...mesh.addresses, workspace.place(neighbours).byteOffset, b.byteOffset] as const;
    workspace.inSlices(
      'spreadOffsets',
      triangleCount,
      ...inputs,
      queue.byteOffset,
      reached.byteOffset,
      offsets.byteOffset,
    );
  });
  return offsets;
}

/** Holds ψ along the edges that let only the applied flux through. */
function holdWalls(
  { section: { mesh }, conditions, neighbours }: Discretization,
  applied: Vec2,
  b: Float64Array,
  offsets: Float64Array,
  { psi, diagonal }: Fit,
): void {
  if (conditions.type !== 'flux' && conditions.mirrors.length === 0) return;
  for (const corner of boundaryCorners(neighbours)) {
    const [start, end] = [mesh.triangles[corner], mesh.triangles[nextCorner(corner)]];
    const [from, to] = [nodePosition(mesh, start), nodePosition(mesh, end)];
    const mirror = conditions.mirrors.find((line) => liesOn(line, from) && liesOn(line, to));
    if (mirror ? mirror.field === 'normal' : conditions.type !== 'flux') continue;
    const triangle = Math.floor(corner / 3);
    const atMiddle =
      offsets[triangle] + (b[2 * triangle] * (from[1] + to[1]) - b[2 * triangle + 1] * (from[0] + to[0])) / 2;
    const flux = applied[0] * (to[1] - from[1]) - applied[1] * (to[0] - from[0]);
    psi[start] = atMiddle - flux / 2;
    psi[end] = atMiddle + flux / 2;
    diagonal[start] = diagonal[end] = Infinity;
  }
}

/** Narrows the gap by conjugate gradients. Among slivers the first guess leaves it several times too wide. */
function relax({ workspace, triangles, nodeCount }: PlacedMesh, fit: Fit, gap: number): void {
  const [psi, diagonal, residual] = [fit.psi, fit.diagonal, fit.residual].map(({ byteOffset }) => byteOffset);
  const [direction, product] = [workspace.reserve(8 * nodeCount), workspace.reserve(8 * nodeCount)];
  for (let iteration = 0, before = Infinity; iteration < MAX_ITERATIONS; iteration++) {
    const norm = workspace.inSlices('scaledSquares', nodeCount, residual, diagonal);
    workspace.inSlices('turnDirection', nodeCount, direction, norm / before, residual, diagonal);
    workspace.clear(product, 8 * nodeCount);
    const step =
      norm /
      workspace.inSlices(
        'pullEdges',
        triangles.length,
        triangles.byteOffset,
        fit.weights,
        direction,
        product,
      );
    if (!Number.isFinite(step)) return;
    workspace.inSlices('addScaled', nodeCount, psi, step, direction);
    workspace.inSlices('addScaled', nodeCount, residual, -step, product);
    gap -= step * norm;
    if (step * norm < LEAST_GAIN * gap) return;
    before = norm;
  }
}
