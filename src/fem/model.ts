import type { Mesh } from '../mesh/mesh.js';
import type { Chain } from '../rohm/chain.js';
import type { Mixing } from '../rohm/embeddedLaw.js';
import type { Tangent } from '../rohm/pointLaw.js';

/** What a region is made of. Air is linear with a relative permeability of 1. */
export type Medium =
  | { type: 'linear'; relativePermeability: number }
  | { type: 'rohm'; chain: Chain }
  /** Many strands as one material. */
  | { type: 'block'; chain: Chain; fillFactor: number; mixing: Mixing };

export type RohmMedium = Exclude<Medium, { type: 'linear' }>;

/** `open`: unbounded air outside a circle. `dirichlet`: the applied potential. `flux`: the applied normal flux. */
export type Boundary = 'open' | 'dirichlet' | 'flux';

/** A straight edge of the mesh that is a mirror line of the whole cross section. */
export interface SymmetryLine {
  /** The name or tag of a physical curve. */
  curve: string;
  /** How the field meets the line: at right angles, or running along it. */
  field: 'normal' | 'tangential';
}

/** A cross section, ready to solve. */
export interface Model {
  /** In metres. */
  mesh: Mesh;
  media: readonly Medium[];
  /** For each triangle, an index into `media`. */
  mediumOfTriangle: Int32Array;
  /** By default `open` where the outer boundary is a circle, else `dirichlet`. */
  boundary?: Boundary;
  symmetry?: readonly SymmetryLine[];
  /** Set where the mesher has given each strand the area of its circle. */
  hasExactAreas?: boolean;
}

export interface SolverOptions {
  /** Of the Newton residual, relative; between 1e-13 and 1e-2. By default 1e-6. */
  tolerance?: number;
  /** By default `exact`. */
  tangent?: Tangent;
  /** Newton iterations before a step is cut. By default 40. */
  maxIterations?: number;
  /** `plain` evaluates the law in TypeScript instead of the WebAssembly `kernel`, the default. */
  law?: 'kernel' | 'plain';
}

export function isAir(medium: Medium): boolean {
  return medium.type === 'linear' && medium.relativePermeability === 1;
}

/** For each triangle, the index of its medium if that is `wanted`, else −1: the labels for `connectedPieces`. */
export function mediumLabels(
  { media, mediumOfTriangle }: Model,
  wanted: (medium: Medium) => boolean,
): Int32Array {
  const labelOf = Int32Array.from(media, (medium, index) => (wanted(medium) ? index : -1));
  const labels = new Int32Array(mediumOfTriangle.length);
  // A typed array's own `map` is much slower.
  for (let triangle = 0; triangle < labels.length; triangle++)
    labels[triangle] = labelOf[mediumOfTriangle[triangle]];
  return labels;
}
