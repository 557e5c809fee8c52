import type { Workspace } from '../../kernels/workspace.js';

// The slots of the records of a ROHM element. assembly/element.ts has the same as byte offsets.

/** The gradients of the shape functions of corners 1 and 2 (x, y each), and the area. Then the unknowns. */
export const Shape = { gradients: 0, area: 4, unknowns: 5, slots: 7 } as const;
/** The last evaluation of the law: μ0·h (x, y), μ0·m (x, y), then β and its drift for the kernel. */
export const Trial = { h: 0, m: 2, slots: 6 } as const;
/** ∂m/∂h = J − I. */
export const Slope = { xx: 0, xy: 1, yx: 2, yy: 3, slots: 4 } as const;
/** The symmetric slope that the preconditioner was made with. The kernels do not read it. */
export const Frozen = { xx: 0, xy: 1, yy: 2, slots: 3 } as const;
/** Of the committed steps: the last loss density, the energy by mechanism, the highest |b|. */
export const Totals = { power: 0, energy: 1, peakField: 4, slots: 5 } as const;

/**
 * A few numbers for each element. With 2 lanes, elements go in pairs that are interleaved slot by slot, so that
 * one SIMD load takes a slot of both; with 1 lane, an element's slots follow each other.
 */
export class Records {
  constructor(
    readonly values: Float64Array,
    readonly slots: number,
    readonly lanes: 1 | 2 = 2,
  ) {}

  static paired(workspace: Workspace, pairs: number, slots: number): Records {
    return new Records(workspace.doubles(2 * pairs * slots), slots);
  }

  get address(): number {
    return this.values.byteOffset;
  }

  index(element: number, slot: number): number {
    return this.lanes === 1
      ? element * this.slots + slot
      : (element & ~1) * this.slots + 2 * slot + (element & 1);
  }

  get(element: number, slot: number): number {
    return this.values[this.index(element, slot)];
  }

  set(element: number, slot: number, value: number): void {
    this.values[this.index(element, slot)] = value;
  }

  /** Takes over saved values of the same layout, where element e was element `savedElement[e]`. */
  load(saved: Float64Array, savedElement: Int32Array): void {
    for (let element = 0; element < savedElement.length; element++) {
      const [to, from] = [this.index(element, 0), this.index(savedElement[element], 0)];
      for (let at = 0; at < this.slots * this.lanes; at += this.lanes)
        this.values[to + at] = saved[from + at];
    }
  }
}
