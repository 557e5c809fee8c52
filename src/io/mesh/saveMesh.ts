import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../common/errors.js';
import type { Mesh } from '../../mesh/mesh.js';
import { formatMsh } from '../../mesh/msh/formatMsh.js';
import { writeFileAtomically } from '../atomicFile.js';
import { fileError } from '../text/files.js';

/** Refuses a path that `saveMesh` should not write to. Called first, so that no meshing is wasted. */
export function checkMeshTarget(path: string, overwrite: boolean): void {
  if (!/\.msh$/i.test(path)) {
    throw new InputError('the name of a mesh file must end in .msh', {
      file: path,
      cure: 'Use --out NAME.msh.',
    });
  }
  if (existsSync(path) && !overwrite) {
    throw new InputError('this file exists already', {
      file: path,
      cure: 'Choose another name, or add --overwrite.',
    });
  }
}

/** Writes MSH 4.1, as text. */
export function saveMesh(path: string, mesh: Mesh): void {
  try {
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    writeFileAtomically(path, formatMsh(mesh));
  } catch (error) {
    throw fileError(error, path, 'write');
  }
}
