import { readFileSync } from 'node:fs';
import { InputError } from '../../common/errors.js';

/** Reads a JSON file of our own, of format version 1, that must have `keys`. */
export function readVersionedJson<T>(path: string, keys: readonly string[]): T {
  const contents = JSON.parse(readFileSync(path, 'utf8'));
  if (contents?.formatVersion !== 1 || !keys.every((key) => key in contents)) {
    throw new InputError('is damaged, or from a newer version of rohm', { file: path });
  }
  return contents as T;
}
