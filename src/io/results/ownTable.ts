import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../common/errors.js';

/** The whole lines of a table that a run wrote. A run that was killed may have left half a line at the end. */
export function readWholeLines(file: string): Buffer {
  if (!existsSync(file)) {
    throw new InputError('no such file', { file, cure: 'Give a result of "rohm run" or "rohm strand".' });
  }
  const bytes = readFileSync(file);
  return bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
}

export function damagedTable(file: string, place: string, reason: string): InputError {
  return new InputError(reason, {
    file,
    place,
    cure: 'The file is not as rohm-fem wrote it. Run the case again, with --overwrite.',
  });
}
