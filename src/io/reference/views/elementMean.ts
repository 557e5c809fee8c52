/**
 * The nodes, as [first, end), whose mean stands for an element. A first-order field has the mean of its nodal
 * values at the centre; of a second-order one only the nodal values themselves are sure.
 */
export function sampledNodes(nodes: number, secondOrder: boolean): [first: number, end: number] {
  return [secondOrder ? nodes - 1 : 0, nodes];
}

/** Appends the mean x and y of the 3D vectors `first` to `end` of those that start at `list[offset]`. */
export function pushMean(
  target: number[],
  list: readonly number[],
  offset: number,
  [first, end]: readonly [number, number],
): void {
  const share = 1 / (end - first);
  let x = 0;
  let y = 0;
  for (let node = first; node < end; node++) {
    x += share * list[offset + 3 * node];
    y += share * list[offset + 3 * node + 1];
  }
  target.push(x, y);
}
