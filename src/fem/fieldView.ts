import { MECHANISMS, noLosses, type Vec2 } from '../common/physics.js';
import { centroid, nodeCount, triangleArea } from '../mesh/mesh.js';
import { connectedPieces, type Pieces } from '../mesh/topology.js';
import type { Discretization } from './discretization.js';
import { Totals, Trial } from './elements/records.js';
import type { ElementFields, Piece } from './fieldSolverTypes.js';
import { linearPermeability } from './linearPart.js';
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
    const { model, laws, elementOfTriangle } = this.discretization;
    const { mesh, mediumOfTriangle } = model;
    const count = triangles?.length ?? mediumOfTriangle.length;
    const [h, b, m] = [0, 1, 2].map(() => new Float64Array(2 * count));
    const [power, energy] = [0, 1].map(() => new Float64Array(count));
    const shape = new ShapeFunctions(mesh);
    const sets = model.media.map((_, medium) => laws.get(medium)?.elements);
    const susceptibilities = model.media.map((medium) => linearPermeability(medium) - 1);
    const { applied } = this;
    for (let index = 0; index < count; index++) {
      const triangle = triangles ? triangles[index] : index;
      const [x, y] = [2 * index, 2 * index + 1];
      const elements = triangle < 0 ? undefined : sets[mediumOfTriangle[triangle]];
      h[x] = applied[0];
      h[y] = applied[1];
      if (elements) {
        const { trials, totals } = elements;
        const element = elementOfTriangle[triangle];
        h[x] = trials.get(element, Trial.h);
        h[y] = trials.get(element, Trial.h + 1);
        m[x] = trials.get(element, Trial.m);
        m[y] = trials.get(element, Trial.m + 1);
        power[index] = totals.get(element, Totals.power);
        for (let k = 0; k < MECHANISMS.length; k++) energy[index] += totals.get(element, Totals.energy + k);
      } else if (triangle >= 0) {
        shape.moveTo(triangle);
        for (let corner = 0; corner < 3; corner++) {
          const phi = this.reactionAt(mesh.triangles[3 * triangle + corner]);
          h[x] += phi * shape.x[corner];
          h[y] += phi * shape.y[corner];
        }
        m[x] = susceptibilities[mediumOfTriangle[triangle]] * h[x] + 0;
        m[y] = susceptibilities[mediumOfTriangle[triangle]] * h[y] + 0;
      }
      b[x] = h[x] + m[x];
      b[y] = h[y] + m[y];
    }
    return { h, b, m, power, energy };
  }

  pieces(): Piece[] {
    const { model, laws, neighbours } = this.discretization;
    const { mesh } = model;
    this.connected ??= connectedPieces(
      neighbours,
      model.mediumOfTriangle.map((medium) => (laws.has(medium) ? medium : -1)),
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
