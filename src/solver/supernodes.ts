import { type Pattern, rowCount } from './sparseMatrix.js';

/** A run of columns of the Cholesky factor that is stored as one dense block. */
export interface Supernode {
  firstColumn: number;
  columnCount: number;
  /** The rows below the block, ascending. */
  rows: Int32Array;
  /** The supernodes whose first row lies in this one. */
  children: Supernode[];
}

/** The size of a supernode's front, padded as the kernels want it. */
export function frontSize(columns: number, rows: number): number {
  return ((columns + 3) & ~3) + ((rows + 1) & ~1);
}

/** Numbers stored for a supernode. */
export function panelEntries(columns: number, rows: number): number {
  const width = frontSize(columns, 0);
  return (width * (2 * frontSize(columns, rows) - width + 4)) / 2;
}

/** The time of a triangular solve with a supernode, in entries: rows cost more, as they are gathered one by one. */
export function solveCost(columns: number, rows: number): number {
  return panelEntries(columns, rows) + 4 * rows + 60;
}

/**
 * The structure of the factor of a symmetric matrix, for blocks of columns that end at `blockEnds`. A block is
 * merged with the one before it where that makes solves faster. Children come before their parents.
 */
export function findSupernodes(pattern: Pattern, blockEnds: readonly number[]): Supernode[] {
  const { rowStart, columns } = pattern;
  const size = rowCount(pattern);
  const blockOfColumn = new Int32Array(size);
  blockEnds.forEach((end, block) => blockOfColumn.fill(block, block > 0 ? blockEnds[block - 1] : 0, end));
  const childrenOfBlock: Supernode[][] = blockEnds.map(() => []);
  const seenBy = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  const supernodes: Supernode[] = [];

  blockEnds.forEach((end, block) => {
    const firstColumn = block > 0 ? blockEnds[block - 1] : 0;
    const children = childrenOfBlock[block];
    let count = 0;
    const collect = (rows: Int32Array, from: number, to: number): void => {
      for (let at = from; at < to; at++) {
        const row = rows[at];
        if (row < end || seenBy[row] === block) continue;
        seenBy[row] = block;
        found[count++] = row;
      }
    };
    collect(columns, rowStart[firstColumn], rowStart[end]);
    for (const child of children) collect(child.rows, 0, child.rows.length);
    const node = {
      firstColumn,
      columnCount: end - firstColumn,
      rows: found.slice(0, count).sort(),
      children,
    };

    for (let last = children.at(-1); last && last === supernodes.at(-1); last = children.at(-1)) {
      const apart = solveCost(last.columnCount, last.rows.length) + solveCost(node.columnCount, count);
      if (solveCost(last.columnCount + node.columnCount, count) > apart) break;
      supernodes.pop();
      children.pop();
      children.push(...last.children);
      node.firstColumn = last.firstColumn;
      node.columnCount += last.columnCount;
    }
    supernodes.push(node);
    if (count > 0) childrenOfBlock[blockOfColumn[node.rows[0]]].push(node);
  });
  return supernodes;
}
