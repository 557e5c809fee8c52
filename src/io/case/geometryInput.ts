import type { BlockPart, GroupPart, MeshingOptions, Part, Placement } from '../../mesh/geometry/geometry.js';
import type { Quantity } from '../text/quantity.js';

type WithUnits<T> = T extends number
  ? Quantity
  : T extends object
    ? { [Key in keyof T]: WithUnits<T[Key]> }
    : T;

type PartInput =
  | WithUnits<Exclude<Part, GroupPart>>
  | WithUnits<Omit<BlockPart, 'corners'> & { width: number; height: number }>
  | (WithUnits<Placement> & { type: 'group'; parts: readonly PartInput[] });

/** The keys of docs/geometry.md: lengths in m and angles in degrees, or text with a unit. */
export type GeometryInput = PartInput & WithUnits<MeshingOptions>;
