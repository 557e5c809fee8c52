import type { Kernels } from '../kernels/binary.js';
import { NodeRecord, Share } from '../kernels/layout.js';
import type { Address } from '../kernels/workspace.js';
import { addressesOf, type Sparsity } from './sparseMatrix.js';
import { findSupernodes, type Supernodes } from './supernodes.js';
import type { VectorSpace } from './vectorSpace.js';

/** The supernodes of one part, or of the trunk, with the scratch they need. */
interface Job {
  nodes: readonly [list: Address, length: number, isCompact: number];
  /** What a factorization needs for the places of the columns, and then for the largest front. */
  frontBytes: number;
  work: Address;
}

/**
 * A sparse Cholesky factor for use as a preconditioner. It is computed in double precision, and stored and
 * applied in single, which halves the memory and the work of each solve and leaves an error near 1e-7 of the matrix.
 */
export class Cholesky {
  /** Of the stored numbers. */
  bytes: number = 0;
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
    /** Halves the memory again, and leaves about a thousandth of a residual. It suits a matrix whose rows sum to 0. */
    readonly isCompact: boolean = false,
  ) {
    const { workspace } = space;
    const supernodes = findSupernodes(workspace, pattern, Int32Array.from(blockEnds));
    this.stride = space.stride / 2 + 64;
    this.partials = workspace.reserve(this.stride * workspace.parts);
    this.branches = Array.from({ length: workspace.parts }, (_, part) => this.layOut(supernodes, part + 1));
    this.trunk = this.layOut(supernodes, 0);
  }

  /** Factorizes the matrix with these values, which lie in the workspace. False if it is not positive definite. */
  factorize(values: Float64Array): boolean {
    const { workspace } = this.space;
    const matrix = addressesOf(this.pattern, values);
    // The trunk runs after the branches, so its front takes the place of theirs.
    const starts = [this.updateBytes];
    for (const { frontBytes } of this.branches) starts.push(starts[starts.length - 1] + frontBytes);
    const scratch = workspace.scratch(Math.max(...starts, starts[0] + this.trunk.frontBytes));
    const argumentsOf = ({ nodes }: Job, start: number): Parameters<Kernels['factorize']> => {
      const position = scratch + start;
      return [...nodes, ...matrix, scratch, position + aligned(4 * this.space.size), position];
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
      const { nodes, work } = this.branches[part];
      return [...nodes, rhs.byteOffset, work, partials + part * stride, 1, stride];
    });
    const { nodes, work } = this.trunk;
    workspace.kernels.solveForward(...nodes, rhs.byteOffset, work, partials, workspace.parts, stride);
    workspace.kernels.solveBackward(...nodes, x.byteOffset, work, partials);
    workspace.run('solveBackward', (part) => {
      const { nodes, work } = this.branches[part];
      return [...nodes, x.byteOffset, work, partials + part * stride];
    });
  }

  /** Reserves the memory of one owner's supernodes. */
  private layOut({ first, end }: Supernodes, owner: number): Job {
    const { workspace, size } = this.space;
    const share = workspace.doubles(Share.SIZE / 8);
    const list = workspace.reserve((4 * (end - first)) / NodeRecord.SIZE);
    workspace.kernels.placeSupernodes(
      first,
      end,
      owner,
      Number(this.isCompact),
      list,
      workspace.scratch(0),
      this.updateBytes,
      share.byteOffset,
    );
    const [bytes, largest] = [share[Share.PANEL_BYTES / 8], share[Share.LARGEST_FRONT / 8]];
    workspace.reserve(bytes, bytes);
    this.bytes += bytes;
    this.updateBytes += aligned(share[Share.UPDATE_BYTES / 8]);
    const frontBytes = aligned(4 * size + 8 * largest * largest + 64);
    return {
      nodes: [list, share[Share.LENGTH / 8], Number(this.isCompact)],
      work: workspace.reserve(4 * largest),
      frontBytes,
    };
  }
}

const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);
