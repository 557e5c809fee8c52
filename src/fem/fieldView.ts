import type { Reals } from '../common/arrays.js';
import type { Vec2 } from '../common/physics.js';
import { Totals, Trial, Vector } from '../kernels/layout.js';
import { nodeCount } from '../mesh/mesh.js';
import { intList } from '../mesh/numberList.js';
import { checkFieldSymmetry } from './boundary/mirrors.js';
import type { CrossSection } from './crossSection.js';
import type { Discretization } from './discretization.js';
import { type Amplitudes, appliedField } from './pattern.js';
import { type Piece, sumPieces } from './pieces.js';
import { locatePoints } from './probes/locate.js';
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

/** Of every triangle. */
export interface ElementLosses {
  /** The loss density of the last step, W/m³. */
  power: Float64Array;
  /** Dissipated since the start, J/m³. */
  energy: Float64Array;
}

/** Reads the fields of the present row by node, triangle and piece. */
export class FieldView {
  readonly section: CrossSection;
  /** How many copies of the mesh make the whole cross section: 1, 2 or 4. */
  readonly copies: number;

  constructor(
    readonly discretization: Discretization,
    private readonly solution: () => Blend,
  ) {
    this.section = discretization.section;
    this.copies = 2 ** discretization.conditions.mirrors.length;
  }

  /** The field of the uniform sources, T. */
  applied(): Vec2 {
    return appliedField(this.discretization.patterns, this.solution().amplitudes);
  }

  /** Those that a medium sees. In iron they must be the ones that were solved for, since φ all but cancels them. */
  amplitudesIn(medium?: number): Amplitudes {
    const { amplitudes, parts } = this.solution();
    const { permeability = 1, highestPermeability = permeability } =
      this.discretization.media[medium ?? -1] ?? {};
    if (highestPermeability === 1) return amplitudes;
    return amplitudes.map((_, index) =>
      parts.reduce((sum, { weight, solution }) => sum + weight * solution.amplitudes[index], 0),
    );
  }

  reactionAt(node: number): number {
    const unknown = this.discretization.unknowns.ofNode[node];
    return this.solution().parts.reduce(
      (sum, { weight, solution }) => sum + weight * solution.phi[unknown],
      0,
    );
  }

  /** See `checkFieldSymmetry`. */
  checkSymmetry(applied: Vec2, peak: number, when: string = ''): void {
    checkFieldSymmetry(this.discretization.conditions.mirrors, applied, peak, when);
  }

  /** Sets the losses of all elements to 0, and their peak fields to those of now. */
  restartTotals(hasField: boolean): void {
    this.discretization.cables?.totals.fill(0);
    for (const { elements } of this.discretization.laws.values()) {
      const { trials, totals } = elements;
      totals.values.fill(0);
      for (let element = 0; hasField && element < elements.count; element++) {
        const bx = trials.get(element, Trial.H_X) + trials.get(element, Trial.M_X);
        const by = trials.get(element, Trial.H_Y) + trials.get(element, Trial.M_Y);
        totals.set(element, Totals.PEAK_FIELD, Math.sqrt(bx * bx + by * by));
      }
    }
  }

  /** The triangle that holds each point (x and y in turn, in m), or -1. A point on a strand's surface counts as outside it. */
  locate(points: ArrayLike<number>): Int32Array {
    const { section, elementOfTriangle } = this.discretization;
    return locatePoints(section.mesh, points, (triangle) => elementOfTriangle[triangle] < 0);
  }

  /** μ0·φ at each node, in T·m: the potential of the uniform sources plus the reaction. Windings have none. */
  potential(): Float64Array {
    const { mesh } = this.discretization.section;
    const [x, y] = this.applied();
    return new Float64Array(nodeCount(mesh)).map(
      (_, node) =>
        x * mesh.coordinates[2 * node] + y * mesh.coordinates[2 * node + 1] + this.reactionAt(node),
    );
  }

