import type { SweepPoint } from '../../io/sweep/sweepResult.js';
import { pointName } from './points.js';

const NUMBER = /(?<![\w.-])-?\d[\d.]*(e[-+]?\d+)?/g;
const NAMED_POINTS = 3;

/**
 * Warnings that differ only in their numbers become one, which says at which points it arose. The one with the
 * largest numbers is quoted, so that the time steps that it advises are enough for all.
 */
export function gatherWarnings(points: readonly (SweepPoint & { warnings: readonly string[] })[]): string[] {
  const kinds = new Map<string, Map<SweepPoint, string>>();
  for (const point of points) {
    for (const text of point.warnings) {
      const key = text.replace(NUMBER, '#');
      const kind = kinds.get(key) ?? new Map<SweepPoint, string>();
      const earlier = kind.get(point);
      kinds.set(key, kind.set(point, earlier === undefined || exceeds(text, earlier) ? text : earlier));
    }
  }
  return [...kinds.values()].map((kind) => {
    const [worst, text] = [...kind].reduce((a, b) => (exceeds(b[1], a[1]) ? b : a));
    if (kind.size === points.length && new Set(kind.values()).size === 1) return text;
    const others = [...kind.keys()].filter((point) => point !== worst);
    const named = others.slice(0, NAMED_POINTS).map(pointName);
    const more = others.length > named.length ? `; and ${others.length - named.length} more` : '';
    return `At ${pointName(worst)}: ${text}${others.length > 0 ? ` Likewise at ${named.join('; ')}${more}.` : ''}`;
  });
}

/** Whether the first number in which two warnings differ is larger in `a`. */
function exceeds(a: string, b: string): boolean {
  const [ours, theirs] = [a, b].map((text) => (text.match(NUMBER) ?? []).map(parseFloat));
  const at = ours.findIndex((value, index) => value !== theirs[index]);
  return at >= 0 && ours[at] > theirs[at];
}
