import type { Reals } from '../../common/arrays.js';
import type { Workspace } from '../../kernels/workspace.js';

/**
 * A few numbers for each element, at the byte offsets of src/kernels/layout.ts: elements go in pairs that are
 * interleaved number by number, so that one SIMD load takes a number of both.
 */
export class Records<Values extends Reals = Float64Array> {
  readonly address: number;

  constructor(
    public values: Values,
    /** The bytes of a pair, in doubles. */
    readonly size: number,
  ) {
    this.address = values.byteOffset;
  }

  index(element: number, offset: number): number {
    return (element >> 1) * (this.size >> 3) + (offset >> 3) + (element & 1);
  }

  get(element: number, offset: number): number {
    return this.values[this.index(element, offset)];
  }

  set(element: number, offset: number, value: number): void {
    this.values[this.index(element, offset)] = value;
  }
}

/**
 * Records that change between single and double precision in place; `values` is then another array. They start as
 * singles, all 0. The other half of their room costs no memory until it is used.
 */
export class ConvertibleRecords extends Records<Reals> {
  constructor(
    private readonly workspace: Workspace,
    pairs: number,
    size: number,
  ) {
    const bytes = pairs * size;
    const { buffer, byteOffset } = workspace.doubles(bytes / 8, bytes / 8);
    workspace.clear(byteOffset, bytes / 2);
    super(new Float32Array(buffer, byteOffset, bytes / 8), size);
  }

  get inSingles(): boolean {
    return this.values instanceof Float32Array;
  }

  setPrecision(inSingles: boolean): void {
    if (inSingles === this.inSingles) return;
    const { length } = this.values;
    if (inSingles) this.workspace.inSlices('narrowNumbers', length, this.address);
    else this.workspace.inSlices('widenNumbers', length, this.address, length);
    this.view(inSingles);
  }

  asDoubles(): Float64Array {
    this.setPrecision(false);
    return this.values as Float64Array;
  }

  /** Takes on a precision, for numbers that are about to be written. */
  view(inSingles: boolean): Reals {
    return (this.values = inPrecision(this.values, inSingles));
  }
}

/** An array of the same length at the same place, which must have room for doubles. */
function inPrecision({ buffer, byteOffset, length }: Reals, inSingles: boolean): Reals {
  return inSingles
    ? new Float32Array(buffer, byteOffset, length)
    : new Float64Array(buffer, byteOffset, length);
}

/** A copy of some records for each medium, in the precision that they had. */
export class Snapshots {
  readonly values: Map<number, Reals> = new Map();

  constructor(
    private readonly workspace: Workspace,
    private readonly records: ReadonlyMap<number, Records<Reals>>,
  ) {}

  take(): void {
    this.records.forEach(({ values }, medium) => {
      const room = this.values.get(medium) ?? this.workspace.roomForCopies(values.length);
      const copy = inPrecision(room, values instanceof Float32Array);
      this.workspace.copy(copy, values);
      this.values.set(medium, copy);
    });
  }

  restore(): void {
    this.records.forEach((records, medium) => {
      const copy = this.values.get(medium);
      if (!copy) return;
      if (records instanceof ConvertibleRecords) records.view(copy instanceof Float32Array);
      this.workspace.copy(records.values, copy);
    });
  }
}
