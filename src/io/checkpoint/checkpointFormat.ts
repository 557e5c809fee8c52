import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { inFile, InputError } from '../../common/errors.js';
import type { SavedTransient } from '../../engine/transient.js';
import { writeFileAtomically } from '../atomicFile.js';
import { type Fingerprint, FINGERPRINT_PARTS, OPTIONAL_PARTS } from './fingerprint.js';

/** How much of a growing file belongs to a checkpoint. */
export interface FileMark {
  bytes: number;
  /** CRC-32 of those bytes. */
  checksum: number;
}

/** A saved transient, and what ties it to its folder. */
export interface Checkpoint extends SavedTransient {
  /** Wall time up to here, s. */
  seconds: number;
  fingerprint: Fingerprint;
  /** By file name. */
  files: Record<string, FileMark>;
}

// A checkpoint is, with all numbers little-endian:
//   "ROHMCKPT", the format version (u32), the length of the header (u32),
//   the header: JSON of the checkpoint, with the length of each array in its place, negative for one of singles,
//   the arrays (f64 or f32) in the header's order, and the CRC-32 of all that (u32).
const MAGIC = 'ROHMCKPT';
const FORMAT_VERSION = 3;
const PREAMBLE_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MOST_HEADER_BYTES = 16 * 1024 ** 2;
/** One read, write or checksum call takes less than 2 GB. */
const CHUNK_BYTES = 64 * 1024 ** 2;

type Lengths = Record<string, number>;
const STATES = ['solver', 'tally', 'integrator', 'prehistory'] as const;
type StateName = (typeof STATES)[number];
type Header = Omit<Checkpoint, StateName> & Record<StateName, Lengths>;

const eachState = <T>(of: (name: StateName) => T): Record<StateName, T> =>
  Object.fromEntries(STATES.map((name) => [name, of(name)])) as Record<StateName, T>;

/** The bytes of a checkpoint, as views of its arrays: a large state is never copied. */
export function* encodeCheckpoint(checkpoint: Checkpoint): Generator<Uint8Array> {
  const lengths = eachState((name) =>
    mapValues(checkpoint[name], (array) => (array instanceof Float32Array ? -array.length : array.length)),
  );
  const header = Buffer.from(JSON.stringify({ ...checkpoint, ...lengths }));
  const preamble = Buffer.alloc(PREAMBLE_BYTES, MAGIC);
  preamble.writeUInt32LE(FORMAT_VERSION, 8);
  preamble.writeUInt32LE(header.length, 12);
  let checksum = 0;
  for (const chunk of [
    preamble,
    header,
    ...STATES.flatMap((name) => Object.values(checkpoint[name])),
  ].flatMap(chunksOf)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  const trailer = Buffer.alloc(CHECKSUM_BYTES);
  trailer.writeUInt32LE(checksum);
  yield trailer;
}

/** Reads a checkpoint of `size` bytes. Each call of `fill` fills its argument with the next of them. */
export function decodeCheckpoint(size: number, fill: (into: Uint8Array) => void): Checkpoint {
  let checksum = 0;
  const read = <T extends ArrayBufferView>(into: T): T => {
    for (const chunk of chunksOf(into)) {
      fill(chunk);
      checksum = crc32(chunk, checksum);
    }
    return into;
  };
  let remaining = size - PREAMBLE_BYTES - CHECKSUM_BYTES;
  if (remaining < 0) throw damaged('it is cut short');
  const preamble = read(Buffer.alloc(PREAMBLE_BYTES));
  if (preamble.toString('latin1', 0, 8) !== MAGIC) throw damaged('it does not begin as a checkpoint does');
  const version = preamble.readUInt32LE(8);
  if (version < 1 || version > FORMAT_VERSION) {
    throw new InputError(
      `has format version ${version}, and this rohm-fem reads only up to version ${FORMAT_VERSION}`,
      {
        cure: 'Use the version of rohm-fem that wrote it, or a newer one.',
      },
    );
  }
  const headerBytes = preamble.readUInt32LE(12);
  if (headerBytes > Math.min(remaining, MOST_HEADER_BYTES)) throw damaged('it is cut short');
  remaining -= headerBytes;
  const header = parseHeader(read(Buffer.alloc(headerBytes)).toString(), version);
  const bytes = lengthsOf(header).reduce((sum, length) => sum + (length < 0 ? -4 : 8) * length, 0);
  if (bytes !== remaining) throw damaged(bytes > remaining ? 'it is cut short' : 'it is too long');
  const states = eachState((name) =>
    mapValues(header[name], (length) =>
      read(length < 0 ? new Float32Array(-length) : new Float64Array(length)),
    ),
  );
  const computed = checksum;
  if (read(Buffer.alloc(CHECKSUM_BYTES)).readUInt32LE() !== computed) throw damaged('its checksum is wrong');
  // Version 1 knew only backward Euler, which makes one solve a row and is never ahead of it.
  if (version === 1) states.integrator = { progress: Float64Array.of(header.row, -Infinity) };
  return { ...header, ...states };
}

const lengthsOf = (header: Header): number[] => STATES.flatMap((name) => Object.values(header[name]));

function parseHeader(json: string, version: number): Header {
  const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
  try {
    const header = {
      ...(version === 1 && { integrator: {}, prehistory: {} }),
      ...JSON.parse(json),
    } as Header;
    const { row, fingerprint, files } = header;
    const marks = Object.values(files).flatMap(({ bytes, checksum }) => [bytes, checksum]);
    const hashes = Object.keys(FINGERPRINT_PARTS).map(
      (part) =>
        Reflect.get(
          { ...Object.fromEntries(OPTIONAL_PARTS.map((name) => [name, ''])), ...fingerprint },
          part,
        ) as unknown,
    );
    if (
      [row, fingerprint.steps - row, ...marks].every(isCount) &&
      lengthsOf(header).every(Number.isSafeInteger) &&
      hashes.concat(header.notes).every((text) => typeof text === 'string') &&
      Array.isArray(header.notes) &&
      Object.keys(files).every((name) => /^[\w-]+\.csv$/.test(name)) &&
      Number.isFinite(header.seconds)
    ) {
      return header;
    }
  } catch {
    // Not JSON, or a part is missing.
  }
  throw damaged('its header cannot be read');
}

function damaged(how: string): InputError {
  return new InputError(`is damaged: ${how}`, {
    cure: 'Delete it. Then --resume, or --overwrite, runs that case again from its start.',
  });
}

function chunksOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  const chunks: Uint8Array[] = [];
  for (let at = 0; at < byteLength; at += CHUNK_BYTES) {
    chunks.push(new Uint8Array(buffer, byteOffset + at, Math.min(CHUNK_BYTES, byteLength - at)));
  }
  return chunks;
}

function mapValues<A, B>(record: Record<string, A>, map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

/** `durable` waits for the disk, so that the checkpoint outlives a power cut. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint, durable: boolean): void {
  writeFileAtomically(path, encodeCheckpoint(checkpoint), { durable });
}

export function readCheckpoint(path: string): Checkpoint {
  const descriptor = openSync(path, 'r');
  const fill = (into: Uint8Array): void => {
    for (let at = 0; at < into.length;) {
      const bytes = readSync(descriptor, into, at, into.length - at, null);
      if (bytes === 0) throw new InputError('was cut short while it was read');
      at += bytes;
    }
  };
  try {
    return inFile(path, () => decodeCheckpoint(fstatSync(descriptor).size, fill));
  } finally {
    closeSync(descriptor);
  }
}
