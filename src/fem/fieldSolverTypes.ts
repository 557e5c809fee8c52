import type { Losses, Vec2 } from '../common/physics.js';
import type { Boundary, Model } from './model.js';
import type { Stepper } from './stepper.js';

/** One connected piece of a ROHM medium: a strand, or a block. */
export interface Piece {
  /** Index into the model's media. */
  medium: number;
  /** One of its triangles, by which to find its region. */
  triangle: number;
  /** m. */
  centre: Vec2;
  /** m². */
  area: number;
  /** The area mean of μ0·m now, T. */
  m: Vec2;
  /** The highest |b| of any of its elements since the start, T. */
  peakField: number;
  /** Dissipated since the start, J/m. */
  energy: Losses;
}

/** The fields of some triangles, constant in each. Vectors have x and y of each triangle in turn. */
export interface ElementFields {
  /** μ0·h, T. */
  h: Float64Array;
  /** T. */
  b: Float64Array;
  /** μ0·m, T. */
  m: Float64Array;
}

/** Of every triangle. */
export interface ElementLosses {
  /** The loss density of the last step, W/m³. */
  power: Float64Array;
  /** Dissipated since the start, J/m³. */
  energy: Float64Array;
}

/** The finite-element solver of one cross section. */
export interface FieldSolver extends Stepper {
  readonly model: Model;
  /** Of the model's mesh: see `triangleNeighbours`. */
  readonly neighbours: Int32Array;
  readonly boundary: Boundary;
  /** How many copies of the mesh make the whole cross section: 1, 2 or 4. */
  readonly copies: number;
  /** What may make the results of this model misleading. */
  readonly warnings: readonly string[];
  /** Throws an `InputError` if this applied field breaks the model's symmetry. `peak` is the run's highest field. */
  checkSymmetry(applied: Vec2, peak: number): void;
  /** In the order of their first triangles. */
  pieces(): Piece[];
  /** The triangle that holds each point (x and y in turn, in m), or -1. */
  locate(points: ArrayLike<number>): Int32Array;
  /** Of the given triangles, by default of all. */
  elementFields(triangles?: Int32Array): ElementFields;
  elementLosses(): ElementLosses;
  /** μ0·φ at each node, in T·m, with h = grad φ: the applied potential plus the reaction. */
  potential(): Float64Array;
}
