import { distance } from 'fastest-levenshtein';

const LONGEST_WORD = 100;

/** `Did you mean "x"?` for the candidate nearest to a misspelt word, or undefined if none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance && edits < candidate.length) [best, bestDistance] = [candidate, edits];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}
