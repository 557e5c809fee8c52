// A supernode is a run of columns of the factor L that share one set of rows below them. Each has a `NodeRecord`.
// T is how a `Panel` stores its rows: f32, or i16 in a compact factor.
import { NodeRecord, Panel } from '../../layout';

export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

export function paddedColumns(node: usize): i32 {
  return padded(load<i32>(node, NodeRecord.COLUMN_COUNT));
}

export function paddedSize(node: usize): i32 {
  return paddedColumns(node) + padded(load<i32>(node, NodeRecord.ROW_COUNT));
}

/** The numbers that it stores. */
export function panelEntries(columns: i32, rows: i32): f64 {
  return f64(padded(columns) >> 1) * f64(padded(columns) + 2 * padded(rows) + 4);
}

export function headBytes<T>(): usize {
  return isInteger<T>() ? Panel.UNITS + 16 : Panel.UNITS;
}

/** Of 4 rows of a panel. */
export function blockBytes<T>(): usize {
  return 16 * sizeof<T>();
}

export function panelBytes<T>(columns: i32, rows: i32): f64 {
  const panels = f64(padded(columns) >> 2);
  return panels * headBytes<T>() + (panelEntries(columns, rows) / 16 - panels) * blockBytes<T>();
}
