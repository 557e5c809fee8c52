import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../common/errors.js';

const CHUNK_SIZE = 2 ** 16;

/** The whole lines of a table that a run wrote. A run that was killed may have left half a line at the end. */
export function* wholeLines(file: string): Generator<string> {
  if (!existsSync(file)) {
    throw new InputError('no such file', { file, cure: 'Give a result of "rohm run" or "rohm strand".' });
  }
  const [descriptor, chunk, decoder] = [openSync(file, 'r'), Buffer.alloc(CHUNK_SIZE), new StringDecoder()];
  try {
    let unfinished = '';
    for (let size = readSync(descriptor, chunk); size > 0; size = readSync(descriptor, chunk)) {
      const lines = decoder.write(chunk.subarray(0, size)).split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      yield* lines;
    }
  } finally {
    closeSync(descriptor);
  }
}

export function damagedTable(file: string, place: string, reason: string): InputError {
  return new InputError(reason, {
    file,
    place,
    cure: 'The file is not as rohm-fem wrote it. Run the case again, with --overwrite.',
  });
}
