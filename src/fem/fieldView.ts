import type { Vec2 } from '../common/physics.js';
import { Totals, Trial } from '../kernels/layout.js';
import { nodeCount } from '../mesh/mesh.js';
import { intList } from '../mesh/numberList.js';
import { checkFieldSymmetry } from './boundary/mirrors.js';
import type { CrossSection } from './crossSection.js';
import type { Discretization } from './discretization.js';
import { type ElementFields, fieldsOf } from './elementFields.js';
import { type Amplitudes, appliedField } from './pattern.js';
import { type Piece, sumPieces } from './pieces.js';
import { locatePoints } from './probes/locate.js';
import type { Blend } from './solution.js';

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
    return locatePoints(this.discretization, points);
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
    const { discretization, section } = this;
    const amplitudes = discretization.media.map((_, medium) => this.amplitudesIn(medium));
    const list = triangles ?? allTriangles(section.mediumOfTriangle.length);
    return fieldsOf(discretization, this.solution(), amplitudes, list);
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
