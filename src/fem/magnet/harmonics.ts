// By + i·Bx = Σ C_n·(z/radius)^(n − 1). Nothing is read off grad φ, which is too rough: the currents give their part
// by Biot-Savart, and the magnetization by the charges that the equations put at the nodes.
import { InputError } from '../../common/errors.js';
import { formatLength, formatPoint } from '../../common/format.js';
import { MU0, type Vec2 } from '../../common/physics.js';
import { nodeCount, nodePosition } from '../../mesh/mesh.js';
import { regionNamer } from '../../mesh/regions.js';
import { nextCorner } from '../../mesh/topology.js';
import { distanceToEdges } from '../boundary/cutOffBias.js';
import { imagesOf, liesOn } from '../boundary/mirrors.js';
import { visitCurrent } from '../coils/winding.js';
import type { Discretization } from '../discretization.js';
import type { ElementFields } from '../elementFields.js';
import { isAir } from '../media/medium.js';
import { addFieldLoad } from '../p1/assembler.js';
import { ShapeFunctions } from '../p1/elementSet.js';
import { type Amplitudes, appliedField, isUniform } from '../pattern.js';
import { locatePoints } from '../probes/locate.js';
import { bordersOf, Faces, pointsAlong } from './faces.js';

/** The reference circle, in m, and how many harmonics are wanted. */
export interface HarmonicsRequest {
  radius: number;
  centre: Vec2;
  orders: number;
}

/** Lists of coefficients have the normal ones, then the skew ones, T. */
export class Harmonics {
  /** Those of each pattern in empty space. */
  readonly ofPatterns: Float64Array[];
  /** For each image: its x and y as affine functions, about the centre, then the signs of its charges and currents. */
  private readonly images: number[][];
  /** The corners at which the edges of a dirichlet or flux boundary begin. */
  private readonly walls: number[] = [];
  private readonly wallPoints: number[][];
  private readonly wallNodes: Set<number>;
  private readonly atWalls: number[] = [];
  private readonly charges: Float64Array;
  private readonly faces: Faces;

  /** Throws an `InputError` unless the circle lies in free air. */
  constructor(
    private readonly discretization: Discretization,
    private readonly request: HarmonicsRequest,
  ) {
    const { section, conditions, patterns, neighbours } = discretization;
    const { mesh } = section;
    const centres = imagesOf(conditions.mirrors).map(({ place }) => place(request.centre));
    checkCircle(discretization, request, centres);
    this.images = imagesOf(conditions.mirrors).map(({ place, currentSign, chargeSign }) => {
      const [origin, x, y] = [place([0, 0]), place([1, 0]), place([0, 1])];
      const row = (axis: number): number[] => [
        x[axis] - origin[axis],
        y[axis] - origin[axis],
        origin[axis] - request.centre[axis],
      ];
      return [...row(0), ...row(1), chargeSign, currentSign];
    });
    this.ofPatterns = patterns.map((pattern) => {
      const sum = new Float64Array(2 * request.orders);
      if (isUniform(pattern)) [sum[0], sum[request.orders]] = [pattern[1], pattern[0]];
      else {
        visitCurrent(mesh, pattern.conductors, (_, x, y, current) =>
          this.addLine(sum, x, y, (MU0 * current) / pattern.gain, 0),
        );
      }
      return sum;
    });
    this.charges = new Float64Array(nodeCount(mesh));
    this.wallNodes = new Set(conditions.type === 'open' ? [] : conditions.outerEdges);
    for (let corner = 0; this.wallNodes.size > 0 && corner < neighbours.length; corner++) {
      if (!this.wallNodes.has(mesh.triangles[corner])) continue;
      this.atWalls.push(corner);
      const ends = [corner, nextCorner(corner)].map((end) => nodePosition(mesh, mesh.triangles[end]));
      if (
        neighbours[corner] < 0 &&
        !conditions.mirrors.some((mirror) => ends.every((end) => liesOn(mirror, end)))
      )
        this.walls.push(corner);
    }
    this.faces = new Faces(discretization, centres, this.walls);
    this.wallPoints = this.walls.map((corner) => pointsAlong(mesh, corner, centres));
  }

  /** The index of the term that the sources make strongest. */
  mainTerm(amplitudes: Amplitudes): number {
    const sizes = this.ofSources(amplitudes).map(Math.abs);
    return sizes.indexOf(Math.max(...sizes));
  }

  ofSources(amplitudes: Amplitudes): Float64Array {
    return this.ofPatterns[0].map((_, term) =>
      this.ofPatterns.reduce((sum, terms, pattern) => sum + amplitudes[pattern] * terms[term], 0),
    );
  }

