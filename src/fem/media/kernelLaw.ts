import { ConvergenceError } from '../../common/errors.js';
import { MU0 } from '../../common/physics.js';
import { BATCH, CellRecord, Law, Motion, Sums, Vector, Work } from '../../kernels/layout.js';
import type { Address } from '../../kernels/workspace.js';
import { CELL_PARAMETERS, fastShare, type PerParameter, slowShare } from '../../rohm/cell.js';
import type { Chain } from '../../rohm/chain.js';
import type { Embedding } from '../../rohm/embeddedLaw.js';
import { type Tangent, UNSOLVED_LAW } from '../../rohm/pointLaw.js';
import { type Scaling, scalingSegments } from '../../rohm/scaling.js';
import type { ElementLaw, Evaluation, Integrals, MediumElements } from './elementLaw.js';

const PARAMETER_OFFSETS: PerParameter<CellRecord> = {
  alpha: CellRecord.ALPHA,
  kappa: CellRecord.KAPPA,
  chi: CellRecord.CHI,
  tauEddy: CellRecord.TAU_EDDY,
  tauCoupling: CellRecord.TAU_COUPLING,
};

// In units of the field error allowed: the longest steps of β and of h that are taken to first order. Only a kink
// within such a step leaves an error, of a small part of it.
const FINE_BETA = 10;
const ROUGH_BETA = 2000;
const LINEAR_REACH = 20;
/** The round-off of a history in singles adds up over the steps that a cell remembers, at worst to this many. */
const MOST_GATHERED_NOISE = 10;
/** No field comes near it, and no scaling takes it past what a single holds. */
const LARGEST_SINGLE = 1e20;

/** A chain or a block with the implicit rule, evaluated by the kernels on all threads. */
export class KernelLaw implements ElementLaw {
  /** h_rev of each cell (x, y). */
  readonly history: ElementLaw['history'];
  readonly lanes: ElementLaw['lanes'] = 2;
  private readonly record: Float64Array;
  private readonly cells: Float64Array;
  /** For each part of the work. */
  private readonly scratch: Float64Array[];
  private readonly sums: Float64Array[];
  private dt: number = NaN;
  /** The least share of its pull by which a cell moves in that step. */
  private slowest: number = 1;
  /** What `cells` was written for. */
  private written: { dt: number; inSingles: boolean } = { dt: NaN, inSingles: false };

  constructor(
    readonly elements: MediumElements,
    private readonly chain: Chain,
    private readonly tangent: Tangent = 'exact',
    private readonly embedding: Embedding = { demagnetization: 0, fillFactor: 1 },
  ) {
    const { workspace } = elements.space;
    const count = chain.cells.length;
    const place = (scaling: Scaling): Address => {
      const segments = scalingSegments(scaling);
      const copy = workspace.doubles(segments.length);
      copy.set(segments);
      return copy.byteOffset;
    };
    this.history = elements.convertibleRecords(count * Vector.SIZE);
    this.cells = workspace.doubles((count * CellRecord.SIZE) / 8);
    const scratchSize = BATCH * (Work.SIZE + count * Motion.SIZE) + count * Vector.SIZE;
    this.scratch = Array.from({ length: workspace.parts }, () => workspace.doubles(scratchSize / 8));
    this.sums = Array.from({ length: workspace.parts }, () => workspace.doubles(Sums.SIZE / 8));
    const fields: Record<Exclude<Law, Law.SIZE>, number> = {
      [Law.CELLS]: this.cells.byteOffset,
      [Law.CELLS_END]: this.cells.byteOffset + this.cells.byteLength,
      [Law.F_KAPPA]: place(chain.fKappa),
      [Law.F_CHI]: place(chain.fChi),
      [Law.SHAPES]: elements.shapes.address,
      [Law.TRIALS]: elements.trials.address,
      [Law.SLOPES]: elements.slopes.address,
      [Law.SOURCES]: elements.sources?.address ?? 0,
      [Law.FILL]: embedding.fillFactor,
      [Law.DEMAGNETIZATION]: embedding.demagnetization,
      [Law.SCALING_WEIGHT]: chain.scalingWeight,
      [Law.EXACT]: Number(tangent === 'exact'),
      [Law.F_TAU]: (chain.fTau ?? chain.powerLaw) ? place(chain.fTau ?? { type: 'constant' }) : 0,
      [Law.INVERSE_N]: chain.powerLaw ? 1 / chain.powerLaw.n : 0,
      [Law.PER_SECOND]: 0,
      [Law.CREEP_UNIT]: Infinity,
      [Law.HISTORY]: this.history.address,
      [Law.IN_SINGLES]: 0,
    };
    this.record = workspace.doubles(Law.SIZE / 8);
    for (const [offset, value] of Object.entries(fields)) this.record[Number(offset) / 8] = value;
  }

