import { MECHANISMS, noLosses, type Vec2 } from '../common/physics.js';
import { centroid, nodeCount, triangleArea } from '../mesh/mesh.js';
import { connectedPieces, type Pieces } from '../mesh/topology.js';
import type { Discretization } from './discretization.js';
import { Totals, Trial } from './elements/records.js';
import type { ElementFields, ElementLosses, Piece } from './fieldSolverTypes.js';
import { linearPermeability } from './linearPart.js';
import { mediumLabels } from './model.js';
import type { Predictor } from './predictor.js';
import { locatePoints } from './probes/locate.js';
import { ShapeFunctions } from './shapeFunctions.js';

/** Reads the fields of the latest solution by node, triangle and piece. `FieldSolver` documents the methods. */
export class FieldView {
  private connected: Pieces | undefined;

  constructor(
    private readonly discretization: Discretization,
    private readonly predictor: Predictor,
  ) {}

  get applied(): Vec2 {
    return this.predictor.latest.applied;
  }

  reactionAt(node: number): number {
    return this.predictor.latest.phi[this.discretization.unknowns.ofNode[node]];
  }

  /** A point on a strand's surface counts as outside it. */
  locate(points: ArrayLike<number>): Int32Array {
    const { model, elementOfTriangle } = this.discretization;
    return locatePoints(model.mesh, points, (triangle) => elementOfTriangle[triangle] < 0);
  }

  potential(): Float64Array {
    const { mesh } = this.discretization.model;
    const [x, y] = this.applied;
    return new Float64Array(nodeCount(mesh)).map(
      (_, node) =>
        x * mesh.coordinates[2 * node] + y * mesh.coordinates[2 * node + 1] + this.reactionAt(node),
    );
  }

  elementFields(triangles?: Int32Array): ElementFields {
    const { model, laws, elementOfTriangle, unknowns } = this.discretization;
    const { mesh, mediumOfTriangle } = model;
    const count = triangles?.length ?? mediumOfTriangle.length;
    const h = new Float64Array(2 * count);
    const m = new Float64Array(2 * count);
    const b = new Float64Array(2 * count);
    const shape = new ShapeFunctions(mesh);
    const trialsOf = model.media.map((_, medium) => laws.get(medium)?.elements.trials);
    const susceptibilities = Float64Array.from(model.media, (medium) => linearPermeability(medium) - 1);
    const { phi } = this.predictor.latest;
    const applied = Float64Array.from(this.applied);
    for (let index = 0; index < count; index++) {
      const triangle = triangles ? triangles[index] : index;
      const medium = mediumOfTriangle[triangle];
      const trials = trialsOf[medium];
      if (!trials) shape.moveTo(triangle);
      for (let axis = 0, at = 2 * index; axis < 2; axis++, at++) {
        if (trials) {
          h[at] = trials.get(elementOfTriangle[triangle], Trial.h + axis);
          m[at] = trials.get(elementOfTriangle[triangle], Trial.m + axis);
        } else {
          const gradients = axis === 0 ? shape.x : shape.y;
          h[at] = applied[axis];
          for (let corner = 0; corner < 3; corner++)
            h[at] += gradients[corner] * phi[unknowns.ofNode[mesh.triangles[3 * triangle + corner]]];
          // Adding 0 turns −0 into 0.
          m[at] = susceptibilities[medium] * h[at] + 0;
        }
        b[at] = h[at] + m[at];
      }
    }
    return { h, b, m };
  }

  elementLosses(): ElementLosses {
    const { model, laws } = this.discretization;
    const power = new Float64Array(model.mediumOfTriangle.length);
    const energy = new Float64Array(power.length);
    laws.forEach(({ elements: { triangles, totals } }) => {
      for (let element = 0; element < triangles.length; element++) {
        power[triangles[element]] = totals.get(element, Totals.power);
        for (let k = 0; k < MECHANISMS.length; k++)
          energy[triangles[element]] += totals.get(element, Totals.energy + k);
      }
    });
    return { power, energy };
  }

  pieces(): Piece[] {
    const { model, laws, neighbours } = this.discretization;
    const { mesh } = model;
    this.connected ??= connectedPieces(
      neighbours,
      mediumLabels(model, ({ type }) => type !== 'linear'),
    );
    const { count, ofTriangle } = this.connected;
    const sums = Array.from({ length: count }, () => ({
      medium: 0,
      triangle: Infinity,
      area: 0,
      x: 0,
      y: 0,
      mx: 0,
      my: 0,
      peakField: 0,
      energy: noLosses(),
    }));
    laws.forEach(({ elements: { triangles, trials, totals } }, medium) => {
      for (let element = 0; element < triangles.length; element++) {
        const triangle = triangles[element];
        const sum = sums[ofTriangle[triangle]];
        const area = triangleArea(mesh, triangle);
        sum.medium = medium;
        sum.triangle = Math.min(sum.triangle, triangle);
        sum.area += area;
        sum.x += area * centroid(mesh, triangle, 0);
        sum.y += area * centroid(mesh, triangle, 1);
        sum.mx += area * trials.get(element, Trial.m);
        sum.my += area * trials.get(element, Trial.m + 1);
        sum.peakField = Math.max(sum.peakField, totals.get(element, Totals.peakField));
        sum.energy.hysteresis += area * totals.get(element, Totals.energy);
        sum.energy.coupling += area * totals.get(element, Totals.energy + 1);
        sum.energy.eddy += area * totals.get(element, Totals.energy + 2);
      }
    });
    return sums.map(({ x, y, mx, my, ...piece }) => ({
      ...piece,
      centre: [x / piece.area, y / piece.area],
      m: [mx / piece.area, my / piece.area],
    }));
  }
}
