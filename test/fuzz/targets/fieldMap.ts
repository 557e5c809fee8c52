import { packReaction } from '../../../src/io/fields/fieldMap.js';
import { deflateToText, inflateText, parseFieldMap } from '../../../src/io/fields/fieldMapFile.js';

export function sampleLines(values: number[]) {
  const field = { x: Float32Array.from(values), y: Float32Array.from(values).reverse() };
  const header = {
    formatVersion: 1,
    raster: { left: -1e-3, top: 1e-3, pixel: 1e-3, columns: values.length / 2, rows: 2 },
    pixels: deflateToText(Uint8Array.from(values, (_, at) => at % 3)),
    outlines: [{ strand: 1, loops: [[8, 8, 30, 0, -15, 20]] }],
  };
  const reaction = deflateToText(packReaction(field, 1));
  const frame = { row: 1, t: 0.5, applied: [0, 1], peakField: 2, peakReaction: 1, reaction };
  return [header, frame].map((line) => `${JSON.stringify(line)}\n`).join('');
}

export default {
  seeds: () =>
    [
      [0, 1, -1, 0.5],
      [0.1, 0.2, 0.3, 0, 0, 0],
    ].map((values) => Buffer.from(sampleLines(values))),
  run(bytes: Uint8Array) {
    const { raster, frames } = parseFieldMap(Buffer.from(bytes).toString());
    for (const { reaction } of frames) {
      if (inflateText(reaction).length !== 4 * raster.columns * raster.rows) throw new Error('wrong size');
    }
  },
};
