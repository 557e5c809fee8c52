// Kernels left from other sources would take their arguments in another order, and give wrong numbers with no error.
export { buildKernels as setup } from '../../scripts/buildKernels.js';
