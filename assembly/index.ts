// The WebAssembly kernels, in AssemblyScript. They allocate nothing: every `usize` is an address that the caller
// owns. src/kernels/signatures.ts repeats their signatures for TypeScript.
export { applyTangent } from './element';
export { factorize } from './factorize';
export { commitLaw, evaluateLaw } from './law';
export { solveBackward, solveForward } from './substitute';
export { addScaled, multiplyAndCollect, scale, weightedDot } from './vectors';
