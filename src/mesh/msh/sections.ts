import { InputError } from '../../common/errors.js';
import { BulkReader } from './bulkReader.js';
import { narrowBytes } from './encoding.js';
import { RawMesh } from './rawMesh.js';
import { SAVE_AGAIN, Scanner } from './scanner.js';
import { readElements2, readNodes2 } from './version2.js';
import { readElements4, readEntities, readNodes4 } from './version4.js';

type Version = '2' | '4.0' | '4.1';

const EXPORT = 'Give a mesh that Gmsh saved as .msh, in version 2.2, 4.0 or 4.1.';
const CONVERT = 'Convert it: gmsh OLD.msh -save -format msh41 -o NEW.msh';
const MESH_IT = 'Name it .geo, or mesh it with "gmsh -2".';
/** How files that are taken for a mesh start. The cure is by default `EXPORT`. */
const LOOKALIKES: [sign: RegExp, what: string, cure?: string][] = [
  [/^\s*$/, 'it is empty'],
  [/^\s*\$NOD\b/, 'it is in the old MSH version 1', CONVERT],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer', 'Fetch the mesh with "git lfs pull".'],
  [/^(.\x8b|PK[^ -~]{2})/, 'it is compressed', 'Unpack it first.'],
  [/^\s*\(\d+ /, 'it looks like a Fluent mesh'],
  [/^\s*</, 'it looks like a web page or XML'],
  [/^\s*View\s*"/, 'it is a Gmsh view'],
  [/\b(Point|Disk|Rectangle|SetFactory)\s*\(/, 'it looks like a Gmsh geometry', MESH_IT],
];

/** Reads the sections that make up the mesh, and passes over the others. A `plain` reading takes no kernels. */
export function readSections(file: Uint8Array, plain: boolean = false): RawMesh {
  const bytes = narrowBytes(file);
  const scanner = new Scanner(bytes);
  const raw = new RawMesh(scanner);
  const bulk = plain ? undefined : BulkReader.create(bytes, scanner, raw);
  try {
    return readAll(bytes, scanner, raw, bulk);
  } finally {
    bulk?.close();
  }
}

function readAll(bytes: Uint8Array, scanner: Scanner, raw: RawMesh, bulk?: BulkReader): RawMesh {
  const seen = new Set<string>();
  let version: Version | undefined;
  while (scanner.seekMarker()) {
    const name = scanner.line().slice(1);
    if (version === undefined && !/^(MeshFormat|Comments?)$/.test(name)) break;
    if (!/^(?!End)\w{1,80}$/.test(name)) continue;
    scanner.section = name;
    if (name === 'MeshFormat') version = readFormat(scanner);
    else if (version === undefined || !readSection(scanner, raw, version, bulk)) {
      skipSection(scanner);
      continue;
    }
    scanner.skipSpace();
    if (!scanner.accept(`$End${name}`)) throw scanner.unexpected(`$End${name} after the entries announced`);
    seen.add(name.replace('Parametric', ''));
  }
  if (version === undefined) throw foreignFileError(bytes);
  const missing = ['Nodes', 'Elements'].find((name) => !seen.has(name));
  if (missing === undefined) return raw;
  throw new InputError(`the file has no $${missing} section: it is truncated, or holds no mesh`, {
    cure: `Mesh the geometry first, with "gmsh -2". ${SAVE_AGAIN}`,
  });
}

function readFormat(scanner: Scanner): Version {
  scanner.binary = false;
  const number = scanner.double();
  const version = number >= 2 && number < 3 ? '2' : number === 4 ? '4.0' : number === 4.1 ? '4.1' : undefined;
  if (version === undefined) {
    throw scanner.error(
      `MSH version ${number} is not supported, only 2.2, 4.0 and 4.1`,
      'Save the mesh with "gmsh -2 -format msh41".',
    );
  }
  const fileType = scanner.int();
  const sizeBytes = scanner.int();
  if (fileType === 0) return version;
  if (fileType !== 1) throw scanner.error(`the file type is ${fileType}, neither 0 (text) nor 1 (binary)`);
  if (sizeBytes !== 8 && !(sizeBytes === 4 && version !== '2')) {
    throw scanner.error(`the data size ${sizeBytes} is not supported`);
  }
  scanner.line();
  Object.assign(scanner, { binary: true, littleEndian: true, sizeBytes });
  const one = scanner.int();
  if (one !== 1 && one !== 1 << 24) throw scanner.error('the file says that it is binary, but is not');
  scanner.littleEndian = one === 1;
  return version;
}

/** False for a section that says nothing about the mesh. */
function readSection(scanner: Scanner, raw: RawMesh, version: Version, bulk?: BulkReader): boolean {
  const name = scanner.section;
  const early = version === '4.0';
  if (name === 'PhysicalNames') readNames(scanner, raw);
  else if (version === '2') {
    if (name === 'Nodes' || name === 'ParametricNodes') readNodes2(scanner, raw, name !== 'Nodes', bulk);
    else if (name === 'Elements') readElements2(scanner, raw, bulk);
    else return false;
  } else if (name === 'Entities' || name === 'PartitionedEntities') {
    readEntities(scanner, raw, early, name !== 'Entities');
  } else if (name === 'Nodes') readNodes4(scanner, raw, early, bulk);
  else if (name === 'Elements') readElements4(scanner, raw, early, bulk);
  else return false;
  return true;
}

function readNames(scanner: Scanner, raw: RawMesh): void {
  const count = scanner.checkCount(scanner.textInteger(), 'physical names', 1);
  for (let entry = 0; entry < count; entry++) {
    const first = scanner.textInteger();
    scanner.skipSpace();
    const [, second, name] = /^(?:(-?\d+)\s*)?(.*)$/s.exec(scanner.line()) as (string | undefined)[];
    const unquoted = (name ?? '').replace(/^["“'](.*)["”']$/s, '$1');
    // MSH 2.0 gives no dimension.
    const dimensions = second === undefined ? [1, 2] : [first];
    for (const dimension of dimensions) {
      raw.groupsOf(dimension)?.names.set(Math.abs(Number(second ?? first)), unquoted);
    }
  }
}

function skipSection(scanner: Scanner): void {
  const end = `$End${scanner.section}`;
  for (; scanner.seekMarker(); scanner.at++) if (scanner.accept(end)) return;
  throw scanner.truncated();
}

/** Says what a file with no MSH header seems to be. */
function foreignFileError(bytes: Uint8Array): InputError {
  const head = String.fromCharCode(...bytes.subarray(0, 2000));
  const [, what = 'it does not start with $MeshFormat', cure = EXPORT] =
    LOOKALIKES.find(([sign]) => sign.test(head)) ?? [];
  return new InputError(`this is not a Gmsh mesh that can be read: ${what}`, { cure });
}
