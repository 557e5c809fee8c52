import { join } from 'node:path';
import { InputError } from '../../common/errors.js';
import { writeFileAtomically } from '../../io/atomicFile.js';
import { checkOutputFolder, claimOutputFolder, type FolderOptions } from '../../io/results/outputFolder.js';
import { isTemporary, listResultFiles } from '../../io/results/resultFiles.js';
import { isFolder } from '../../io/reference/readReference.js';
import { readVersionedJson } from '../../io/sweep/versionedJson.js';
import type { StoredComparison } from './comparison.js';

export const COMPARISON_FILE: string = 'comparison.json';

const REPLACE: FolderOptions = { earlier: 'remove' };

/** Reads DIR/comparison.json. */
export function readComparison(folder: string): StoredComparison {
  const keys = ['curves', 'energy', 'span', 'names', 'fields', 'traces', 'maps', 'warnings'];
  return readVersionedJson<StoredComparison>(join(folder, COMPARISON_FILE), keys);
}

/** An earlier comparison may be replaced, as it is quickly made again. A folder with any other result is refused. */
export function checkComparisonFolder(folder: string): void {
  checkOutputFolder(folder, REPLACE);
  const files = isFolder(folder) ? listResultFiles(folder).filter((path) => !isTemporary(path)) : [];
  const ours = files.includes(COMPARISON_FILE) ? [COMPARISON_FILE, 'report.html'] : [];
  const other = files.find((path) => !ours.includes(path));
  if (other !== undefined) {
    throw new InputError(`holds ${other} of another command`, {
      file: folder,
      cure: 'Give the comparison an --out folder of its own.',
    });
  }
}

export function writeComparison(folder: string, comparison: StoredComparison): void {
  checkComparisonFolder(folder);
  const lock = claimOutputFolder(folder, REPLACE);
  try {
    writeFileAtomically(join(folder, COMPARISON_FILE), `${JSON.stringify(comparison)}\n`);
  } finally {
    lock.release();
  }
}
