import { diameterOf } from '../../common/diameter.js';
import { InputError } from '../../common/errors.js';
import { fieldAt } from '../../fem/appliedField.js';
import type { Sample } from '../../fem/stepper.js';
import { type MapFrame, packReaction, peaks } from '../../io/fields/fieldMap.js';
import { appendMapFrame, deflateToText, readFieldMap, writeFieldMap } from '../../io/fields/fieldMapFile.js';
import type { Recorder } from '../run/recorder.js';
import type { FieldRecording } from './fieldRecording.js';
import { mapRaster } from './mapRaster.js';
import { mapRows } from './mapRows.js';
import { traceOutlines } from './outlines.js';
import { RasterSampler } from './rasterSampler.js';

/** Many strands need more pixels, and get fewer frames for them, so that time and size stay bounded. */
function budget(strands: number): { pixels: number; intervals: number } {
  if (strands <= 4) return { pixels: 10_000, intervals: 24 };
  return strands <= 100 ? { pixels: 30_000, intervals: 24 } : { pixels: 40_000, intervals: 16 };
}

/** Records what the report needs to draw the field and the strands. */
export function fieldMapRecorder({ directory, solver, field, times, period }: FieldRecording): Recorder {
  let state: { sampler: RasterSampler; rows: Set<number> } | undefined;

  const begin = (firstRow: number): NonNullable<typeof state> => {
    const strands = solver.pieces();
    const { pixels, intervals } = budget(strands.length);
    const largest = strands.reduce((area, strand) => Math.max(area, strand.area), 0);
    const raster = mapRaster(solver.model, diameterOf(solver.copies * largest), pixels);
    const sampler = new RasterSampler(solver, raster);
    writeFieldMap(directory, {
      raster,
      pixels: deflateToText(sampler.pixels),
      outlines: traceOutlines(solver, strands, raster),
      frames: firstRow > 0 ? earlierFrames(directory, firstRow) : [],
    });
    return { sampler, rows: mapRows(times, (row) => fieldAt(field, times[row]), period, intervals) };
  };

  return {
    record({ t, applied }: Sample, row: number): void {
      state ??= begin(row);
      if (!state.rows.has(row)) return;
      const sampled = state.sampler.reaction(applied);
      const { peakField, peakReaction } = peaks(sampled, applied);
      const reaction = deflateToText(packReaction(sampled, peakReaction));
      appendMapFrame(directory, { row, t, applied, peakField, peakReaction, reaction });
    },
    finish(): void {},
  };
}

function earlierFrames(directory: string, firstRow: number): MapFrame[] {
  try {
    return readFieldMap(directory)?.frames.filter(({ row }) => row < firstRow) ?? [];
  } catch (error) {
    // A damaged picture is no reason to refuse to resume a run.
    if (error instanceof InputError) return [];
    throw error;
  }
}
