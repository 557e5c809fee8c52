export { compare, type CompareOptions } from './compare.js';
export type { Comparison } from './comparison.js';
