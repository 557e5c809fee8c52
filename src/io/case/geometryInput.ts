import type { Geometry } from '../../mesh/geometry/geometry.js';
import type { Quantity } from '../text/quantity.js';

type WithUnits<T> = T extends number
  ? Quantity
  : T extends object
    ? { [Key in keyof T]: WithUnits<T[Key]> }
    : T;

/** The keys of docs/geometry.md: lengths in m and angles in degrees, or text with a unit. */
export type GeometryInput = WithUnits<Geometry>;
