import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { inFile, InputError } from '../../common/errors.js';
import { writeFileAtomically } from '../atomicFile.js';
import type { Checkpoint } from './checkpoint.js';
import { decodeCheckpoint, encodeCheckpoint } from './checkpointFormat.js';

/** `durable` waits for the disk, so that the checkpoint outlives a power cut. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint, durable: boolean): void {
  writeFileAtomically(path, encodeCheckpoint(checkpoint), { durable });
}

export function readCheckpoint(path: string): Checkpoint {
  const descriptor = openSync(path, 'r');
  const fill = (into: Uint8Array): void => {
    for (let at = 0; at < into.length;) {
      const bytes = readSync(descriptor, into, at, into.length - at, null);
      if (bytes === 0) throw new InputError('was cut short while it was read');
      at += bytes;
    }
  };
  try {
    return inFile(path, () => decodeCheckpoint(fstatSync(descriptor).size, fill));
  } finally {
    closeSync(descriptor);
  }
}
