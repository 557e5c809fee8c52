import { InputError } from '../../common/errors.js';
import type { Reference, ReferenceOptions } from './reference.js';

/** Reads a series file, a result folder or a FiQuS strand solution folder. Throws an `InputError`. */
export function readReference(path: string, options: ReferenceOptions = {}): Reference {
  throw new InputError(`cannot be read yet (diameter ${options.diameter})`, { file: path });
}
