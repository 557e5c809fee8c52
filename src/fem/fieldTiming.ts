import type { AppliedField } from './appliedField.js';

export type PiecewiseField = Extract<AppliedField, { type: 'piecewise' }>;

/** What an applied field says about the time steps that it needs. */
export interface FieldTiming {
  /** The common period of the periodic terms, if they have one, s. */
  period?: number;
  /** The period of the fastest term, s. */
  shortestPeriod?: number;
  /** The piecewise terms that the case writes out. */
  ramps: PiecewiseField[];
  /** The piecewise terms that come from files. */
  files: PiecewiseField[];
  hasFunction: boolean;
}

/** A common period spans at most this many periods of the slowest term. */
const LONGEST_BEAT = 1000;

export function fieldTiming(field: AppliedField): FieldTiming {
  const terms = termsOf(field);
  const periods = terms.flatMap(periodOf).sort((a, b) => b - a);
  const piecewise = terms.filter((term) => term.type === 'piecewise');
  return {
    period: commonPeriod(periods),
    shortestPeriod: periods.at(-1),
    ramps: piecewise.filter((term) => term.path === undefined),
    files: piecewise.filter((term) => term.path !== undefined),
    hasFunction: terms.some((term) => term.type === 'function'),
  };
}

function termsOf(field: AppliedField): AppliedField[] {
  return field.type === 'sum' ? field.terms.flatMap(termsOf) : [field];
}

function periodOf(term: AppliedField): number[] {
  if (term.type === 'sine' || term.type === 'rotating') return term.frequency > 0 ? [1 / term.frequency] : [];
  return term.type === 'function' && term.period !== undefined ? [term.period] : [];
}

/** `periods` has the longest first. */
function commonPeriod(periods: readonly number[]): number | undefined {
  if (periods.length === 0) return undefined;
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-6;
  for (let repeats = 1; repeats <= LONGEST_BEAT; repeats++) {
    const common = repeats * periods[0];
    if (periods.every((period) => isWhole(common / period))) return common;
  }
  return undefined;
}
