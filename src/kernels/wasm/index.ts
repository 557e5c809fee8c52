// The WebAssembly kernels, in AssemblyScript. They allocate nothing: every `usize` is an address that the caller
// owns. The build writes their signatures for TypeScript into ../binary.ts.
export { clear, copy, narrowNumbers, widenNumbers } from './arrays';
export { addTensors, assembleRows, fillShapes, symmetrizeSlopes, weighRows } from './p1/assemble';
export { applyTensors, scatterUniform } from './p1/element';
export {
  averageAtNodes,
  measureGaps,
  pullEdges,
  scaledSquares,
  spreadOffsets,
  turnDirection,
} from './p1/stream';
export {
  addGradients,
  addMagnetizations,
  completeFields,
  integrateByLabel,
  keepMagnetizations,
  labelElements,
  maximizeByLabel,
} from './p1/fields';
export { searchTriangles, sortIntoGrid } from './p1/locate';
export { assignSlots, averageSlots, interpolateSlots, weighPoints } from './p1/raster';
export { invert, linkNodes, listCorners, sortTriangles } from './p1/topology';
export { dissect, measureSpans, splitRange } from './solver/dissection';
export { scanNodes, scanTriangles } from './meshText';
export { evaluateLaw } from './law/evaluate';
export { evaluateIron } from './law/iron';
export { finishLaw } from './law/finish';
export { findSupernodes, placeSupernodes, spreadOwners } from './solver/structure';
export { factorize } from './solver/factorize';
export { solveBackward, solveForward } from './solver/substitute';
export {
  addScaled,
  addScaledAndDot,
  collect,
  multiplyAndCollect,
  scale,
  weightedDot,
} from './solver/vectors';
