import { InputError } from '../../../common/errors.js';
import { decodeText } from '../../text/files.js';
import type { FieldSamples } from '../fieldSamples.js';
import { readMeshViews } from './meshViews.js';
import { readParsedViews } from './parsedViews.js';
import { Scanner } from './scanner.js';

/** The vector views of a Gmsh `.pos` file: at least one. Throws an `InputError`. */
export function parsePos(file: Uint8Array): FieldSamples[] {
  // A byte-order mark or UTF-16 comes from an editor; the solvers' own files need no decoding.
  const plain = file[0] < 0x80 && file[0] !== 0 && file[1] !== 0;
  const bytes = plain ? file : new TextEncoder().encode(decodeText(file));
  const start = new Scanner(bytes).word();
  if (start === '$PostFormat') {
    throw new InputError('is in the legacy view format of Gmsh', {
      cure: 'Open it in Gmsh and export the view in the parsed format.',
    });
  }
  const views = (start.startsWith('$') ? readMeshViews : readParsedViews)(new Scanner(bytes));
  if (views.length === 0) {
    throw new InputError('holds no view of a vector field', { cure: 'Give a Gmsh view of b or of h.' });
  }
  return views;
}
