import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadCase } from '../../src/io/case/loadCase.js';
import { scratchFolder } from '../support/cli.js';

export const STRAND = 'material: nbti-54-static\ndiameter: 1 mm\n';
export const SINE = 'field: { type: sine, amplitude: 1 T, frequency: 1 Hz }\n';
export const MESH = 'mesh: strand.msh\n';
export const MATERIALS = 'materials: { strand: nbti-54-dynamic, air: air }\n';

/** A scratch folder with these files in it. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Loads a case that stands beside an empty strand.msh and the given files. */
export function loadText(text: string | Uint8Array, files: Record<string, string> = {}) {
  return loadCase(join(folderWith({ 'case.yaml': text, 'strand.msh': '', ...files }), 'case.yaml'));
}
