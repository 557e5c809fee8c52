import { InputError } from '../../common/errors.js';

const EXPORT = 'Give a mesh that Gmsh saved as .msh, in version 2.2, 4.0 or 4.1.';

const LOOKALIKES: [sign: RegExp, what: string, cure: string][] = [
  [/^\s*$/, 'it is empty', EXPORT],
  [
    /^\s*\$NOD\b/,
    'it is in the old MSH version 1',
    'Convert it: gmsh OLD.msh -save -format msh41 -o NEW.msh',
  ],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer', 'Fetch the mesh with "git lfs pull".'],
  [/^(.\x8b|PK[^ -~]{2})/, 'it is compressed', 'Unpack it first.'],
  [/^\s*\(\d+ /, 'it looks like a Fluent mesh', EXPORT],
  [/^\s*</, 'it looks like a web page or XML', EXPORT],
  [/^\s*View\s*"/, 'it is a Gmsh view', EXPORT],
  [
    /\b(Point|Disk|Rectangle|SetFactory)\s*\(/,
    'it looks like a Gmsh geometry',
    'Name it .geo, or mesh it with "gmsh -2".',
  ],
];

/** Says what a file with no MSH header seems to be. */
export function foreignFileError(bytes: Uint8Array): InputError {
  const head = String.fromCharCode(...bytes.subarray(0, 2000));
  const [, what, cure] = LOOKALIKES.find(([sign]) => sign.test(head)) ?? [
    undefined,
    'it does not start with $MeshFormat',
    EXPORT,
  ];
  return new InputError(`this is not a Gmsh mesh that can be read: ${what}`, { cure });
}
