/** An in-plane vector field at fixed points and at one or more times, in the unit of its file. */
export interface FieldSamples {
  /** What the file calls the field; empty if it does not. */
  name: string;
  /** x and y of each point in turn, m. */
  points: Float64Array;
  /** For each step, x and y of the field at each point in turn. */
  steps: Float64Array[];
  /** s, one for each step. Left out where the file has no time stamps. */
  times?: number[];
}
