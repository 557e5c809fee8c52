export type { Case } from './case/case.js';
export type { CaseInput, FieldInput } from './case/caseInput.js';
export { loadCase, parseCase } from './case/loadCase.js';
export { loadMaterial } from './material/loadMaterial.js';
export type { MaterialInput } from './material/materialInput.js';
export { saveMaterial } from './material/saveMaterial.js';
export type { Quantity } from './text/quantity.js';
