import assert from 'node:assert/strict';
import { InputError } from '../../../src/common/errors.js';
import { parseQuantity } from '../../../src/io/text/quantity.js';

const DIMENSIONS = ['number', 'length', 'area', 'time', 'frequency', 'field', 'angle', 'power'] as const;
// prettier-ignore
const SEEDS = [
  '1', '750 mT', '1mm', '80 kA/m', '−1,5e-3 µm', '1.0D+03 Hz', '1\u202F000,5 s', '90°', '71 %', '2 [mm^2]', '5 1/s',
  '1.5×10^3 A·m⁻¹', '3 millitesla', "1'000'000.25 W/m",
];

export default {
  seeds: () => SEEDS.map((text) => Buffer.from(text)),
  run(bytes: Uint8Array) {
    const text = Buffer.from(bytes).toString();
    let refusal: InputError | undefined;
    let accepted = false;
    for (const dimension of DIMENSIONS) {
      try {
        const value = parseQuantity(text, dimension);
        assert.ok(Number.isFinite(value));
        // What JavaScript reads as a decimal number must mean the same here.
        if (/^[-+.\de]+$/.test(text) && !Number.isNaN(Number(text))) assert.equal(value, Number(text));
        accepted = true;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal = error;
      }
    }
    if (!accepted) throw refusal;
  },
};
