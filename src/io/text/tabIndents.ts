import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../common/errors.js';

const TAB_STOPS = [2, 4, 8];
const INDENT = /^[ \t]+/gm;

/**
 * YAML forbids tabs as indentation because editors differ in their width. A text with such tabs is read all
 * the same if every usual width that makes it valid gives it one meaning.
 */
export function forgivingTabs<T extends { value: unknown }>(text: string, read: (text: string) => T): T {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof InputError) || !/^ *\t/m.test(text)) throw error;
    const readings = TAB_STOPS.flatMap((stop) => {
      try {
        return [read(text.replace(INDENT, (indent) => ' '.repeat(widthOf(indent, stop))))];
      } catch (other) {
        if (other instanceof InputError) return [];
        throw other;
      }
    });
    if (readings.length > 0 && readings.every(({ value }) => isDeepStrictEqual(value, readings[0].value)))
      return readings[0];
    throw error;
  }
}

function widthOf(indent: string, stop: number): number {
  let width = 0;
  for (const character of indent) width += character === '\t' ? stop - (width % stop) : 1;
  return width;
}
