import { InputError } from '../../common/errors.js';
import { type Host, ONE_THREAD } from '../../kernels/host.js';
import { Workspace } from '../../kernels/workspace.js';
import { POWERS_OF_TEN } from './decimal.js';
import type { RawMesh } from './rawMesh.js';
import type { Scanner } from './scanner.js';

/** The text is copied to the kernels so many bytes at a time, and anew when fewer than `MARGIN` are left. */
const WINDOW = 2 ** 16;
const MARGIN = 2 ** 10;
const MOST_ENTRIES = 1024;
const LETTER = 120;
/** Its memory never grows, so under `ulimit -v` it leaves the addresses to the solver. */
const FEW_ADDRESSES: Host = { ...ONE_THREAD, addressSpace: 2 ** 26 };

/**
 * Reads runs of usual nodes and triangles in the kernels, which are fast from their first line. Each method reads
 * up to `most` entries as the scanner would, and returns how many: the next one is for the scanner. It must be closed.
 */
export class BulkReader {
  private readonly text: Uint8Array;
  private readonly cursor: Int32Array;
  private readonly powersOfTen: Float64Array;
  private readonly numbers: Float64Array;
  private readonly cells: Int32Array;
  /** The part of the file that `text` holds. */
  private from: number = 0;
  private to: number = 0;

  /** None where addresses are too scarce for the kernels. */
  static create(bytes: Uint8Array, scanner: Scanner, raw: RawMesh): BulkReader | undefined {
    try {
      return new BulkReader(new Workspace(1, FEW_ADDRESSES), bytes, scanner, raw);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly workspace: Workspace,
    private readonly bytes: Uint8Array,
    private readonly scanner: Scanner,
    private readonly raw: RawMesh,
  ) {
    const { buffer, byteOffset, byteLength } = workspace.integers(WINDOW / 4 + 1);
    this.text = new Uint8Array(buffer, byteOffset, byteLength);
    this.cursor = workspace.integers(1);
    this.powersOfTen = workspace.place(POWERS_OF_TEN);
    this.numbers = workspace.doubles(3 * MOST_ENTRIES);
    this.cells = workspace.integers(4 * MOST_ENTRIES);
  }

  /** Nodes whose tags go on from `raw.nodesInOrder`. If they are not `tagged`, the caller knows that they do. */
  nodes(most: number, tagged: boolean): number {
    const { raw, numbers } = this;
    if (3 * raw.nodesInOrder < raw.points.length) return 0;
    return this.repeat(most, (count) => {
      const firstTag = tagged ? raw.nodesInOrder + 1 : 0;
      const addresses = [this.powersOfTen.byteOffset, numbers.byteOffset] as const;
      const read = this.workspace.kernels.scanNodes(this.cursor.byteOffset, count, firstTag, ...addresses);
      if (read > 0) raw.addNodesInOrder(numbers.subarray(0, 3 * read));
      return read;
    });
  }

  /** Triangles of one entity. Those of MSH 2 are `tagged` with it. */
  triangles(most: number, entity: number, tagged: boolean): number {
    const { raw, cells, numbers } = this;
    return this.repeat(most, (count) => {
      const rest = [tagged ? entity : -1, raw.nodesInOrder, cells.byteOffset, numbers.byteOffset] as const;
      const read = this.workspace.kernels.scanTriangles(this.cursor.byteOffset, count, ...rest);
      if (read > 0) raw.addCells(cells.subarray(0, 4 * read), numbers.subarray(0, read), entity);
      return read;
    });
  }

  close(): void {
    this.workspace.close();
  }

  private repeat(most: number, scan: (count: number) => number): number {
    const { scanner, bytes, text, cursor } = this;
    let total = 0;
    for (let read = 1; read > 0 && total < most && !scanner.binary; total += read) {
      if (scanner.at + MARGIN > this.to && this.to < bytes.length) {
        [this.from, this.to] = [scanner.at, Math.min(bytes.length, scanner.at + WINDOW)];
        text.set(bytes.subarray(this.from, this.to));
        text[this.to - this.from] = LETTER;
      }
      cursor[0] = text.byteOffset + scanner.at - this.from;
      read = scan(Math.min(most - total, MOST_ENTRIES));
      scanner.at = cursor[0] - text.byteOffset + this.from;
    }
    return total;
  }
}
