import type { Reals } from '../common/arrays.js';
import { type Losses, lossesOf, type Vec2 } from '../common/physics.js';
import { Shape, Totals, Trial } from '../kernels/layout.js';
import { triangleArea } from '../mesh/mesh.js';
import type { Discretization } from './discretization.js';
import type { PieceShape } from './findPieces.js';
import type { MediumElements } from './media/elementLaw.js';
import type { ElementSet } from './p1/elementSet.js';
import type { Blend } from './solution.js';

/** One connected piece of a ROHM medium or of a winding: a strand, a block, or a turn. */
export interface Piece extends PieceShape {
  /** The area mean of μ0·m now, T. */
  m: Vec2;
  /** The highest |b| in it since the start, T. */
  peakField: number;
  /** Dissipated since the start, J/m. */
  energy: Losses;
  /** Of a piece of a winding whose material tells its critical current: the highest I/Ic of a strand since the start. */
  criticalShare?: number;
}

/** Adds `weight` times the integral of one number of the elements' records to the entry of their piece. */
function integrate(
  sums: Float64Array,
  { triangles, shapes: { values: shapes } }: ElementSet,
  ofTriangle: Int32Array,
  weight: number,
  values: Reals,
  size: number,
  offset: number,
): void {
  for (let element = 0; element < triangles.length; element++) {
    const pair = element >> 1;
    const area = shapes[((pair * Shape.SIZE + Shape.AREA) >>> 3) + (element & 1)];
    sums[ofTriangle[triangles[element]]] +=
      weight * area * values[((pair * size + offset) >>> 3) + (element & 1)];
  }
}

function raisePeaks(
  peaks: Float64Array,
  { triangles, totals }: MediumElements,
  ofTriangle: Int32Array,
): void {
  for (let element = 0; element < triangles.length; element++) {
    const piece = ofTriangle[triangles[element]];
    peaks[piece] = Math.max(peaks[piece], totals.get(element, Totals.PEAK_FIELD));
  }
}

const TOTALS = [
  ['hysteresis', Totals.HYSTERESIS],
  ['coupling', Totals.COUPLING],
  ['eddy', Totals.EDDY],
] as const;

/** In the order of their first triangles. */
export function sumPieces(discretization: Discretization, { parts, since }: Blend): Piece[] {
  const { section, media, laws, cables } = discretization;
  const { mesh } = section;
  const { count, ofTriangle, shapes } = discretization.pieces();
  const [mx, my, peaks, ...energies] = Array.from(
    { length: 3 + TOTALS.length },
    () => new Float64Array(count),
  );
  laws.forEach(({ elements }, medium) => {
    if (!media[medium].strands) return;
    for (const { weight, trials } of parts) {
      const values = trials?.get(medium) ?? elements.trials.values;
      integrate(mx, elements, ofTriangle, weight, values, Trial.SIZE, Trial.M_X);
      integrate(my, elements, ofTriangle, weight, values, Trial.SIZE, Trial.M_Y);
    }
    raisePeaks(peaks, elements, ofTriangle);
    const earlier = since?.totals.get(medium);
    TOTALS.forEach(([mechanism, offset], index) => {
      const spent = earlier ? (since?.spent[mechanism] ?? 0) : 1;
      integrate(energies[index], elements, ofTriangle, spent, elements.totals.values, Totals.SIZE, offset);
      if (earlier) integrate(energies[index], elements, ofTriangle, 1 - spent, earlier, Totals.SIZE, offset);
    });
  });
  const sums = shapes.map((_, piece) => ({
    mx: mx[piece],
    my: my[piece],
    energy: lossesOf([...energies.map((energy) => energy[piece]), ...(cables ? [0] : [])]),
  }));
  // A cable's strands share its loss and its moment by their areas.
  cables?.members.forEach(({ triangles, area }, cable) => {
    const [now, earlier = now] = [cables.totals[cable], since?.cables?.[cable]];
    const energy = earlier + (since?.spent.interstrand ?? 0) * (now - earlier);
    const moments = parts.map(({ weight, solution }) =>
      cables.momentOf(cable, solution.phi).map((m) => weight * m),
    );
    const [mx, my] = [0, 1].map((axis) => moments.reduce((total, moment) => total + moment[axis], 0));
    for (const triangle of triangles) {
      const [sum, share] = [sums[ofTriangle[triangle]], triangleArea(mesh, triangle) / area];
      sum.mx += share * mx;
      sum.my += share * my;
      sum.energy.interstrand = (sum.energy.interstrand ?? 0) + share * energy;
    }
  });
  return shapes.map((shape, piece) => ({
    ...shape,
    m: [sums[piece].mx / shape.area, sums[piece].my / shape.area],
    peakField: peaks[piece],
    energy: sums[piece].energy,
  }));
}
