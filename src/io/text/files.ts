import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { inFile, InputError } from '../../common/errors.js';
import { formatNumber } from '../../common/format.js';
import { didYouMean } from '../../common/suggest.js';
import { decodeText } from './decode.js';

export { decodeText };

/** The contents of an ordinary file of at most `maxBytes`. Anything else is an `InputError` that names it. */
export function readBytes(path: string, maxBytes: number): Uint8Array {
  checkFile(path, maxBytes);
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(error, path, 'read');
  }
}

/** Throws what `readBytes` would, without reading the file. */
export function checkFile(path: string, maxBytes: number): void {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) {
      throw new InputError('this is a folder, not a file', { file: path, cure: 'Name a file in it.' });
    }
    if (!stats.isFile()) {
      throw new InputError('this is a device or a pipe, not an ordinary file', {
        file: path,
        cure: 'Save its contents to a file, and name that.',
      });
    }
    if (stats.size > maxBytes) {
      throw new InputError(`the file has ${formatSize(stats.size)}; the limit is ${formatSize(maxBytes)}`, {
        file: path,
        cure: 'Check that it is the right file. docs/limits.md lists the limits.',
      });
    }
  } catch (error) {
    throw fileError(error, path, 'read');
  }
}

/** As `readBytes`, then `decodeText`. */
export function readTextFile(path: string, maxBytes: number): string {
  return inFile(path, () => decodeText(readBytes(path, maxBytes)));
}

/** The `InputError` for a failure of the file system that the user can mend; any other error as it is. */
export function fileError(error: unknown, path: string, action: 'read' | 'write'): unknown {
  const refusal = (reason: string, cure: string): InputError => new InputError(reason, { file: path, cure });
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'EEXIST':
    case 'ENOTDIR':
      return action === 'read'
        ? refusal('there is no such file', similarFile(path) ?? 'Check the path.')
        : refusal('there is no such folder to write to', 'Check the path.');
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return refusal(`no permission to ${action} the file`, 'Check the access rights of it and its folder.');
    case 'EISDIR':
      return refusal('this is a folder, not a file', 'Name a file in it.');
    case 'EBUSY':
      return refusal('another program has locked the file', 'Close it there.');
    case 'ELOOP':
    case 'ENAMETOOLONG':
    case 'ERR_INVALID_ARG_VALUE':
      return refusal('this is not a usable path', 'Check the path.');
    default:
      return error;
  }
}

function similarFile(path: string): string | undefined {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)));
  } catch {
    return undefined;
  }
}

function formatSize(bytes: number): string {
  return bytes < 1024 ** 2 ? `${bytes} bytes` : `${formatNumber(bytes / 1024 ** 2)} MiB`;
}
