import { isBare, parseQuantity, type Quantity } from '../text/quantity.js';
import { isMapping, type KeyPath } from '../text/yamlDocument.js';
import type { InputSource } from './inputSource.js';

/** In m. A coil can be this large, but [1.05, 0] is far more often a pitch in millimetres. */
const FARTHEST_LIKELY = 0.4;

/** Warns of a part of a valid geometry that is placed far out by a number with no unit: it would act as if alone. */
export function noticeFarParts(source: InputSource): void {
  for (const [path, point] of placesOf((source.value as { geometry: unknown }).geometry, ['geometry'])) {
    const far = point
      .filter(isBare)
      .map((written) => parseQuantity(written, 'length'))
      .find((length) => Math.abs(length) > FARTHEST_LIKELY);
    if (far === undefined) continue;
    source.notice(
      path,
      `a number with no unit is in metres. Write "${far} mm" or, if it is right, "${far} m".`,
    );
    return;
  }
}

function* placesOf(part: unknown, path: KeyPath): Generator<[KeyPath, Quantity[]]> {
  if (!isMapping(part)) return;
  const {
    position,
    centres = [],
    parts = [],
  } = part as {
    position?: Quantity[];
    centres?: Quantity[][];
    parts?: unknown[];
  };
  if (position) yield [[...path, 'position'], position];
  for (const [index, centre] of centres.entries()) yield [[...path, 'centres', index], centre];
  for (const [index, inner] of parts.entries()) yield* placesOf(inner, [...path, 'parts', index]);
}
