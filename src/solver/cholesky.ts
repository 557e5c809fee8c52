import type { Kernels } from '../kernels/binary.js';
import { NodeRecord } from '../kernels/layout.js';
import type { Address } from '../kernels/workspace.js';
import { addressesOf, type Sparsity } from './sparseMatrix.js';
import {
  findSupernodes,
  frontSize,
  panelBytes,
  panelEntries,
  scheduleSupernodes,
  type Supernode,
} from './supernodes.js';
import type { VectorSpace } from './vectorSpace.js';

/** The supernodes of one part, or of the trunk, with the scratch they need. */
interface Job {
  list: Address;
  length: number;
  /** What a factorization needs for the places of the columns, and then for the largest front. */
  frontBytes: number;
  work: Address;
}

/**
 * A sparse Cholesky factor for use as a preconditioner. It is computed in double precision, and stored and
 * applied in single, which halves the memory and the work of each solve and leaves an error near 1e-7 of the matrix.
 */
export class Cholesky {
  /** Numbers stored, padding included. */
  readonly entries: number;
  private readonly branches: Job[];
  private readonly trunk: Job;
  /** A vector of singles for each part, `stride` bytes apart: see `solveForward`. */
  private readonly partials: Address;
  private readonly stride: number;
  /** What a factorization needs for its update matrices. */
  private updateBytes: number = 0;

  /** The pattern lies in the space's workspace and is in elimination order, in blocks that end at `blockEnds`. */
  constructor(
    private readonly space: VectorSpace,
    private readonly pattern: Sparsity,
    blockEnds: readonly number[],
  ) {
    const { supernodes, rows } = findSupernodes(pattern, blockEnds);
    const { branches, trunk } = scheduleSupernodes(supernodes, space.workspace.parts);
    this.entries = supernodes.reduce((sum, node) => sum + entriesOf(node), 0);
    const records = space.workspace.integers((NodeRecord.SIZE / 4) * supernodes.length);
    const recordAt = new Int32Array(space.size);
    supernodes.forEach((node, index) => (recordAt[node.firstColumn] = (NodeRecord.SIZE / 4) * index));
    this.stride = space.stride / 2 + 64;
    this.partials = space.workspace.reserve(this.stride * space.workspace.parts);
    this.branches = branches.map((nodes) => this.layOut(nodes, rows, records, recordAt));
    this.trunk = this.layOut(trunk, rows, records, recordAt);
  }

  /** Factorizes the matrix with these values, which lie in the workspace. False if it is not positive definite. */
  factorize(values: Float64Array): boolean {
    const { workspace } = this.space;
    const matrix = addressesOf(this.pattern, values);
    // The trunk runs after the branches, so its front takes the place of theirs.
    const starts = [this.updateBytes];
    for (const { frontBytes } of this.branches) starts.push(starts[starts.length - 1] + frontBytes);
    const scratch = workspace.scratch(Math.max(...starts, starts[0] + this.trunk.frontBytes));
    const argumentsOf = ({ list, length }: Job, start: number): Parameters<Kernels['factorize']> => {
      const position = scratch + start;
      return [list, length, ...matrix, scratch, position + aligned(4 * this.space.size), position];
    };
    return (
      workspace.run('factorize', (part) => argumentsOf(this.branches[part], starts[part])) ===
        workspace.parts && workspace.kernels.factorize(...argumentsOf(this.trunk, starts[0])) === 1
    );
  }

  /** x = (L·Lᵀ)⁻¹·rhs */
  solve(x: Float64Array, rhs: Float64Array): void {
    const { partials, stride } = this;
    const { workspace } = this.space;
    workspace.run('solveForward', (part) => {
      const { list, length, work } = this.branches[part];
      return [list, length, rhs.byteOffset, work, partials + part * stride, 1, stride];
    });
    const { list, length, work } = this.trunk;
    workspace.kernels.solveForward(list, length, rhs.byteOffset, work, partials, workspace.parts, stride);
    workspace.kernels.solveBackward(list, length, x.byteOffset, work, partials);
    workspace.run('solveBackward', (part) => {
      const { list, length, work } = this.branches[part];
      return [list, length, x.byteOffset, work, partials + part * stride];
    });
  }

  /** Reserves the memory of these supernodes, and writes their records. */
  private layOut(
    nodes: readonly Supernode[],
    allRows: Int32Array,
    records: Int32Array,
    recordAt: Int32Array,
  ): Job {
    const { workspace } = this.space;
    const addressOf = (node: Supernode): Address => records.byteOffset + 4 * recordAt[node.firstColumn];
    const total = (size: (node: Supernode) => number): number =>
      nodes.reduce((sum, node) => sum + size(node), 0);
    const list = workspace.integers(nodes.length);
    // The padding points to the entry of a vector that stays 0.
    const rows = workspace.integers(total((node) => frontSize(0, node.rowCount))).fill(this.space.size);
    let panels = workspace.reserve(total((node) => panelBytes(node.columnCount, node.rowCount)));
    const { offsets, peak } = stackUpdates(nodes);
    const updates = this.updateBytes;
    this.updateBytes += aligned(peak);
    let rowsUsed = 0;
    let largest = 0;
    nodes.forEach((node, index) => {
      const at = recordAt[node.firstColumn];
      list[index] = addressOf(node);
      for (let row = 0; row < node.rowCount; row++) rows[rowsUsed + row] = allRows[node.rowsAt + row];
      records[at + NodeRecord.FIRST_COLUMN / 4] = node.firstColumn;
      records[at + NodeRecord.COLUMN_COUNT / 4] = node.columnCount;
      records[at + NodeRecord.ROW_COUNT / 4] = node.rowCount;
      records[at + NodeRecord.ROWS / 4] = rows.byteOffset + 4 * rowsUsed;
      records[at + NodeRecord.PANELS / 4] = panels;
      records[at + NodeRecord.UPDATE / 4] = updates + offsets[index];
      const firstChild = at + NodeRecord.FIRST_CHILD / 4;
      for (const child of node.children) {
        records[recordAt[child.firstColumn] + NodeRecord.NEXT_SIBLING / 4] = records[firstChild];
        records[firstChild] = addressOf(child);
      }
      rowsUsed += frontSize(0, node.rowCount);
      panels += panelBytes(node.columnCount, node.rowCount);
      largest = Math.max(largest, frontSize(node.columnCount, node.rowCount));
    });
    const work = workspace.reserve(4 * largest);
    const frontBytes = 4 * this.space.size + 8 * largest * largest;
    return { list: list.byteOffset, length: nodes.length, work, frontBytes: aligned(frontBytes + 64) };
  }
}

const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);
const entriesOf = (node: Supernode): number => panelEntries(node.columnCount, node.rowCount);

/** Places the update matrices on a stack, in bytes. Each is dead once its parent has added it to its front. */
function stackUpdates(nodes: readonly Supernode[]): { offsets: number[]; peak: number } {
  const stack: number[] = [];
  const ends = [0];
  const dead = new Set<number>();
  let peak = 0;
  const offsets = nodes.map((node) => {
    for (const child of node.children) dead.add(child.firstColumn);
    for (; stack.length > 0 && dead.delete(stack[stack.length - 1]); ends.pop()) stack.pop();
    const offset = ends[ends.length - 1];
    stack.push(node.firstColumn);
    ends.push(offset + 4 * node.rowCount * (node.rowCount + 1));
    peak = Math.max(peak, ends[ends.length - 1]);
    return offset;
  });
  return { offsets, peak };
}
