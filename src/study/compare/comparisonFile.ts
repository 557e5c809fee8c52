import { join } from 'node:path';
import { readVersionedJson } from '../../io/sweep/versionedJson.js';
import type { StoredComparison } from './comparison.js';

export const COMPARISON_FILE: string = 'comparison.json';

/** Reads DIR/comparison.json. */
export function readComparison(folder: string): StoredComparison {
  return readVersionedJson<StoredComparison>(join(folder, COMPARISON_FILE), ['curves', 'energy', 'span']);
}
