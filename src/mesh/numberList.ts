/** A typed array that grows as values are added. */
export class NumberList<Values extends Int32Array | Float64Array> {
  /** Valid up to `length`. Replaced when the list grows. */
  values: Values;
  length: number = 0;

  constructor(private readonly kind: new (length: number) => Values) {
    this.values = new kind(64);
  }

  /** Makes room for so many more values. */
  reserve(more: number): void {
    if (this.length + more <= this.values.length) return;
    const grown = new this.kind(Math.max(this.length + more, Math.ceil(1.5 * this.values.length)));
    grown.set(this.values);
    this.values = grown;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Adds `count` values, and returns them to be written. */
  extend(count: number): Values {
    this.reserve(count);
    return this.values.subarray(this.length, (this.length += count)) as Values;
  }

  /** Adds the whole numbers from `from` up to `to`. */
  pushRange(from: number, to: number): void {
    this.reserve(to - from);
    const { values, length } = this;
    this.length += to - from;
    for (let value = from; value < to; value++) values[length + value - from] = value;
  }

  /** The values so far, not copied. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }
}

export type IntList = NumberList<Int32Array>;
export type FloatList = NumberList<Float64Array>;

export function intList(): IntList {
  return new NumberList<Int32Array>(Int32Array);
}

export function floatList(): FloatList {
  return new NumberList<Float64Array>(Float64Array);
}
