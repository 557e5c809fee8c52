import { InputError } from '../../common/errors.js';
import { formatPoint } from '../../common/format.js';
import type { Vec2 } from '../../common/physics.js';
import { exteriorField } from '../boundary/exterior.js';
import { distanceFrom, type Mirror, reflectField, reflectPoint } from '../boundary/mirrors.js';
import { gapsOf, type Ring } from '../boundary/ring.js';
import type { Discretization } from '../discretization.js';
import type { FieldView } from '../fieldView.js';
import { gradientStencil, valueStencil } from './recovery.js';

type Reading = (view: FieldView) => Vec2;

/** Reads the flux density at fixed points: in the mesh, in its mirror images, or beyond an open boundary. */
export class ProbeSet {
  private readonly readings: Reading[];
  private readonly crossed: Mirror[][];
  /** Made once for all the probes outside the mesh, at each reading. */
  private exterior: ((point: Vec2) => Vec2) | undefined;

  constructor(
    private readonly discretization: Discretization,
    view: FieldView,
    points: readonly Vec2[],
  ) {
    const { mirrors } = discretization.conditions;
    this.crossed = points.map((point) => mirrors.filter((mirror) => distanceFrom(mirror, point) < 0));
    const folded = points.map((point, index) =>
      this.crossed[index].reduce((image, mirror) => reflectPoint(mirror, image), point),
    );
    const triangles = view.locate(folded.flat());
    this.readings = folded.map((point, index) => {
      const reading = triangles[index] >= 0 ? this.inside(triangles[index], point) : this.outside(point);
      if (reading) return reading;
      throw new InputError(`the point ${formatPoint(...points[index])} lies outside the mesh`, {
        place: 'probes',
        cure:
          'A bare number is in metres: write 0.75 mm for millimetres. Only "boundary: open" gives the field beyond ' +
          'the mesh, and only "symmetry" that in the other half of a half model.',
      });
    });
  }

  read(view: FieldView): Vec2[] {
    this.exterior = undefined;
    return this.readings.map((reading, index) =>
      this.crossed[index].reduce((b, mirror) => reflectField(mirror, b), reading(view)),
    );
  }

  private inside(triangle: number, point: Vec2): Reading {
    const { model } = this.discretization;
    const medium = model.media[model.mediumOfTriangle[triangle]];
    if (medium.type !== 'linear') {
      const { triangles, weights } = valueStencil(this.discretization, triangle, point);
      return (view) => {
        const { b } = view.elementFields(triangles);
        const component = (axis: number): number =>
          weights.reduce((sum, weight, index) => sum + weight * b[2 * index + axis], 0);
        return [component(0), component(1)];
      };
    }
    const { nodes, x, y } = gradientStencil(this.discretization, triangle, point);
    return (view) => {
      const component = (weights: number[], applied: number): number =>
        medium.relativePermeability *
        (applied + nodes.reduce((sum, node, index) => sum + weights[index] * view.reactionAt(node), 0));
      return [component(x, view.applied[0]), component(y, view.applied[1])];
    };
  }

  private outside(point: Vec2): Reading | undefined {
    const { type, ring } = this.discretization.conditions;
    if (type !== 'open' || !ring || !isBeyondChords(ring, point)) return undefined;
    return (view) => {
      this.exterior ??= exteriorField(ring, (node) => view.reactionAt(node));
      const [x, y] = this.exterior(point);
      return [view.applied[0] + x, view.applied[1] + y];
    };
  }
}

function isBeyondChords(ring: Ring, [x, y]: Vec2): boolean {
  const widestGap = gapsOf(ring).reduce((a, b) => Math.max(a, b));
  return Math.hypot(x - ring.centre[0], y - ring.centre[1]) >= 0.99 * ring.radius * Math.cos(widestGap / 2);
}
