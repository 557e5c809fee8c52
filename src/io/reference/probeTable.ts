import { InputError } from '../../common/errors.js';
import type { Table } from '../text/table.js';
import type { FieldSamples } from './fieldSamples.js';

const COLUMNS = 'step, t, x, y, z and three values';

/** Whether this is what GetDP prints for a vector under `OnPoint` or `OnLine` and `Format TimeTable`. */
export function isProbeTable(table: Table): boolean {
  if (table.columnCount !== 8) return false;
  return table.headings.length === 0 || /step/i.test(table.headings[0].name);
}

/** The rows of one point or of many, in any order. Times that not all the points reach are left out. */
export function probeSamples(table: Table): FieldSamples {
  const cure = 'Print b or h in GetDP with "OnPoint" and "Format TimeTable".';
  if (!isProbeTable(table)) throw table.errorAt(0, `a probe table has the columns ${COLUMNS}`, cure);
  const [step, t] = [table.column(0, 'number'), table.column(1, 'time')];
  const [x, y, z] = [2, 3, 4].map((column) => table.column(column, 'length'));
  const [valueX, valueY] = [5, 6].map((column) => table.column(column, 'field'));
  const odd = step.findIndex((number, row) => !Number.isInteger(number) || Math.abs(z[row] - z[0]) > 1e-9);
  if (odd >= 0) {
    const reason = `a table with no header is read as a GetDP probe (${COLUMNS}), which this row is not`;
    throw table.errorAt(odd, reason, 'If it is a series, put a line with the names of its columns on top.');
  }

  const points: number[] = [];
  const pointAt = new Map<string, number>();
  const rowsAt = new Map<number, Map<number, number>>();
  t.forEach((time, row) => {
    const key = `${x[row]} ${y[row]}`;
    const point = pointAt.get(key) ?? points.push(x[row], y[row]) / 2 - 1;
    pointAt.set(key, point);
    const rows = rowsAt.get(time) ?? new Map<number, number>();
    const earlier = rows.get(point) ?? row;
    if (step[earlier] === step[row] && (valueX[earlier] !== valueX[row] || valueY[earlier] !== valueY[row])) {
      const reason = `this point and time have another value in line ${table.lineOf(earlier)}`;
      throw table.errorAt(row, reason, 'A table holds one field of one run.');
    }
    rowsAt.set(time, rows.set(point, row));
  });
  const whole = [...rowsAt].filter(([, rows]) => rows.size === pointAt.size).sort(([a], [b]) => a - b);
  if (whole.length === 0)
    throw new InputError('its points have no time in common', { file: table.file, cure });
  const steps = whole.map(([, rows]) => {
    const values = new Float64Array(points.length);
    for (const [point, row] of rows) values.set([valueX[row], valueY[row]], 2 * point);
    return values;
  });
  // The table reader has turned a column with a unit into tesla.
  const name = table.headings[5]?.unit === undefined ? '' : '[T]';
  return { name, points: Float64Array.from(points), steps, times: whole.map(([time]) => time) };
}
