/** Numbers in single or in double precision. */
export type Reals = Float32Array | Float64Array;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The index of the last of the rising `values` that is at most `value`, or -1. */
export function lastAtOrBefore(values: ArrayLike<number>, value: number): number {
  let [low, high] = [-1, values.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** `time` lies `share` of the way from `row` to the next. Outside the times, the nearer end stands for it. */
export function bracket(t: ArrayLike<number>, time: number): { row: number; share: number } {
  const row = lastAtOrBefore(t, time);
  if (row < 0 || row === t.length - 1) return { row: Math.max(row, 0), share: 0 };
  return { row, share: (time - t[row]) / (t[row + 1] - t[row]) };
}

/** Linear between rows, and exact on them. */
export function valueAt(t: ArrayLike<number>, values: ArrayLike<number>, time: number): number {
  const { row, share } = bracket(t, time);
  return share === 0 ? values[row] : values[row] + share * (values[row + 1] - values[row]);
}
