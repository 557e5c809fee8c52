import type { SweepPoint } from '../../io/sweep/sweepResult.js';
import { pointName } from './points.js';

const NUMBER = /(?<![\w.-])-?\d[\d.]*(e[-+]?\d+)?/g;
const NAMED_POINTS = 3;

/** Warnings that differ only in their numbers become one, which says at which points it arose. */
export function gatherWarnings(points: readonly (SweepPoint & { warnings: readonly string[] })[]): string[] {
  const kinds = new Map<string, { texts: Set<string>; at: Set<SweepPoint> }>();
  for (const point of points) {
    for (const text of point.warnings) {
      const key = text.replace(NUMBER, '#');
      const kind = kinds.get(key) ?? { texts: new Set(), at: new Set() };
      kind.texts.add(text);
      kind.at.add(point);
      kinds.set(key, kind);
    }
  }
  return [...kinds.values()].map(({ texts, at }) => {
    const [text] = texts;
    if (texts.size === 1 && at.size === points.length) return text;
    const [first, ...others] = [...at].slice(0, NAMED_POINTS + 1).map(pointName);
    if (others.length === 0) return `At ${first}: ${text}`;
    const more = at.size - 1 - others.length;
    return `At ${first}: ${text} Likewise at ${others.join('; ')}${more > 0 ? `; and ${more} more` : ''}.`;
  });
}
