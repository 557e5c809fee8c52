import { InputError } from '../common/errors.js';
import { checkConformity } from './conformity.js';
import { type Mesh, nodeCount, triangleArea, triangleCount } from './mesh.js';

/** Refuses a mesh, built by a caller, that breaks a promise of the `Mesh` type. */
export function checkMesh(mesh: Mesh): void {
  const { coordinates, triangles } = mesh;
  const [nodes, count] = [nodeCount(mesh), triangleCount(mesh)];
  const isIndexList = (list: unknown, limit: number): boolean =>
    list instanceof Int32Array && list.every((index) => index >= 0 && index < limit);
  const demand = (holds: boolean, reason: string): void => {
    if (!holds) throw new InputError(reason);
  };
  demand(
    Number.isInteger(nodes) && coordinates.every(Number.isFinite),
    '"coordinates" must be pairs of finite numbers',
  );
  demand(
    Number.isInteger(count) && count > 0 && isIndexList(triangles, nodes),
    `"triangles" must be triples of node indices from 0 to ${nodes - 1}`,
  );
  const used = new Uint8Array(nodes);
  for (let corner = 0; corner < triangles.length; corner++) used[triangles[corner]] = 1;
  demand(!used.includes(0), `node ${used.indexOf(0)} belongs to no triangle`);
  for (let triangle = 0; triangle < count; triangle++) {
    if (triangleArea(mesh, triangle) <= 0)
      throw new InputError(`triangle ${triangle} is clockwise, or has zero area`);
  }
  for (const { name, triangles: members } of mesh.regions) {
    demand(
      isIndexList(members, count) && members.every((triangle, at) => at === 0 || triangle > members[at - 1]),
      `region "${name}" must have an Int32Array of ascending triangle indices below ${count}`,
    );
  }
  for (const { name, segments } of mesh.curves) {
    demand(
      isIndexList(segments, nodes) && segments.length % 2 === 0,
      `curve "${name}" must have an Int32Array of pairs of node indices below ${nodes}`,
    );
  }
  checkConformity(mesh);
}
