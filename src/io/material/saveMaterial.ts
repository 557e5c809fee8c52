import { mkdirSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { Chain } from '../../rohm/chain.js';
import { writeFileAtomically } from '../atomicFile.js';
import { fileError } from '../text/files.js';
import { fiqusExportWarnings, formatFiqusCsv } from './fiqusCsv.js';
import { formatMaterial, formatMaterialJson } from './formatMaterial.js';
import type { MaterialFileOptions } from './loadMaterial.js';

const FORMATS: ReadonlyMap<string, (chain: Chain) => string> = new Map([
  ['.yaml', formatMaterial],
  ['.yml', formatMaterial],
  ['.json', formatMaterialJson],
  ['.csv', formatFiqusCsv],
]);

/** Throws an `InputError` unless the name of the file says which format to write. */
export function checkMaterialPath(path: string): void {
  formatOf(path);
}

function formatOf(path: string): (chain: Chain) => string {
  const format = FORMATS.get(extname(path).toLowerCase());
  if (format) return format;
  throw new InputError('the name does not say which format to write', {
    file: path,
    cure: 'End it in .yaml or .json for a material file, or in .csv for a FiQuS parameter file.',
  });
}

/** Writes a `.yaml` or `.json` material file, or a FiQuS parameter `.csv`, in place of any file of that name. */
export function saveMaterial(
  path: string,
  chain: Chain,
  { onWarning = process.emitWarning }: MaterialFileOptions = {},
): void {
  const format = formatOf(path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomically(path, format(chain));
  } catch (error) {
    throw fileError(error, path, 'write');
  }
  if (format === formatFiqusCsv) for (const warning of fiqusExportWarnings(chain)) onWarning(warning);
}