  hRevAt(cell: number): number {
    return 2 * cell;
  }

  setTimeStep(dt: number): void {
    this.dt = dt;
    this.slowest = this.chain.cells.reduce((least, cell) => Math.min(least, slowShare(cell, dt)), 1);
    this.record[Law.PER_SECOND / 8] = 1 / dt;
    this.record[Law.CREEP_UNIT / 8] = dt * (this.chain.powerLaw?.rate ?? Infinity);
  }

  evaluate({ phi, uniform, accuracy, rank, startsRough = false, singleNoise = Infinity }: Evaluation): void {
    const { workspace, accumulators } = this.elements.space;
    const isPlain = this.record[Law.F_TAU / 8] === 0 && this.tangent === 'exact';
    this.prepare(isPlain && singleNoise <= MOST_GATHERED_NOISE * accuracy * this.slowest);
    const firstFine = Number(startsRough);
    const unsolved = workspace.run('evaluateLaw', (part) => [
      ...this.share(part),
      phi.byteOffset,
      ...uniform,
      (rank < firstFine ? ROUGH_BETA : FINE_BETA) * accuracy,
      Number(rank === 0),
      // Only a fine evaluation with the true derivative can be extrapolated.
      rank > firstFine && this.tangent === 'exact' ? LINEAR_REACH * accuracy : 0,
      accumulators[part].byteOffset,
    ]);
    if (unsolved > 0) throw new ConvergenceError(UNSOLVED_LAW);
  }

  measure(sum: Integrals): void {
    this.finish(sum, 0, 0, 1);
  }

  accept(sum: Integrals, reach: number = 1): void {
    this.finish(sum, this.history.address, this.elements.totals.address, reach);
  }

  /** Brings the records and the cells to one precision. */
  private prepare(inSingles: boolean): void {
    const { dt, cells, written } = this;
    this.history.setPrecision(inSingles);
    this.elements.setPrecision(inSingles);
    if (written.dt === dt && written.inSingles === inSingles) return;
    // It holds the segments of the scalings.
    if (written.inSingles !== inSingles) for (const scratch of this.scratch) scratch.fill(0);
    this.written = { dt, inSingles };
    this.record[Law.IN_SINGLES / 8] = Number(inSingles);
    const numbers = inSingles ? new Float32Array(cells.buffer, cells.byteOffset, 2 * cells.length) : cells;
    const lanes = 16 / numbers.BYTES_PER_ELEMENT;
    this.chain.cells.forEach((cell, k) => {
      const write = (offset: CellRecord, value: number): void => {
        const at = (k * CellRecord.SIZE + offset) / numbers.BYTES_PER_ELEMENT;
        for (let lane = 0; lane < lanes; lane++)
          numbers[at + lane] = inSingles ? Math.min(value, LARGEST_SINGLE) : value;
      };
      for (const name of CELL_PARAMETERS) write(PARAMETER_OFFSETS[name], cell[name]);
      write(CellRecord.SLOW, slowShare(cell, dt));
      write(CellRecord.FAST, fastShare(cell, dt));
      write(
        CellRecord.STEP_OVER_COUPLING,
        Number.isFinite(dt / cell.tauCoupling) ? dt / cell.tauCoupling : 0,
      );
      write(CellRecord.COUPLING_WEIGHT, (cell.alpha * cell.tauCoupling) / dt);
      write(CellRecord.EDDY_LAG, cell.tauEddy / dt);
    });
  }

  private share(part: number): [from: number, to: number, law: Address, scratch: Address] {
    const { space, pairs } = this.elements;
    return [...space.workspace.share(pairs, part), this.record.byteOffset, this.scratch[part].byteOffset];
  }

  private finish(sum: Integrals, target: Address, totals: Address, reach: number): void {
    const scale = this.embedding.fillFactor / MU0;
    this.prepare(this.elements.trials.inSingles);
    this.elements.space.workspace.run('finishLaw', (part) => [
      ...this.share(part),
      target,
      totals,
      reach,
      scale,
      this.sums[part].byteOffset,
    ]);
    const take = (offset: Sums): number =>
      this.sums.reduce((total, lanes) => total + lanes[offset / 8] + lanes[offset / 8 + 1], 0);
    sum.mx += take(Sums.M_X);
    sum.my += take(Sums.M_Y);
    sum.hysteresis += take(Sums.HYSTERESIS) * scale;
    sum.coupling += take(Sums.COUPLING) * scale;
    sum.eddy += take(Sums.EDDY) * scale;
    sum.numerical += (take(Sums.NUMERICAL) * scale) / 2;
    sum.stored += (take(Sums.STORED) * scale) / 2;
    for (const lanes of this.sums) lanes.fill(0);
  }
}
