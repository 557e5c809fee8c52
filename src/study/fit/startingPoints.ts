import type { Misfit } from './misfit.js';
import { encode, type Layout, type Parameters, type Structure } from './parameters.js';
import type { Scales } from './scales.js';
import { type Estimate, estimateAt, totalCost } from './search.js';
import { chooseLayout, firstSketch, scanSketch, type Sketch, sketchedChain } from './sketch.js';

/** The kind of chain that is sought. */
export interface Shape extends Pick<Structure, 'cells' | 'dynamic' | 'scalings'> {
  /** A chain of as many cells to start from, besides the fit's own sketches. */
  start?: Parameters;
}

/** Shorter chains have so many first starts that they need no others. */
const LONG_CHAIN = 6;

/** The sketch that the scales suggest, and the best that a scan around it finds. */
export function firstStarts(shape: Shape, scales: Scales, misfits: readonly Misfit[]): Estimate[] {
  const { cells, dynamic, scalings, start } = shape;
  // Cells with κ = 0 make the steps in the low-field response: one for each of the matrix's currents, and a spare.
  const reversibleCounts = !dynamic || cells < 3 ? [1] : cells < LONG_CHAIN ? [1, 2] : cells < 12 ? [2] : [3];
  return reversibleCounts.flatMap((reversibleCells) => {
    const layout = chooseLayout(scales, { cells, reversibleCells, dynamic, scalings });
    const scanned = scannedSketch(layout, scales, misfits);
    const from = (sketch: Sketch, x?: Float64Array): Estimate =>
      estimateAt(layout, scales, sketchedChain(layout, scales, sketch), x);
    return [
      from(scanned),
      start ? from(scanned, encode(layout, start)) : from(firstSketch(scales)),
      // A lone cell with κ = 0 may have to carry the coupling currents.
      ...(dynamic && reversibleCells === 1 ? [from({ ...scanned, outerMatrix: false })] : []),
    ];
  });
}

/**
 * A scan finds the τe of the cells that move first. Where the others have a longer one, the spare cell with κ = 0
 * takes on their eddy loss, and the search is stuck. These starts have no spare, and the longest τe that the runs show.
 */
export function otherStarts(shape: Shape, scales: Scales, misfits: readonly Misfit[]): Estimate[] {
  const { cells, dynamic, scalings } = shape;
  if (!dynamic || cells < LONG_CHAIN) return [];
  const layout = chooseLayout(scales, { cells, reversibleCells: 2, dynamic, scalings });
  return [{ ...scannedSketch(layout, scales, misfits), tauEddy: scales.tauEddy }, firstSketch(scales)].map(
    (sketch) => estimateAt(layout, scales, sketchedChain(layout, scales, sketch)),
  );
}

function scannedSketch(layout: Layout, scales: Scales, misfits: readonly Misfit[]): Sketch {
  return scanSketch(firstSketch(scales), layout, scales, (sketch) =>
    totalCost(misfits, layout, sketchedChain(layout, scales, sketch)),
  );
}
