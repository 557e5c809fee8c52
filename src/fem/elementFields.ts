import type { Reals } from '../common/arrays.js';
import { Trial, Vector } from '../kernels/layout.js';
import type { VectorSpace } from '../solver/vectorSpace.js';
import type { Discretization } from './discretization.js';
import { type Amplitudes, appliedField } from './pattern.js';
import type { Blend } from './solution.js';

/** The fields of some triangles, constant in each. Vectors have x and y of each triangle in turn. */
export interface ElementFields {
  /** μ0·h, T. */
  h: Float64Array;
  /** T. */
  b: Float64Array;
  /** μ0·m, T. */
  m: Float64Array;
  /** The part of h that stands for the coupling currents of cables, if there are any, T. */
  coupling?: Float64Array;
}

/** The fields of the listed triangles. `amplitudes` are those that each medium sees. */
export function fieldsOf(
  discretization: Discretization,
  { parts }: Blend,
  amplitudes: readonly Amplitudes[],
  triangles: Int32Array,
): ElementFields {
  const { section, media, patterns, windings, space, placedMesh, unknowns, elementOfTriangle } =
    discretization;
  const { workspace } = space;
  const coupling = couplingField(discretization, parts, triangles);
  return workspace.borrow(() => {
    const [count, list] = [triangles.length, workspace.place(triangles).byteOffset];
    const mediumOf = discretization.mediumOfTriangle.byteOffset;
    const [h, m, b] = [0, 1, 2].map(() => workspace.doubles(2 * count));
    if (coupling) h.set(coupling);
    for (const winding of windings) {
      const ofMedium = Float64Array.from(amplitudes, (own) => own[winding.index]);
      addFromTriangles(h, winding.h, triangles, section.mediumOfTriangle, ofMedium);
    }
    // Blending the potentials first is the shorter way, unless the triangles are few.
    for (const { weight, solution } of parts.length > 1 && count > space.size / 8
      ? blended(space, parts)
      : parts) {
      const nodes = [...placedMesh.addresses, unknowns.ofNode.byteOffset, solution.phi.byteOffset] as const;
      workspace.inShares('addGradients', count, list, ...nodes, weight, h.byteOffset);
    }
    for (const part of parts) {
      const { weight, magnetizations } = part;
      const sources = workspace.integers(2 * media.length);
      discretization.laws.forEach((_, medium) => {
        const values = workspace.place(magnetizationsIn(discretization, part, medium));
        sources.set([values.byteOffset, Number(values instanceof Float32Array)], 2 * medium);
      });
      const records = [sources.byteOffset, magnetizations ? Vector.SIZE : Trial.SIZE] as const;
      workspace.inShares(
        'addMagnetizations',
        count,
        list,
        mediumOf,
        elementOfTriangle.byteOffset,
        ...records,
        weight,
        m.byteOffset,
      );
    }
    const ofMedia = media.flatMap(({ permeability }, medium) => [
      ...appliedField(patterns, amplitudes[medium]),
      permeability - 1,
    ]);
    const table = workspace.place(Float64Array.from(ofMedia)).byteOffset;
    workspace.inShares(
      'completeFields',
      count,
      list,
      mediumOf,
      table,
      h.byteOffset,
      m.byteOffset,
      b.byteOffset,
    );
    return { h: h.slice(), b: b.slice(), m: m.slice(), ...(coupling && { coupling }) };
  });
}

function blended(space: VectorSpace, parts: Blend['parts']): Blend['parts'] {
  const phi = space.vector();
  for (const { weight, solution } of parts) space.addScaled(phi, weight, solution.phi);
  return [{ weight: 1, solution: { ...parts[0].solution, phi } }];
}

/** The records that hold a medium's m, from there on. */
function magnetizationsIn(
  { laws }: Discretization,
  { trials, magnetizations }: Blend['parts'][number],
  medium: number,
): Reals {
  const own = trials?.get(medium) ?? laws.get(medium)?.elements.trials.values ?? new Float64Array();
  return magnetizations?.get(medium) ?? own.subarray(Trial.M_X / 8);
}

function couplingField(
  { cables, section }: Discretization,
  parts: Blend['parts'],
  list: Int32Array,
): Float64Array | undefined {
  if (!cables) return undefined;
  const ofAll = new Float64Array(2 * section.mediumOfTriangle.length);
  for (const { weight, solution } of parts)
    addToTriangles(ofAll, cables.triangles, weight, cables.fieldOf(solution.phi));
  const field = new Float64Array(2 * list.length);
  addFromTriangles(
    field,
    ofAll,
    list,
    section.mediumOfTriangle,
    new Float64Array(section.media.length).fill(1),
  );
  return field;
}

function addToTriangles(
  target: Float64Array,
  triangles: Int32Array,
  weight: number,
  field: Float64Array,
): void {
  for (let at = 0; at < field.length; at++) target[2 * triangles[at >> 1] + (at & 1)] += weight * field[at];
}

/** Adds a field of all triangles, times a factor for each medium, to that of the listed ones. */
function addFromTriangles(
  target: Float64Array,
  field: Float64Array,
  list: Int32Array,
  mediumOfTriangle: Int32Array,
  factors: Float64Array,
): void {
  for (let index = 0; index < list.length; index++) {
    const factor = factors[mediumOfTriangle[list[index]]];
    target[2 * index] += factor * field[2 * list[index]];
    target[2 * index + 1] += factor * field[2 * list[index] + 1];
  }
}
