import { damagedTable, readWholeLines } from './ownTable.js';
import { REQUIRED_COLUMNS, type Series } from './series.js';

const NEWLINE = 10;

/** Reads a series.csv as a run wrote it, of any length, also while the run goes on. */
export function readSeries(path: string): Series {
  const bytes = readWholeLines(path);
  let at = 0;
  const nextLine = (): string[] => {
    const end = bytes.indexOf(NEWLINE, at);
    const line = bytes.toString('utf8', at, end);
    at = end + 1;
    return line.trim().split(',');
  };
  const names = nextLine();
  const missing = REQUIRED_COLUMNS.find((name) => !names.includes(name));
  if (missing !== undefined) throw damagedTable(path, 'line 1', `there is no column ${missing}`);

  let rows = 0;
  for (let end = bytes.indexOf(NEWLINE, at); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) rows++;
  if (2 * rows * names.length > bytes.length) throw damagedTable(path, 'line 2', 'the rows are too short');
  const columns = names.map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    const values = nextLine().map((cell) => (cell === '' ? NaN : Number(cell)));
    if (values.length !== names.length || !values.every(Number.isFinite)) {
      throw damagedTable(path, `line ${row + 2}`, `expected ${names.length} numbers`);
    }
    values.forEach((value, column) => (columns[column][row] = value));
  }
  return Object.fromEntries(names.map((name, column) => [name, columns[column]]));
}
