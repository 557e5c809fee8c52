import type { Discretization } from '../discretization.js';

/**
 * The triangle that holds each point (x and y in turn), or -1. A point on an edge goes to a triangle with no law, if
 * there is one. One pass over the mesh serves all points, which are sorted into a grid for it.
 */
export function locatePoints(
  { placedMesh: mesh, elementOfTriangle }: Discretization,
  points: ArrayLike<number>,
): Int32Array {
  const { workspace } = mesh;
  const count = points.length / 2;
  if (count === 0) return new Int32Array();
  return workspace.borrow(() => {
    const xy = workspace.place(new Float64Array(points));
    const [xLines, yLines] = [0, 1].map((axis) => workspace.place(gridLines(xy, axis)));
    const size = xLines.length;
    const [firstInCell, nextInCell, found] = [size * size, count, count].map((length) =>
      workspace.integers(length).fill(-1),
    );
    const grid = [
      xy.byteOffset,
      size,
      xLines.byteOffset,
      yLines.byteOffset,
      firstInCell.byteOffset,
      nextInCell.byteOffset,
    ] as const;
    workspace.inSlices('sortIntoGrid', count, ...grid);
    workspace.inSlices(
      'searchTriangles',
      mesh.triangleCount,
      ...mesh.addresses,
      elementOfTriangle.byteOffset,
      ...grid,
      found.byteOffset,
    );
    return found.slice();
  });
}

/** Lines that leave about equally many points between them, however the points crowd. */
function gridLines(points: Float64Array, axis: number): Float64Array {
  const sorted = new Float64Array(points.length / 2);
  for (let point = 0; point < sorted.length; point++) sorted[point] = points[2 * point + axis];
  sorted.sort();
  const stride = Math.ceil(Math.sqrt(sorted.length));
  return Float64Array.from({ length: Math.ceil(sorted.length / stride) }, (_, line) => sorted[line * stride]);
}
