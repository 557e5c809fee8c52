// A supernode is a run of columns of the factor L that share one set of rows below them. src/solver/cholesky.ts
// writes a `NodeRecord` for each.
import { NodeRecord, Panel } from '../../layout';

export function paddedColumns(node: usize): i32 {
  return (load<i32>(node, NodeRecord.COLUMN_COUNT) + 3) & ~3;
}

export function paddedSize(node: usize): i32 {
  return paddedColumns(node) + ((load<i32>(node, NodeRecord.ROW_COUNT) + 3) & ~3);
}

/** The bytes of all its panels. */
export function panelBytes(node: usize): usize {
  const panels = usize(paddedColumns(node)) >> 2;
  const blocks = (usize(paddedSize(node)) >> 2) * panels - ((panels * (panels + 1)) >> 1);
  return panels * Panel.SIZE + blocks * Panel.FOUR_ROWS;
}
