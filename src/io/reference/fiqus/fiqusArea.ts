import type { FiqusFiles } from './fiqusFiles.js';

/** Filaments, holes and matrix together, m². Undefined where the run did not write them. */
export function fiqusArea(files: FiqusFiles): number | undefined {
  const areaIn = (name: string): number | undefined => files.table(name, 1)?.column(1, 'area')[0];
  const parts = (): number | undefined => {
    const areas = files.names(/^area_matrix_\d+\.txt$/).map(areaIn);
    return areas.length === 0 ? undefined : areas.reduce((sum: number, part) => sum + (part ?? NaN), 0);
  };
  const filaments = areaIn('area_sc_filaments.txt') ?? NaN;
  const matrix = areaIn('area_matrix.txt') ?? parts() ?? NaN;
  const area = filaments + (areaIn('area_filament_holes.txt') ?? 0) + matrix;
  return area > 0 ? area : undefined;
}
