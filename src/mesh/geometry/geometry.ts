/** A cross section for the built-in mesher. Lengths in metres. */
export interface Geometry {
  type: 'strand';
  diameter: number;
}
