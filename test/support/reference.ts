import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Reads a clean CSV file by column, with none of the product's code. */
export function readColumns(path: string): Record<string, number[]> {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, column) => [name, rows.map((row) => Number(row[column]))]));
}

export const referencePath = (name: string) => `${root}reference/${name}`;
export const readReference = (name: string) => readColumns(referencePath(name));

export const peak = (values: ArrayLike<number>) =>
  Array.from(values).reduce((a, b) => Math.max(a, Math.abs(b)), 0);

/** The largest difference between two columns of equal length. */
export function worstGap(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  if (actual.length !== expected.length) throw new Error(`${actual.length} rows, not ${expected.length}`);
  return peak(Array.from(expected, (value, row) => actual[row] - value));
}

/** The worst error of m and of each loss, as a share of that quantity's peak in `expected`. */
export function worstSeriesError(
  actual: Record<string, ArrayLike<number>>,
  expected: Record<string, ArrayLike<number>>,
) {
  const groups = [['mu0_m_x', 'mu0_m_y'], ['p_hysteresis'], ['p_coupling'], ['p_eddy']];
  const errors = groups.map((names) => {
    const gap = Math.max(...names.map((name) => worstGap(actual[name], expected[name])));
    return gap === 0 ? 0 : gap / Math.max(...names.map((name) => peak(expected[name])));
  });
  return Math.max(...errors);
}
