import type { FieldOutput } from '../../io/case/case.js';
import { FieldSeries } from '../../io/fields/fieldFolder.js';
import { fieldArrays, regionTags } from '../../io/fields/fieldFrame.js';
import type { Recorder } from '../run/recorder.js';
import { type FieldRecording, nearestRow } from './fieldRecording.js';

/** Writes DIR/fields at the chosen times. */
export function fieldFileRecorder(
  { directory, solver, times }: FieldRecording,
  output: FieldOutput,
): Recorder {
  const { mesh } = solver.model;
  const tags = regionTags(mesh);
  const rows = new Set(output.times.map((t) => nearestRow(times, t)));
  let series: FieldSeries[] | undefined;
  return {
    record({ t }, row): void {
      series ??= [...new Set(output.formats)].map(
        (format) => new FieldSeries(directory, format === 'vtu' ? 'vtu' : 'gmsh', times, row),
      );
      if (!rows.has(row) && !(output.every && row % output.every === 0)) return;
      const arrays = fieldArrays(solver.potential(), {
        ...solver.elementFields(),
        ...solver.elementLosses(),
      });
      for (const files of series) files.add(row, { mesh, regionTags: tags, t, arrays });
    },
    finish(): void {},
  };
}
