const LEAF_SIZE = 8;

/** Finds which of many boxes meet a given one, however unevenly they are spread. */
export class BoxTree {
  /** Box indices, ordered so that each tree node owns a range, and its children the two halves. */
  private readonly order: Int32Array;
  /** Bounds of the tree nodes, laid out like the boxes. The children of node n are 2n and 2n + 1. */
  private readonly bounds: Float64Array;

  /** `boxes` holds the least x, least y, greatest x and greatest y of each box in turn. */
  constructor(private readonly boxes: Float64Array) {
    const count = boxes.length / 4;
    this.order = new Int32Array(count).map((_, index) => index);
    this.bounds = new Float64Array(8 * 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE))));
    this.build(1, 0, count);
  }

  /** Calls `visit` with the index of each box that meets this one. */
  search(left: number, bottom: number, right: number, top: number, visit: (box: number) => void): void {
    const meets = (boxes: Float64Array, at: number): boolean =>
      boxes[at] <= right && boxes[at + 1] <= top && boxes[at + 2] >= left && boxes[at + 3] >= bottom;
    const descend = (node: number, from: number, to: number): void => {
      if (!meets(this.bounds, 4 * node)) return;
      if (to - from > LEAF_SIZE) {
        descend(2 * node, from, (from + to) >> 1);
        descend(2 * node + 1, (from + to) >> 1, to);
      } else {
        for (let at = from; at < to; at++) if (meets(this.boxes, 4 * this.order[at])) visit(this.order[at]);
      }
    };
    descend(1, 0, this.order.length);
  }

  private build(node: number, from: number, to: number): void {
    const { boxes, order } = this;
    let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let at = from; at < to; at++) {
      const box = 4 * order[at];
      left = Math.min(left, boxes[box]);
      bottom = Math.min(bottom, boxes[box + 1]);
      right = Math.max(right, boxes[box + 2]);
      top = Math.max(top, boxes[box + 3]);
    }
    this.bounds.set([left, bottom, right, top], 4 * node);
    if (to - from <= LEAF_SIZE) return;
    const middle = (from + to) >> 1;
    this.partition(from, to - 1, middle, right - left > top - bottom ? 0 : 1);
    this.build(2 * node, from, middle);
    this.build(2 * node + 1, middle, to);
  }

  /** Hoare's selection: boxes before `middle` end up no further along the axis than those after it. */
  private partition(low: number, high: number, middle: number, axis: number): void {
    const { boxes, order } = this;
    const key = (at: number): number => boxes[4 * order[at] + axis] + boxes[4 * order[at] + axis + 2];
    for (let round = 1; low < high; round++) {
      // A scattered pivot, since boxes along a circle come in the worst order for the middle one.
      const pivot = key(low + Math.floor(((round * 0.618034) % 1) * (high - low)));
      let up = low;
      let down = high;
      while (up <= down) {
        while (key(up) < pivot) up++;
        while (key(down) > pivot) down--;
        if (up > down) break;
        const swapped = order[up];
        order[up++] = order[down];
        order[down--] = swapped;
      }
      if (down < middle) low = up;
      if (up > middle) high = down;
    }
  }
}
