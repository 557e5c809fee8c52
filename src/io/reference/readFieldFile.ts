import { basename, extname } from 'node:path';
import { inFile, InputError } from '../../common/errors.js';
import { LIMITS } from '../../common/limits.js';
import { excerpt } from '../text/excerpt.js';
import { readBytes, readTextFile } from '../text/files.js';
import { parseTable, type Table } from '../text/table.js';
import { type FieldMeaning, meaningOfName } from './fieldName.js';
import type { FieldSamples } from './fieldSamples.js';
import { withoutTornLine } from './fiqus/fiqusFiles.js';
import { isProbeTable, probeSamples } from './probeTable.js';
import { isFolder, resultFolderOf } from './readReference.js';
import { parsePos } from './views/parsePos.js';

/** A Gmsh view or a GetDP probe table. */
export interface FieldFile extends FieldSamples {
  kind: 'view' | 'table';
  path: string;
  /** As far as the name of the view, or else of the file, tells. */
  meaning: FieldMeaning;
}

function isView(path: string): boolean {
  return extname(path).toLowerCase() === '.pos';
}

function readProbeTable(path: string): Table {
  return parseTable(withoutTornLine(readTextFile(path, LIMITS.tableFileBytes), false), path);
}

/** Whether `path` holds a field alone, and not a run. */
export function isFieldFile(path: string): boolean {
  if (isFolder(path) || resultFolderOf(path) !== undefined) return false;
  return isView(path) || isProbeTable(readProbeTable(path));
}

/** Of a file with several views, reads that of b or h. Throws an `InputError`. */
export function readFieldFile(path: string): FieldFile {
  const kind = isView(path) ? 'view' : 'table';
  const views =
    kind === 'view'
      ? inFile(path, () => parsePos(readBytes(path, LIMITS.meshFileBytes)))
      : [probeSamples(readProbeTable(path))];
  const byFile = meaningOfName(basename(path, extname(path))) ?? {};
  const candidates = views.flatMap((view) => {
    const meaning = meaningOfName(view.name);
    return meaning ? [{ ...view, meaning }] : [];
  });
  const named = candidates.filter(({ meaning }) => meaning.isReaction !== undefined);
  const chosen = named[0] ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (!chosen || named.filter(({ name }) => name === chosen.name).length > 1) {
    const names = views.slice(0, 8).map(({ name }) => excerpt(name));
    throw new InputError(`has no single view of b or h; its vector views are ${names.join(', ')}`, {
      file: path,
      cure: 'Give a file with one view named "b [T]", "h [A/m]" or "b_reaction [T]".',
    });
  }
  const { scale = byFile.scale, isReaction = byFile.isReaction } = chosen.meaning;
  return { ...chosen, kind, path, meaning: { scale, isReaction } };
}