  /** Of the given triangles, by default of all. */
  elementFields(triangles?: Int32Array): ElementFields {
    const { discretization } = this;
    const { section, media, patterns, windings, cables, laws } = discretization;
    const { mediumOfTriangle } = section;
    const list = triangles ?? allTriangles(mediumOfTriangle.length);
    const [h, m, b] = [0, 1, 2].map(() => new Float64Array(2 * list.length));
    const ofCables = cables && new Float64Array(2 * mediumOfTriangle.length);
    const { parts } = this.solution();
    const weights = Float64Array.from(parts, ({ weight }) => weight);
    for (const { weight, solution } of parts)
      if (ofCables) addToTriangles(ofCables, cables.triangles, weight, cables.fieldOf(solution.phi));
    writeGradients(
      h,
      discretization,
      list,
      weights,
      parts.map(({ solution }) => solution.phi),
    );
    const records = media.map((_, medium) =>
      parts.flatMap(
        ({ trials, magnetizations }) =>
          magnetizations?.get(medium) ??
          (trials?.get(medium) ?? laws.get(medium)?.elements.trials.values)?.subarray(Trial.M_X / 8) ??
          [],
      ),
    );
    writeMagnetizations(
      m,
      discretization,
      list,
      weights,
      records,
      parts[0].magnetizations ? Vector.SIZE : Trial.SIZE,
    );
    const amplitudes = media.map((_, medium) => this.amplitudesIn(medium));
    for (const winding of windings) {
      const ofMedium = Float64Array.from(amplitudes, (own) => own[winding.index]);
      addFromTriangles(h, winding.h, list, mediumOfTriangle, ofMedium);
    }
    const coupling =
      ofCables && (triangles ? h.map((_, at) => ofCables[2 * list[at >> 1] + (at & 1)]) : ofCables);
    for (let at = 0; coupling && at < h.length; at++) h[at] += coupling[at];
    const applied = Float64Array.from(amplitudes.flatMap((own) => appliedField(patterns, own)));
    const susceptibilities = Float64Array.from(media, ({ permeability }) => permeability - 1);
    complete({ h, b, m }, list, mediumOfTriangle, applied, susceptibilities);
    return { h, b, m, ...(coupling && { coupling }) };
  }

  elementLosses(): ElementLosses {
    const { section, laws, cables } = this.discretization;
    const power = new Float64Array(section.mediumOfTriangle.length);
    const energy = new Float64Array(power.length);
    laws.forEach(({ elements: { triangles, totals } }) => {
      for (let element = 0; element < triangles.length; element++) {
        power[triangles[element]] = totals.get(element, Totals.POWER);
        energy[triangles[element]] =
          totals.get(element, Totals.HYSTERESIS) +
          totals.get(element, Totals.COUPLING) +
          totals.get(element, Totals.EDDY);
      }
    });
    cables?.members.forEach(({ triangles, area }, cable) => {
      const density = cables.powerOf(cable, this.solution().parts[0].solution.phi) / area;
      for (const triangle of triangles) {
        power[triangle] += density;
        energy[triangle] += cables.totals[cable] / area;
      }
    });
    return { power, energy };
  }

  /** In the order of their first triangles. */
  pieces(): Piece[] {
    return sumPieces(this.discretization, this.solution());
  }
}

function allTriangles(count: number): Int32Array {
  const list = intList();
  list.pushRange(0, count);
  return list.view();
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

function writeGradients(
  h: Float64Array,
  { section, unknowns: { ofNode } }: Discretization,
  list: Int32Array,
  weights: Float64Array,
  potentials: readonly Float64Array[],
): void {
  const { coordinates: xy, triangles } = section.mesh;
  for (let index = 0; index < list.length; index++) {
    const first = 3 * list[index];
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    const bx = xy[2 * b] - xy[2 * a];
    const by = xy[2 * b + 1] - xy[2 * a + 1];
    const cx = xy[2 * c] - xy[2 * a];
    const cy = xy[2 * c + 1] - xy[2 * a + 1];
    let toB = 0;
    let toC = 0;
    for (let part = 0; part < weights.length; part++) {
      const phi = potentials[part];
      toB += weights[part] * (phi[ofNode[b]] - phi[ofNode[a]]);
      toC += weights[part] * (phi[ofNode[c]] - phi[ofNode[a]]);
    }
    const scale = 1 / (bx * cy - cx * by);
    h[2 * index] = scale * (cy * toB - by * toC);
    h[2 * index + 1] = scale * (bx * toC - cx * toB);
  }
}

/** `records` are by medium and then by weight. They have `size` bytes for each pair of elements, and start with m. */
function writeMagnetizations(
  m: Float64Array,
  { section: { mediumOfTriangle }, elementOfTriangle }: Discretization,
  list: Int32Array,
  weights: Float64Array,
  records: readonly Reals[][],
  size: number,
): void {
  for (let index = 0; index < list.length; index++) {
    const parts = records[mediumOfTriangle[list[index]]];
    const element = elementOfTriangle[list[index]];
    const at = (element >> 1) * (size >> 3) + (element & 1);
    for (let part = 0; part < parts.length; part++) {
      m[2 * index] += weights[part] * parts[part][at];
      m[2 * index + 1] += weights[part] * parts[part][at + Vector.Y / 8];
    }
  }
}

/** Adds what goes by the medium: the applied field, x and y in turn, and the m of its permeability. Then writes b. */
function complete(
  { h, b, m }: ElementFields,
  list: Int32Array,
  mediumOfTriangle: Int32Array,
  applied: Float64Array,
  susceptibilities: Float64Array,
): void {
  for (let index = 0, at = 0; index < list.length; index++, at += 2) {
    const medium = mediumOfTriangle[list[index]];
    const x = (h[at] += applied[2 * medium]);
    const y = (h[at + 1] += applied[2 * medium + 1]);
    b[at] = x + (m[at] += susceptibilities[medium] * x);
    b[at + 1] = y + (m[at + 1] += susceptibilities[medium] * y);
  }
}
