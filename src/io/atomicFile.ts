import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';

type Chunk = string | Uint8Array;

/**
 * Writes a file whole or not at all, so that a crash or a full disk leaves the earlier one as it was.
 * `durable` also waits for the disk, for files that must outlive a power cut.
 */
export function writeFileAtomically(
  path: string,
  contents: Chunk | Iterable<Chunk>,
  { durable = false }: { durable?: boolean } = {},
): void {
  const temporary = `${path}.${process.pid}.tmp`;
  const chunks = typeof contents === 'string' || contents instanceof Uint8Array ? [contents] : contents;
  try {
    const descriptor = openSync(temporary, 'w');
    try {
      for (const chunk of chunks) writeFileSync(descriptor, chunk);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