  /** Of a solved state. */
  ofState(amplitudes: Amplitudes, fields: ElementFields): Float64Array {
    // Coupling currents count as a magnetization here.
    const { coupling } = fields;
    const h = coupling ? fields.h.map((value, at) => value - coupling[at]) : fields.h;
    const m = coupling ? fields.m.map((value, at) => value + coupling[at]) : fields.m;
    const { section, patterns, windings } = this.discretization;
    const { mesh } = section;
    const { triangles } = mesh;
    const { charges } = this;
    const sum = this.ofSources(amplitudes);
    const shape = new ShapeFunctions(mesh);
    addFieldLoad(charges.fill(0), mesh, 1, m);

    // A wall is the charges and currents that leave only the applied field beyond it.
    const [appliedX, appliedY] = appliedField(patterns, amplitudes);
    for (const node of this.wallNodes) charges[node] = 0;
    for (const corner of this.atWalls) {
      const triangle = Math.floor(corner / 3);
      const area = shape.moveTo(triangle);
      charges[triangles[corner]] -=
        area *
        ((h[2 * triangle] - appliedX) * shape.x[corner % 3] +
          (h[2 * triangle + 1] - appliedY) * shape.y[corner % 3]);
    }
    for (const [wall, corner] of this.walls.entries()) {
      const triangle = Math.floor(corner / 3);
      const [[ax, ay], [bx, by]] = [corner, nextCorner(corner)].map((end) =>
        nodePosition(mesh, triangles[end]),
      );
      const circulation = windings.reduce(
        (total, { currents, index }) => total + (amplitudes[index] * currents[triangle]) / 3,
        (h[2 * triangle] - appliedX) * (bx - ax) + (h[2 * triangle + 1] - appliedY) * (by - ay),
      );
      const points = this.wallPoints[wall];
      for (const s of points)
        this.addLine(sum, ax + s * (bx - ax), ay + s * (by - ay), -circulation / points.length, 0);
    }
    this.addCharges(sum, ...this.faces.spread(charges));
    this.addCharges(sum, mesh.coordinates, charges);
    return sum;
  }

  /** `points` has x and y of each in turn. */
  private addCharges(sum: Float64Array, points: Float64Array, charges: Float64Array): void {
    for (let at = 0; at < charges.length; at++)
      if (charges[at] !== 0) this.addLine(sum, points[2 * at], points[2 * at + 1], 0, charges[at]);
  }

  /** Adds C_n = −(current + i·charge)·radius^(n − 1)/(2π·zⁿ) of a line and its images. Both are in T·m. */
  private addLine(sum: Float64Array, x: number, y: number, current: number, charge: number): void {
    const { radius, orders } = this.request;
    for (const image of this.images) {
      const zx = image[0] * x + image[1] * y + image[2];
      const zy = image[3] * x + image[4] * y + image[5];
      const scale = radius / (zx * zx + zy * zy);
      const u = scale * zx;
      const v = -scale * zy;
      let re = (-image[7] * current) / (2 * Math.PI * radius);
      let im = (-image[6] * charge) / (2 * Math.PI * radius);
      for (let order = 0; order < orders; order++) {
        const next = re * u - im * v;
        im = re * v + im * u;
        re = next;
        sum[order] += re;
        sum[orders + order] += im;
      }
    }
  }
}

/** The chords of a round bore cut this share off its radius. */
const CHORD_SLACK = 1e-3;

function checkCircle(
  discretization: Discretization,
  { radius, centre }: HarmonicsRequest,
  centres: Vec2[],
): void {
  const { section, media, conditions, carriesCurrent } = discretization;
  const { mesh, mediumOfTriangle } = section;
  const holders = [...locatePoints(discretization, centres.flat())].filter((triangle) => triangle >= 0);
  // A triangle that carries current takes a label after those of the media.
  const isTaken = Uint8Array.from([...media.map((medium) => Number(!isAir(medium))), 1]);
  const labels = mediumOfTriangle.slice();
  for (let triangle = 0; carriesCurrent && triangle < labels.length; triangle++)
    if (carriesCurrent[triangle]) labels[triangle] = media.length;
  const distanceTo = (edges: readonly number[]): number =>
    Math.min(...centres.map(([x, y]) => distanceToEdges(mesh, edges, x, y)));
  const nearest = { distance: Infinity, what: 'the boundary of the mesh' };
  if (conditions.type !== 'open')
    nearest.distance = holders.length > 0 ? distanceTo(conditions.outerEdges) : 0;
  let closest = holders.find((triangle) => isTaken[labels[triangle]]);
  if (closest !== undefined) nearest.distance = 0;
  for (const corner of bordersOf(discretization.neighbours, labels, isTaken)) {
    const distance = distanceTo([mesh.triangles[corner], mesh.triangles[nextCorner(corner)]]);
    if (distance < nearest.distance) [nearest.distance, closest] = [distance, Math.floor(corner / 3)];
  }
  if (nearest.distance >= (1 - CHORD_SLACK) * radius) return;
  if (closest !== undefined) nearest.what = `region "${regionNamer(mesh)(closest)}"`;
  throw new InputError(
    `the circle of ${formatLength(radius)} about ${formatPoint(...centre)} cuts ${nearest.what}; harmonics exist only in free air`,
    {
      place: 'harmonics',
      cure:
        nearest.distance > 0
          ? `Take a radius below ${formatLength(nearest.distance)}. A bare number is in metres.`
          : 'Put "centre" in the aperture. A bare number is in metres.',
    },
  );
}
