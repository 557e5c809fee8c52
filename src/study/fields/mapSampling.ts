import { diameterOf, type Vec2 } from '../../common/physics.js';
import { fieldAt } from '../../engine/time/appliedField.js';
import type { Sample } from '../../engine/transient.js';
import { type MapFrame, type MapGeometry, packReaction, peaks } from '../../io/fields/fieldMap.js';
import { type FieldRecording, mapRows } from './fieldRecording.js';
import { type Box, boxOfBodies, boxOfMesh, mapRaster, sideOf } from './mapRaster.js';
import { outlineOn, traceBodies } from './outlines.js';
import { RasterSampler } from './rasterSampler.js';

/** The parts of a run's field map, with their bytes not yet deflated: Node and browsers do that in their own ways. */
export interface MapSampling {
  geometry: Omit<MapGeometry, 'pixels'> & { pixels: Uint8Array };
  /** Undefined for a row that the map does not show. The solver must hold the state of `row`. */
  frameAt(sample: Sample, row: number): (Omit<MapFrame, 'reaction'> & { reaction: Uint8Array }) | undefined;
  /** The map of a whole magnet whose iron reaches well past its coil. */
  overview?: MapSampling;
}

const FINEST = { pixels: 40_000, intervals: 16 };
/** Iron that reaches further than this many times the size of the coil gets a map of its own. */
const FAR_IRON = 1.3;
/** As a share of what is shown. */
const MARGIN = 0.1;

/** Many strands need more pixels, and get fewer frames for them, so that time and size stay bounded. */
function budget(strands: number): { pixels: number; intervals: number } {
  if (strands <= 4) return { pixels: 10_000, intervals: 24 };
  return strands <= 100 ? { pixels: 30_000, intervals: 24 } : FINEST;
}

export function mapSampling({
  view,
  field,
  currents = [],
  times,
  period,
}: Omit<FieldRecording, 'directory'>): MapSampling {
  const { discretization, section } = view;
  const isMagnet = currents.length > 0 || discretization.reportedCopies > 1;
  const mirrors = isMagnet ? discretization.conditions.mirrors : [];
  const strands = discretization.pieces().shapes;
  const { pixels, intervals } = isMagnet ? FINEST : budget(strands.length);
  const largest = strands.reduce((area, strand) => Math.max(area, strand.area), 0);
  const pieceSize = diameterOf(isMagnet ? largest / 4 : view.copies * largest);
  const driveAt = (row: number): Vec2 =>
    currents.length > 0
      ? [Math.hypot(...currents.flatMap((current) => fieldAt(current, times[row]))), 0]
      : fieldAt(field, times[row]);
  const rows = mapRows(times, driveAt, period, intervals);
  const bodies = traceBodies(discretization, mirrors);
  const whole = boxOfMesh(section.mesh, mirrors);

  const over = (subject: Box, margin: number = MARGIN): MapSampling => {
    const raster = mapRaster(subject, whole, pieceSize, pixels, margin);
    const sampler = new RasterSampler(view, raster, mirrors);
    return {
      geometry: { raster, pixels: sampler.pixels, outlines: bodies.map((body) => outlineOn(raster, body)) },
      frameAt({ t, applied }, row) {
        if (!rows.has(row)) return undefined;
        const sampled = sampler.reaction(applied);
        const { peakField, peakReaction } = peaks(sampled, applied);
        return { row, t, applied, peakField, peakReaction, reaction: packReaction(sampled, peakReaction) };
      },
    };
  };
  const everything = boxOfBodies(bodies) ?? whole;
  const conductors = boxOfBodies(bodies.filter(({ strand }) => strand !== null)) ?? everything;
  if (!isMagnet) return over(conductors);
  const isFar = sideOf(everything) > FAR_IRON * sideOf(conductors);
  return isFar ? { ...over(conductors), overview: over(everything, MARGIN / 3) } : over(everything);
}
