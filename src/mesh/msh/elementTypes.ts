import type { Scanner } from './scanner.js';

export interface ElementType {
  /** 1 for a point, 2 for a line, 3 for a triangle, 4 for a quadrangle. They are the first nodes. */
  corners: number;
  nodes: number;
}

// For each count of corners, the number of nodes by Gmsh's element type, to order 10, complete or not.
// prettier-ignore
const NODES_BY_TYPE: Record<number, number>[] = [
  { 15: 1 },
  { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
    52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20, 47: 49, 48: 64, 49: 81, 50: 100,
    51: 121, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
];
// prettier-ignore
const VOLUME_TYPE_RANGES = [[4, 7], [11, 14], [17, 19], [29, 33], [71, 75], [79, 83], [88, 132], [137, 137]];

const TYPES: (ElementType | undefined)[] = [];
NODES_BY_TYPE.forEach((family, index) => {
  for (const [type, nodes] of Object.entries(family)) TYPES[Number(type)] = { corners: index + 1, nodes };
});

export function elementType(type: number, scanner: Scanner): ElementType {
  const known = TYPES[type];
  if (known) return known;
  if (VOLUME_TYPE_RANGES.some(([first, last]) => type >= first && type <= last)) {
    throw scanner.error(
      `the mesh has 3D elements (type ${type})`,
      'Mesh a plane cross section in x and y, with "gmsh -2".',
    );
  }
  throw scanner.error(
    `element type ${type} is not a point, line, triangle or quadrangle`,
    'Mesh with triangles or quadrangles, and save the mesh again.',
  );
}
