import { lastAtOrBefore } from '../../common/arrays.js';
import { CurveRow, LOAD_LINE } from '../../kernels/layout.js';
import type { Address } from '../../kernels/workspace.js';
import type { ElementLaw, Evaluation, MediumElements } from './elementLaw.js';
import type { Medium } from './medium.js';

/** Isotropic steel with no hysteresis. */
export interface IronData {
  type: 'iron';
  name: string;
  /** The curve of the solid steel, rising from (0, 0): b and μ0·h, T. Linear between the rows, of slope 1 beyond. */
  b: number[];
  h: number[];
  /** The share of steel in the stack. */
  stackingFactor: number;
}

/** The size of μ0·m against that of μ0·h, in segments. */
class Curve {
  readonly h: Float64Array;
  readonly m: Float64Array;
  readonly slopes: Float64Array;
  /** ∫ h·dm. */
  private readonly energies: Float64Array;

  constructor(data: IronData) {
    const h = (this.h = Float64Array.from(data.h));
    const m = (this.m = h.map((field, row) => data.stackingFactor * (data.b[row] - field)));
    this.slopes = h.map((_, row) => (row + 1 < h.length ? (m[row + 1] - m[row]) / (h[row + 1] - h[row]) : 0));
    let energy = 0;
    this.energies = h.map(
      (field, row) => (energy += row && ((field + h[row - 1]) / 2) * (m[row] - m[row - 1])),
    );
  }

  energyAt(field: number): number {
    const row = lastAtOrBefore(this.h, field);
    return this.energies[row] + (this.slopes[row] * (field ** 2 - this.h[row] ** 2)) / 2;
  }
}

export function ironMedium(data: IronData): Medium {
  const curve = new Curve(data);
  return {
    permeability: 1,
    contrast: 1,
    highestPermeability: 1 + curve.slopes.reduce((a, b) => Math.max(a, b)),
    heldEnergy: (hx, hy) => curve.energyAt(Math.sqrt(hx * hx + hy * hy)),
    law: {
      stateSize: () => 0,
      lowestPermeability: () => 1,
      check: () => {},
      create: (elements) => new IronLaw(elements, curve),
    },
  };
}

/**
 * Newton's method overshoots at the knee of the curve, where a small error of h is a large one of b. So a stage begins
 * with `relaxed` evaluations, which take the tangent at a point of the curve near the last linear solution (h, b).
 */
class IronLaw implements ElementLaw {
  readonly history: ElementLaw['history'];
  readonly lanes: ElementLaw['lanes'] = 1;
  offCurve: number = 0;
  /** The curve's first and last `CurveRow`, and where each element's next search starts. */
  private readonly addresses: [first: Address, last: Address, rows: Address];

  constructor(
    readonly elements: MediumElements,
    { h, m, slopes }: Curve,
  ) {
    const { workspace } = elements.space;
    this.history = elements.convertibleRecords(0);
    const table = workspace.doubles((h.length * CurveRow.SIZE) / 8);
    h.forEach((field, row) =>
      table.set([field, m[row], slopes[row], m[row] + (1 + LOAD_LINE) * field], (row * CurveRow.SIZE) / 8),
    );
    const last = table.byteOffset + table.byteLength - CurveRow.SIZE;
    this.addresses = [table.byteOffset, last, workspace.reserve(8 * elements.pairs)];
  }

  setTimeStep(): void {}
  measure(): void {}
  accept(): void {}

  evaluate({ phi, uniform, rank, relaxed }: Evaluation): void {
    const { space, pairs, shapes, trials, slopes, sources } = this.elements;
    this.elements.setPrecision(false);
    const squares = space.workspace.run('evaluateIron', (part) => [
      ...space.workspace.share(pairs, part),
      ...([shapes.address, trials.address, slopes.address, sources?.address ?? 0] as const),
      ...this.addresses,
      phi.byteOffset,
      ...uniform,
      Number(relaxed),
      Number(rank === 0),
      space.accumulators[part].byteOffset,
    ]);
    this.offCurve = Math.sqrt(squares);
  }
}
