import type { Vec2 } from '../../common/physics.js';
import { distanceFrom, type Mirror, reflectField, reflectPoint } from '../../fem/boundary/mirrors.js';
import type { FieldView } from '../../fem/fieldView.js';
import { mediumOf } from '../../fem/media/kinds.js';
import { isAir } from '../../fem/media/medium.js';
import { PIXEL, type Raster, type RasterField } from '../../io/fields/fieldMap.js';
import type { Address } from '../../kernels/workspace.js';

/**
 * Reads the reaction field on a raster. Only the triangles under the pixels are asked for, so the cost does not
 * grow with the mesh. They are averaged at their nodes, medium by medium, which hides the facets of coarse ones.
 */
export class RasterSampler {
  /** One `PIXEL` each. */
  readonly pixels: Uint8Array;
  /** The triangles under the pixels, ascending. This and the next four lie in the workspace. */
  private readonly triangles: Int32Array;
  /** Three for each of `triangles`. A slot is a node as one medium sees it. */
  private readonly slots: Address;
  /** For each slot, the number of its triangles. */
  private readonly uses: Address;
  /** For each pixel, an index into `triangles`, or -1. */
  private readonly under: Address;
  /** For each pixel, the barycentric weights of its triangle's second and third nodes. */
  private readonly weights: Address;
  /** For each pixel, a bit for each of the `mirrors` that it lies beyond. */
  private readonly beyond: Uint8Array;

  constructor(
    private readonly view: FieldView,
    raster: Raster,
    private readonly mirrors: readonly Mirror[],
  ) {
    const { section, placedMesh: mesh, mediumOfTriangle } = view.discretization;
    const { workspace } = mesh;
    const points = pixelCentres(raster);
    this.beyond = foldInto(points, mirrors);
    const located = view.locate(points);
    const kinds = section.media.map((medium) => (isAir(mediumOf(medium)) ? PIXEL.air : PIXEL.body));
    const index = new Int32Array(mesh.triangleCount);
    this.pixels = new Uint8Array(located.length);
    for (let pixel = 0; pixel < located.length; pixel++) {
      if (located[pixel] < 0) continue;
      this.pixels[pixel] = kinds[mediumOfTriangle[located[pixel]]];
      index[located[pixel]] = 1;
    }
    const sampled: number[] = [];
    for (let triangle = -1; (triangle = index.indexOf(1, triangle + 1)) >= 0;)
      index[triangle] = sampled.push(triangle) - 1;
    this.triangles = workspace.place(Int32Array.from(sampled));
    this.under = workspace.place(located.map((triangle) => (triangle < 0 ? -1 : index[triangle]))).byteOffset;
    this.weights = workspace.reserve(4 * points.length);
    const corners = 3 * sampled.length;
    [this.slots, this.uses] = [workspace.reserve(4 * corners), workspace.reserve(4 * corners)];
    workspace.borrow(() => {
      const places = [workspace.place(points).byteOffset, workspace.place(located).byteOffset] as const;
      workspace.inSlices('weighPoints', located.length, ...places, ...mesh.addresses, this.weights);
      const lists = [
        this.triangles.byteOffset,
        mesh.triangles.byteOffset,
        mediumOfTriangle.byteOffset,
      ] as const;
      const chains = [workspace.reserve(4 * mesh.nodeCount), workspace.reserve(4 * corners)] as const;
      workspace.inSlices('assignSlots', corners, ...lists, ...chains, this.slots, this.uses);
    });
  }

  /** b − μ0·h_app now; 0 outside the mesh. */
  reaction(applied: Vec2): RasterField {
    const { b } = this.view.elementFields(this.triangles);
    const { x, y } = this.interpolate(b, applied);
    this.mirrors.forEach((mirror, index) => {
      for (let pixel = 0; pixel < x.length; pixel++) {
        if (this.beyond[pixel] & (1 << index))
          [x[pixel], y[pixel]] = reflectField(mirror, [x[pixel], y[pixel]]);
      }
    });
    return { x, y };
  }

  private interpolate(b: Float64Array, applied: Vec2): RasterField {
    const { workspace } = this.view.discretization.space;
    const [corners, pixels] = [3 * this.triangles.length, this.pixels.length];
    return workspace.borrow(() => {
      const means = workspace.reserve(16 * corners);
      const [x, y] = [0, 1].map(() => workspace.singles(pixels));
      workspace.inSlices(
        'averageSlots',
        corners,
        this.slots,
        this.uses,
        workspace.place(b).byteOffset,
        ...applied,
        means,
      );
      workspace.inShares(
        'interpolateSlots',
        pixels,
        this.under,
        this.weights,
        this.slots,
        means,
        x.byteOffset,
        y.byteOffset,
      );
      return { x: x.slice(), y: y.slice() };
    });
  }
}

/** Moves the points to their images in the meshed part, and returns which mirrors each has crossed. */
function foldInto(points: Float64Array, mirrors: readonly Mirror[]): Uint8Array {
  const beyond = new Uint8Array(points.length / 2);
  mirrors.forEach((mirror, index) => {
    for (let at = 0; at < beyond.length; at++) {
      const point: Vec2 = [points[2 * at], points[2 * at + 1]];
      const distance = distanceFrom(mirror, point);
      if (distance >= mirror.tolerance) continue;
      if (distance < 0) beyond[at] |= 1 << index;
      // Round-off could leave a point on the line itself outside the mesh.
      const [x, y] = distance < 0 ? reflectPoint(mirror, point) : point;
      points.set([x + mirror.tolerance * mirror.normal[0], y + mirror.tolerance * mirror.normal[1]], 2 * at);
    }
  });
  return beyond;
}

function pixelCentres({ left, top, pixel, columns, rows }: Raster): Float64Array {
  const points = new Float64Array(2 * columns * rows);
  for (let at = 0; at < columns * rows; at++) {
    points[2 * at] = left + ((at % columns) + 0.5) * pixel;
    points[2 * at + 1] = top - (Math.floor(at / columns) + 0.5) * pixel;
  }
  return points;
}
