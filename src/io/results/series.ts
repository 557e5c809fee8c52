import { MECHANISMS } from '../../common/physics.js';
import type { Sample } from '../../fem/stepper.js';

/** The columns of series.csv by name: `t` in s, fields in T, powers in W/m. */
export type Series = Record<string, Float64Array>;

export const REQUIRED_COLUMNS: readonly string[] = [
  't',
  'mu0_happ_x',
  'mu0_happ_y',
  'mu0_m_x',
  'mu0_m_y',
  ...MECHANISMS.map((mechanism) => `p_${mechanism}`),
];

export function seriesColumns(probes: number): string[] {
  const columns = [...REQUIRED_COLUMNS];
  for (let probe = 1; probe <= probes; probe++) columns.push(`b${probe}_x`, `b${probe}_y`);
  columns.push('p_numerical', 'stored_energy', 'iterations', 'cuts');
  return columns;
}

/** In the order of `seriesColumns`. */
export function seriesRow(sample: Sample): number[] {
  const { applied, m, power } = sample;
  const row = [sample.t, applied[0], applied[1], m[0], m[1], power.hysteresis, power.coupling, power.eddy];
  for (const b of sample.probes) row.push(b[0], b[1]);
  row.push(sample.numericalPower, sample.storedEnergy, sample.iterations, sample.cuts);
  return row;
}

/** A line of series.csv. Each number has the fewest digits that read back as exactly that number. */
export function seriesLine(sample: Sample): string {
  // Much lighter on the heap than join, which caches the text of every number.
  return `${JSON.stringify(seriesRow(sample)).slice(1, -1)}\n`;
}
