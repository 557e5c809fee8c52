import { Panel } from '../kernels/layout.js';
import { rowCount, type Sparsity } from './sparseMatrix.js';

/** How often, for each part, the heaviest subtree is split in search of a better balance. */
const SPLITS_PER_PART = 8;
/** Up to this length, sorting by insertion beats a call of `sort`. */
const SHORT_RANGE = 32;

/** A run of columns of the Cholesky factor that is stored as one dense block. */
export interface Supernode {
  firstColumn: number;
  columnCount: number;
  /** The rows below the block, ascending, are so many of the structure's, from that place on. */
  rowCount: number;
  rowsAt: number;
  /** The supernodes whose first row lies in this one. */
  children: Supernode[];
}

export interface Structure {
  /** Children come before their parents. */
  supernodes: Supernode[];
  rows: Int32Array;
}

/** The size of a supernode's front, padded as the kernels want it. */
export function frontSize(columns: number, rows: number): number {
  return ((columns + 3) & ~3) + ((rows + 3) & ~3);
}

/** Numbers stored for a supernode. */
export function panelEntries(columns: number, rows: number): number {
  const width = frontSize(columns, 0);
  return (width * (2 * frontSize(columns, rows) - width + 4)) / 2;
}

/** The same as `panelBytes` of the kernels. */
export function panelBytes(columns: number, rows: number): number {
  const panels = frontSize(columns, 0) / 4;
  return panels * Panel.SIZE + (panelEntries(columns, rows) / 16 - panels) * Panel.FOUR_ROWS;
}

/** The time of a triangular solve with a supernode, in entries: rows cost more, as they are gathered one by one. */
function solveCost(columns: number, rows: number): number {
  return panelEntries(columns, rows) + 4 * rows + 60;
}

/**
 * The structure of the factor of a symmetric matrix, for blocks of columns that end at `blockEnds`. A block is
 * merged with the one before it where that makes solves faster.
 */
export function findSupernodes(pattern: Sparsity, blockEnds: readonly number[]): Structure {
  const { rowStart, columns } = pattern;
  const size = rowCount(pattern);
  const blockOfColumn = new Int32Array(size);
  blockEnds.forEach((end, block) => blockOfColumn.fill(block, block > 0 ? blockEnds[block - 1] : 0, end));
  const childrenOfBlock: Supernode[][] = blockEnds.map(() => []);
  const seenBy = new Int32Array(size);
  const supernodes: Supernode[] = [];
  // One list for all, since an array for each would cost more than finding its rows.
  let rows = new Int32Array(8 * size);
  let used = 0;

  blockEnds.forEach((end, block) => {
    const firstColumn = block > 0 ? blockEnds[block - 1] : 0;
    const children = childrenOfBlock[block];
    const rowsAt = used;
    if (used + size > rows.length) {
      const before = rows;
      rows = new Int32Array(2 * rows.length);
      rows.set(before);
    }
    used = collect(columns, rowStart[firstColumn], rowStart[end], end, seenBy, rows, used);
    for (const child of children)
      used = collect(rows, child.rowsAt, child.rowsAt + child.rowCount, end, seenBy, rows, used);
    sortRange(rows, rowsAt, used);
    const count = used - rowsAt;
    const node = { firstColumn, columnCount: end - firstColumn, rowCount: count, rowsAt, children };

    for (let last = children.at(-1); last && last === supernodes.at(-1); last = children.at(-1)) {
      const apart = solveCost(last.columnCount, last.rowCount) + solveCost(node.columnCount, count);
      if (solveCost(last.columnCount + node.columnCount, count) > apart) break;
      supernodes.pop();
      children.pop();
      children.push(...last.children);
      node.firstColumn = last.firstColumn;
      node.columnCount += last.columnCount;
    }
    supernodes.push(node);
    if (count > 0) childrenOfBlock[blockOfColumn[rows[rowsAt]]].push(node);
  });
  return { supernodes, rows };
}

/** Adds to `target` the rows in a range of `source` that lie below the block that ends at `end`, each once. Returns its new length. */
function collect(
  source: Int32Array,
  from: number,
  to: number,
  end: number,
  seenBy: Int32Array,
  target: Int32Array,
  used: number,
): number {
  for (let at = from; at < to; at++) {
    const row = source[at];
    if (row < end || seenBy[row] === end) continue;
    seenBy[row] = end;
    target[used++] = row;
  }
  return used;
}

function sortRange(values: Int32Array, from: number, to: number): void {
  if (to - from > SHORT_RANGE) return void values.subarray(from, to).sort();
  for (let next = from + 1; next < to; next++) {
    const value = values[next];
    let at = next;
    for (; at > from && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** Whole subtrees for each part, which need nothing from each other, and the `trunk` that joins them. */
export interface Schedule {
  branches: Supernode[][];
  trunk: Supernode[];
}

/** Shares the supernodes out so that the trunk plus the slowest part is quick. Each list keeps their order. */
export function scheduleSupernodes(supernodes: readonly Supernode[], parts: number): Schedule {
  if (parts === 1) return { branches: [[...supernodes]], trunk: [] };
  const ownCost = (node: Supernode): number => solveCost(node.columnCount, node.rowCount);
  // Both by a supernode's first column.
  const columns = supernodes.reduce((sum, node) => sum + node.columnCount, 0);
  const subtreeCost = new Float64Array(columns);
  const partOf = new Int32Array(columns).fill(parts);
  const weight = (node: Supernode): number => subtreeCost[node.firstColumn];
  for (const node of supernodes) {
    subtreeCost[node.firstColumn] = node.children.reduce((sum, child) => sum + weight(child), ownCost(node));
  }

  let roots = supernodes.filter((node) => node.rowCount === 0);
  let best = { time: Infinity, roots, owners: [0] };
  for (let split = 0, trunkCost = 0; split <= SPLITS_PER_PART * parts && roots.length > 0; split++) {
    roots.sort((a, b) => weight(b) - weight(a));
    const loads = new Array<number>(parts).fill(0);
    const owners = roots.map((root) => {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] += weight(root);
      return lightest;
    });
    const time = trunkCost + Math.max(...loads);
    if (time < best.time) best = { time, roots, owners };
    trunkCost += ownCost(roots[0]);
    roots = [...roots.slice(1), ...roots[0].children];
  }

  best.roots.forEach((root, index) => (partOf[root.firstColumn] = best.owners[index]));
  for (const node of supernodes.toReversed()) {
    const part = partOf[node.firstColumn];
    if (part < parts) for (const child of node.children) partOf[child.firstColumn] = part;
  }
  const lists = Array.from({ length: parts + 1 }, (): Supernode[] => []);
  for (const node of supernodes) lists[partOf[node.firstColumn]].push(node);
  // Vectors are shared out by index too, so in this order a thread mostly meets the same entries.
  const middle = (nodes: Supernode[]): number => nodes.at(nodes.length >> 1)?.firstColumn ?? 0;
  return { branches: lists.slice(0, parts).sort((a, b) => middle(a) - middle(b)), trunk: lists[parts] };
}
