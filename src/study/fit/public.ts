export { fitMaterial, type FitOptions } from './fitMaterial.js';
export type { FitRecord, FitRun } from './fitRecord.js';
