// The WebAssembly kernels, in AssemblyScript. They allocate nothing: every `usize` is an address that the caller
// owns. src/kernels/signatures.ts repeats their signatures for TypeScript.
export { commitLaw } from './commit';
export { applyTangent } from './element';
export { evaluateLaw } from './evaluate';
export { factorize } from './factorize';
export { solveBackward, solveForward } from './substitute';
export { addScaled, multiplyAndCollect, scale, weightedDot } from './vectors';

// Exported only to keep them from being inlined. The engine optimizes a function between its calls, and `factorize`
// is called just once.
export { assembleFront, factorizePanel, storePanel, updateTrailing } from './factorize';
