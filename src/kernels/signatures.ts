/** A byte offset into the kernels' memory. */
export type Address = number;

/** The functions of assembly/index.ts, where they are documented. */
export interface Kernels {
  weightedDot(from: number, to: number, a: Address, b: Address, weight: Address): number;
  addScaled(from: number, to: number, target: Address, factor: number, source: Address): void;
  scale(from: number, to: number, target: Address, factor: number, source: Address): void;
  multiplyAndCollect(
    from: number,
    to: number,
    rowStart: Address,
    columns: Address,
    values: Address,
    x: Address,
    accumulators: Address,
    count: number,
    stride: number,
    target: Address,
  ): void;
  factorize(
    list: Address,
    count: number,
    rowStart: Address,
    columns: Address,
    values: Address,
    front: Address,
    position: Address,
  ): number;
  solveForward(
    list: Address,
    length: number,
    rhs: Address,
    y: Address,
    work: Address,
    accumulators: Address,
    count: number,
    stride: number,
  ): void;
  solveBackward(list: Address, length: number, x: Address, work: Address): void;
  applyTangent(
    from: number,
    to: number,
    shapes: Address,
    tangents: Address,
    vector: Address,
    accumulator: Address,
  ): void;
  evaluateLaw(
    from: number,
    to: number,
    scratch: Address,
    cells: Address,
    cellCount: number,
    fKappa: Address,
    fChi: Address,
    fill: number,
    demagnetization: number,
    scalingWeight: number,
    shapes: Address,
    trials: Address,
    tangents: Address,
    history: Address,
    phi: Address,
    appliedX: number,
    appliedY: number,
    tolerance: number,
    newStep: number,
    linearReach: number,
    exact: number,
    accumulator: Address,
  ): void;
  commitLaw(
    from: number,
    to: number,
    scratch: Address,
    cells: Address,
    cellCount: number,
    fKappa: Address,
    fChi: Address,
    fill: number,
    demagnetization: number,
    shapes: Address,
    trials: Address,
    totals: Address,
    history: Address,
    dt: number,
    mu0: number,
    sums: Address,
  ): void;
}
