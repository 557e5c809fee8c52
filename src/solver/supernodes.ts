import { NodeRecord, Structure } from '../kernels/layout.js';
import type { Address, Workspace } from '../kernels/workspace.js';
import { rowCount, type Sparsity } from './sparseMatrix.js';

/** How often, for each part, the heaviest subtree is split in search of a better balance. */
const SPLITS_PER_PART = 8;
/** The engine optimizes a kernel only between its calls. */
const BLOCKS_A_CALL = 256;

/** The `NodeRecord`s of a factor, children before their parents. */
export interface Supernodes {
  first: Address;
  end: Address;
}

/**
 * Finds the structure of the factor of a symmetric matrix, for blocks of columns that end at `blockEnds`. The pattern
 * lies in the workspace. Each supernode gets an owner: part p is p + 1, and 0 is the trunk that joins the parts.
 */
export function findSupernodes(workspace: Workspace, pattern: Sparsity, blockEnds: Int32Array): Supernodes {
  const size = rowCount(pattern);
  const job = workspace.integers(Structure.SIZE / 4);
  const records = workspace.integers((NodeRecord.SIZE / 4) * blockEnds.length);
  const waiting = workspace.integers(size + 1);
  job[Structure.UNKNOWNS / 4] = size;
  job[Structure.ROW_START / 4] = pattern.rowStart.byteOffset;
  job[Structure.COLUMNS / 4] = pattern.columns.byteOffset;
  job[Structure.BLOCK_ENDS / 4] = workspace.place(blockEnds).byteOffset;
  job[Structure.SEEN_BY / 4] = workspace.reserve(4 * size);
  job[Structure.WAITING / 4] = waiting.byteOffset;
  job[Structure.NEXT_RECORD / 4] = records.byteOffset;
  const rows = (job[Structure.NEXT_ROWS / 4] = workspace.scratch(0));
  const rowBytes = (): number => (job[Structure.NEXT_ROWS / 4] >>> 0) - rows;
  for (let done = 0; done < blockEnds.length; done = job[Structure.NEXT_BLOCK / 4]) {
    const room = rowBytes() + 8 * (size + 4);
    workspace.scratch(room);
    workspace.kernels.findSupernodes(
      Math.min(done + BLOCKS_A_CALL, blockEnds.length),
      job.byteOffset,
      rows + room,
    );
  }
  workspace.reserve(rowBytes(), rowBytes());
  const supernodes = { first: records.byteOffset, end: job[Structure.NEXT_RECORD / 4] >>> 0 };
  chooseOwners(new Tree(records), waiting[size] >>> 0, workspace.parts);
  workspace.kernels.spreadOwners(supernodes.first, supernodes.end);
  return supernodes;
}

/** The records, read by their addresses. */
class Tree {
  private readonly costs: Float32Array;

  constructor(private readonly records: Int32Array) {
    this.costs = new Float32Array(records.buffer, records.byteOffset, records.length);
  }

  cost(node: Address, which: NodeRecord.OWN_COST | NodeRecord.TREE_COST): number {
    return this.costs[this.indexOf(node + which)];
  }

  siblingsFrom(first: Address): Address[] {
    const nodes = [];
    for (let node = first; node !== 0; node = this.link(node + NodeRecord.NEXT_SIBLING)) nodes.push(node);
    return nodes;
  }

  childrenOf(node: Address): Address[] {
    return this.siblingsFrom(this.link(node + NodeRecord.FIRST_CHILD));
  }

  setOwner(node: Address, owner: number): void {
    this.records[this.indexOf(node + NodeRecord.OWNER)] = owner;
  }

  private link(address: Address): Address {
    return this.records[this.indexOf(address)] >>> 0;
  }

  private indexOf(address: Address): number {
    return (address - this.records.byteOffset) / 4;
  }
}

/** Shares whole subtrees out, which need nothing from each other, so that the trunk plus the slowest part is quick. */
function chooseOwners(tree: Tree, firstRoot: Address, parts: number): void {
  const weight = (node: Address): number => tree.cost(node, NodeRecord.TREE_COST);
  let roots = tree.siblingsFrom(firstRoot);
  let best = { time: Infinity, shares: [roots] };
  const splits = parts === 1 ? 0 : SPLITS_PER_PART * parts;
  for (let split = 0, trunkCost = 0; split <= splits && roots.length > 0; split++) {
    roots.sort((a, b) => weight(b) - weight(a));
    const loads = new Array<number>(parts).fill(0);
    const shares = loads.map((): Address[] => []);
    for (const root of roots) {
      const lightest = loads.indexOf(Math.min(...loads));
      loads[lightest] += weight(root);
      shares[lightest].push(root);
    }
    const time = trunkCost + Math.max(...loads);
    if (time < best.time) best = { time, shares };
    trunkCost += tree.cost(roots[0], NodeRecord.OWN_COST);
    roots = [...roots.slice(1), ...tree.childrenOf(roots[0])];
  }
  // Vectors are shared out by index too, so in this order a thread mostly meets the same entries.
  best.shares
    .sort(([a = 0], [b = 0]) => a - b)
    .forEach((share, part) => share.forEach((root) => tree.setOwner(root, part + 1)));
}
