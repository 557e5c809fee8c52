import type { Reals } from '../common/arrays.js';
import { type Losses, lossesOf, type Vec2 } from '../common/physics.js';
import { Totals, Trial } from '../kernels/layout.js';
import { triangleArea } from '../mesh/mesh.js';
import type { Discretization } from './discretization.js';
import type { PieceShape } from './findPieces.js';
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

const TOTALS = [
  ['hysteresis', Totals.HYSTERESIS],
  ['coupling', Totals.COUPLING],
  ['eddy', Totals.EDDY],
] as const;

/** For each piece: ∫ μ0·m (x, y), the peak field, and the `TOTALS`. */
function sumElements(
  { media, laws, space, pieces }: Discretization,
  { parts, since }: Blend,
): Float64Array[] {
  const { workspace } = space;
  const { count, ofTriangle } = pieces();
  const sums = Array.from({ length: 3 + TOTALS.length }, () => workspace.doubles(count));
  const [mx, my, peaks, ...energies] = sums;
  const pieceOf = workspace.place(ofTriangle).byteOffset;
  laws.forEach(({ elements: { count, triangles, shapes, trials, totals } }, medium) => {
    if (!media[medium].strands) return;
    const labels = workspace.reserve(4 * count);
    workspace.inSlices('labelElements', count, workspace.place(triangles).byteOffset, pieceOf, labels);
    const integrate = (
      target: Float64Array,
      weight: number,
      values: Reals,
      size: number,
      offset: number,
    ): void => {
      const records = [values.byteOffset, Number(values instanceof Float32Array), size, offset] as const;
      workspace.inSlices(
        'integrateByLabel',
        count,
        labels,
        shapes.address,
        ...records,
        weight,
        target.byteOffset,
      );
    };
    for (const part of parts) {
      const values = workspace.place(part.trials?.get(medium) ?? trials.values);
      integrate(mx, part.weight, values, Trial.SIZE, Trial.M_X);
      integrate(my, part.weight, values, Trial.SIZE, Trial.M_Y);
    }
    workspace.inSlices(
      'maximizeByLabel',
      count,
      labels,
      totals.address + Totals.PEAK_FIELD,
      Totals.SIZE,
      peaks.byteOffset,
    );
    const earlier = since && workspace.place(since.totals.get(medium) ?? totals.values);
    TOTALS.forEach(([mechanism, offset], index) => {
      const spent = since?.spent[mechanism] ?? 1;
      integrate(energies[index], spent, totals.values, Totals.SIZE, offset);
      if (earlier) integrate(energies[index], 1 - spent, earlier, Totals.SIZE, offset);
    });
  });
  return sums.map((values) => values.slice());
}

/** In the order of their first triangles. */
export function sumPieces(discretization: Discretization, blend: Blend): Piece[] {
  const { section, space, cables } = discretization;
  const [{ mesh }, { parts, since }] = [section, blend];
  const { ofTriangle, shapes } = discretization.pieces();
  const [mx, my, peaks, ...energies] = space.workspace.borrow(() => sumElements(discretization, blend));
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
