export type { Geometry } from './geometry/geometry.js';
export type { Mesh } from './mesh.js';
export { type LoadedMesh, parseMsh } from './msh/parseMsh.js';
