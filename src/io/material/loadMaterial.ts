import type { Chain } from '../../rohm/chain.js';
import { namedMaterial } from './resolveMaterial.js';

export interface MaterialFileOptions {
  /** Hears of what a FiQuS parameter file cannot carry, and of suspicious values. By default `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** A preset by its name, or the material in a YAML, JSON or FiQuS CSV file. Throws an `InputError`. */
export function loadMaterial(
  presetOrPath: string,
  { onWarning = process.emitWarning }: MaterialFileOptions = {},
): Chain {
  const notices = new Set<string>();
  const chain = namedMaterial(presetOrPath, presetOrPath, notices);
  for (const notice of notices) onWarning(notice);
  return chain;
}
