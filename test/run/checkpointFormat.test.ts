import fc from 'fast-check';
import target, { decode, sampleCheckpoint } from '../fuzz/targets/checkpoint.js';
import { expect, it } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { encodeCheckpoint } from '../../src/io/checkpoint/checkpointFormat.js';

const encode = (history: ArrayLike<number>) =>
  Buffer.concat([...encodeCheckpoint(sampleCheckpoint(history))]);

it('reads back every number to the bit', () => {
  fc.assert(
    fc.property(fc.float64Array(), (history) => {
      expect(decode(encode(history))).toEqual(sampleCheckpoint(history));
    }),
    { seed: 1 },
  );
});

it('keeps singles as singles, in half the bytes', () => {
  fc.assert(
    fc.property(fc.float32Array({ minLength: 1 }), (history) => {
      const checkpoint = { ...sampleCheckpoint([]), solver: { history } };
      const bytes = Buffer.concat([...encodeCheckpoint(checkpoint)]);
      expect(decode(bytes)).toEqual(checkpoint);
      // The header has a minus sign more.
      expect(encode(history).length - bytes.length).toBe(4 * history.length - 1);
    }),
    { seed: 2 },
  );
});

it('writes the state from where it lies, shared memory too', () => {
  const history = new Float64Array(new SharedArrayBuffer(80), 16, 4).fill(3);
  const chunks = [...encodeCheckpoint({ ...sampleCheckpoint([]), solver: { history } })];
  expect(chunks.some((chunk) => chunk.buffer === history.buffer)).toBe(true);
  expect([...decode(Buffer.concat(chunks)).solver.history]).toEqual([3, 3, 3, 3]);
});

it('refuses a file with any one byte changed, or cut at any length', () => {
  const bytes = encode([1, 2, 3]);
  for (let at = 0; at < bytes.length; at++) {
    expect(() => decode(bytes.map((byte, k) => (k === at ? byte ^ 4 : byte)))).toThrow(InputError);
    expect(() => decode(bytes.subarray(0, at))).toThrow(InputError);
  }
});

it('refuses a newer version by name', () => {
  const bytes = encode([]);
  bytes.writeUInt32LE(4, 8);
  expect(() => decode(bytes)).toThrow(/format version 4/);
});

it.each([
  ['"history":3', '"history":9e15'],
  ['"history":3', '"history":-1'],
  ['"row":3', '"row":9'],
  ['["a note"]', '"a note"'],
  ['{"bytes":120,"checksum":7}', 'null'],
  ['"series.csv"', '"../other.csv"'],
])('refuses a header with %s as %s, though its checksum is right', (good, bad) => {
  const bytes = Buffer.from(encode([1, 2, 3]).toString('latin1').replace(good, bad), 'latin1');
  expect(() => target.run(bytes)).toThrow(InputError);
});
