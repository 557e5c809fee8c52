import { inAscii } from '../text/numberText.js';
import { isMapping } from '../text/yamlDocument.js';

/** The keys whose value is one of a few words, or a list or mapping of such words. */
const KEYWORD_KEYS = new Set([
  'type',
  'boundary',
  'update',
  'mixing',
  'tangent',
  'law',
  'formats',
  'symmetry',
]);
const SWITCH_KEYS = new Set(['clockwise', 'asBlock', 'alternate']);

/** The content of a file with "Sine" as "sine", and "yes" as true, where a key takes such words. */
export function withPlainKeywords(value: unknown, key: string = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => withPlainKeywords(item, key));
  if (isMapping(value)) {
    // The keys under these two are the user's own names.
    const keyOf = (name: string): string => (key === 'symmetry' ? key : key === 'materials' ? '' : name);
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, withPlainKeywords(item, keyOf(name))]),
    );
  }
  if (typeof value !== 'string') return value;
  const word = inAscii(value).trim().toLowerCase();
  if (SWITCH_KEYS.has(key) && /^(true|yes|on|false|no|off)$/.test(word)) return /^(true|yes|on)$/.test(word);
  return KEYWORD_KEYS.has(key) ? word : value;
}
