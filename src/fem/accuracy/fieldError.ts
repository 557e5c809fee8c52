import type { Vec2 } from '../../common/physics.js';
import { type Mesh, triangleArea } from '../../mesh/mesh.js';
import { intList } from '../../mesh/numberList.js';
import { innermostRegions } from '../../mesh/regions.js';
import type { Discretization } from '../discretization.js';
import type { ElementFields } from '../elementFields.js';
import type { FieldView } from '../fieldView.js';
import { type Amplitudes, appliedField } from '../pattern.js';
import { equilibriumGaps, fillPermeabilities } from './streamFunction.js';

/** A share this small is left as first guessed, a little too high, which halves the time on a good mesh. */
const ROUGH_BELOW = 0.01;
/** The fields of so many triangles are read at a time, since those of all would take much memory. */
const CHUNK = 16384;

/** How far the mesh keeps a field from the exact one, and where refining helps most. */
export interface FieldError {
  /** The part of the reaction field's energy that the mesh misses, in [0, 1). On a round strand, (N − N_h)/N. */
  share: number;
  /** The same for the field of the windings, within the strands. */
  sourceShare: number;
  /** The one with the most error, in the region with the largest part of it. */
  triangle: number;
}

/**
 * By the hypercircle of Prager and Synge, the gap between b and a field free of divergence is the sum of their squared
 * errors. The best such field on the same mesh errs about as much as b, so half of the gap is b's.
 */
export function estimateFieldError(view: FieldView, amplitudes: Amplitudes): FieldError {
  const { discretization } = view;
  const { section, media, patterns, space } = discretization;
  const { mesh, mediumOfTriangle } = section;
  const applied = appliedField(patterns, amplitudes);
  return space.workspace.borrow(() => {
    const { b, source, permeabilities, energy, inStrands } = splitField(view, amplitudes, applied);
    const narrowEnough = energy > 0 ? 2 * ROUGH_BELOW * energy : Infinity;
    const { total, triangle } = space.workspace.borrow(() =>
      locateGaps(mesh, equilibriumGaps(discretization, permeabilities, b, applied, narrowEnough)),
    );
    const share = energy > 0 ? Math.min(total / (total + 2 * energy), 1 - Number.EPSILON) : 0;
    if (!source) return { share, triangle, sourceShare: 0 };

    const gaps = equilibriumGaps(discretization, permeabilities, source, [0, 0], 0);
    for (let own = 0; own < gaps.length; own++) if (!media[mediumOfTriangle[own]].strands) gaps[own] = 0;
    const ofSource = locateGaps(mesh, gaps);
    const sourceShare = ofSource.total / (ofSource.total + 2 * inStrands) || 0;
    return { share, triangle: sourceShare > share / 10 ? ofSource.triangle : triangle, sourceShare };
  });
}

/** The windings' field would swamp the reaction, so it is judged apart. The arrays lie in the workspace. */
interface SplitField {
  /** Without the windings' field, which is `source`. */
  b: Float64Array;
  source?: Float64Array;
  permeabilities: Float64Array;
  /** See `reactionEnergy`. */
  energy: number;
  /** With windings: ∫ |b|² of the whole field over the strands. */
  inStrands: number;
}

function splitField(view: FieldView, amplitudes: Amplitudes, applied: Vec2): SplitField {
  const { discretization } = view;
  const { section, windings, cables, space } = discretization;
  const count = section.mediumOfTriangle.length;
  const split: SplitField = {
    b: space.workspace.doubles(2 * count),
    source: windings.length > 0 ? space.workspace.doubles(2 * count) : undefined,
    permeabilities: space.workspace.doubles(count),
    energy: 0,
    inStrands: 0,
  };
  // The field of the cables is found for all of them at once.
  const chunk = cables ? count : CHUNK;
  for (let first = 0; first < count; first += chunk) {
    const triangles = intList();
    triangles.pushRange(first, Math.min(count, first + chunk));
    const fields = view.elementFields(triangles.view());
    fillPermeabilities(discretization, fields, split.permeabilities, first);
    if (split.source)
      split.inStrands += takeOutWindings(discretization, amplitudes, fields, first, split.source);
    split.energy += reactionEnergy(section.mesh, fields, first, applied);
    split.b.set(fields.b, 2 * first);
  }
  return split;
}

/** Moves the windings' field from the fields of the triangles from `first` on to `source`. Returns their `inStrands`. */
function takeOutWindings(
  { section, media, windings }: Discretization,
  amplitudes: Amplitudes,
  { h, b }: ElementFields,
  first: number,
  source: Float64Array,
): number {
  let inStrands = 0;
  for (let at = 0, own = 2 * first; at < b.length; at++, own++) {
    if (media[section.mediumOfTriangle[own >> 1]].strands)
      inStrands += triangleArea(section.mesh, own >> 1) * b[at] ** 2;
    for (const winding of windings) source[own] += amplitudes[winding.index] * winding.h[own];
    h[at] -= source[own];
    b[at] -= source[own];
  }
  return inStrands;
}

/**
 * ∫ |h − applied|² with the air beyond an open boundary, which the weak form makes −∫ m·(h − applied), plus the work of
 * any coupling currents. It is not weighted by permeability: iron cancels the applied h, and would then hide any error
 * behind an energy that it does not hold.
 */
function reactionEnergy(
  mesh: Mesh,
  { h, m, b, coupling }: ElementFields,
  first: number,
  applied: Vec2,
): number {
  const [appliedX, appliedY] = applied;
  let energy = 0;
  for (let at = 0; at < m.length; at += 2) {
    let density = m[at] * (appliedX - h[at]) + m[at + 1] * (appliedY - h[at + 1]);
    if (coupling) density += coupling[at] * (b[at] - appliedX) + coupling[at + 1] * (b[at + 1] - appliedY);
    if (density !== 0) energy += density * triangleArea(mesh, first + (at >> 1));
  }
  return energy;
}

/** The sum of the gaps, and the triangle with the most in the region with the most. */
export function locateGaps(mesh: Mesh, gaps: Float64Array): { total: number; triangle: number } {
  const regionOf = innermostRegions(mesh);
  // Slot 0 is for the triangles in no region.
  const sums = new Float64Array(mesh.regions.length + 1);
  const worst = new Int32Array(sums.length).fill(-1);
  for (let triangle = 0; triangle < gaps.length; triangle++) {
    const slot = regionOf[triangle] + 1;
    sums[slot] += gaps[triangle];
    if (worst[slot] < 0 || gaps[triangle] > gaps[worst[slot]]) worst[slot] = triangle;
  }
  const slot = sums.reduce((most, sum, other) => (sum > sums[most] ? other : most), regionOf[0] + 1);
  return {
    total: sums.reduce((total, sum) => total + sum),
    triangle: worst[slot],
  };
}
