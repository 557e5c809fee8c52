import type { Reals } from '../common/arrays.js';
import {
  addLosses,
  type Energy,
  listLosses,
  type Losses,
  lossesOf,
  noLosses,
  totalLoss,
  withTotal,
} from '../common/physics.js';
import type { Piece } from '../fem/pieces.js';
import type { Advance, SavedState } from './model.js';
import { SAME_TIME } from './time/timeGrid.js';
import type { Timetable } from './time/timetable.js';

/** The loss of one whole period of the applied field. */
export interface CycleLoss extends Energy {
  /** s. */
  from: number;
  /** s. */
  to: number;
  /** As `RunLosses.timeStepError`, for this cycle. */
  timeStepError: number | null;
}

export interface RunLosses {
  /** Of all the steps done. */
  energy: Energy;
  /** The estimated relative error of the total that the time steps cause. Null where nothing is lost. */
  timeStepError: number | null;
  /** The same for the mesh. Only of a finite-element run that is complete, and loses something. */
  meshError?: number;
  /** How far the last cycle's loss is estimated to be from the settled one, relative to that. Only from 2 cycles on. */
  settlingError?: number;
  /** Each whole period; none if the field has no period. */
  cycles: CycleLoss[];
}

/** Energies in J/m. */
interface Sums extends Losses {
  /** As the scheme estimates it. */
  error: number;
}

/** Dissipation below this share of the stored energy is the round-off of a field that stands still. */
export const LOSS_ROUND_OFF: number = 1e-18;

const flatten = (sums: Sums): number[] => [...listLosses(sums), sums.error];

/** Adds up the steps of a run: in all, by period, and by piece for the last period. */
export class LossTally {
  peakMagnetization: number = 0;
  private peakStored: number = 0;
  private total: Sums;
  private current: Sums;
  /** How many there are. A saved cycle is its end time, their sums, and its error. */
  private readonly mechanisms: number;
  private cycles: number[] = [];
  /** The energies of each piece, from the start to the end of the last whole period, and to the end of the one before. */
  private piecesAtLastEnd: Float64Array = new Float64Array();
  private piecesAtEndBefore: Float64Array = new Float64Array();

  constructor(
    private readonly timetable: Pick<Timetable, 'grid' | 'origin'>,
    private readonly pieces: () => Piece[],
    private readonly hasInterstrand: boolean = false,
  ) {
    this.total = this.noSums();
    this.current = this.noSums();
    this.mechanisms = listLosses(this.total).length;
  }

  /** Counts the step of `dt` seconds that ended at time `t`. */
  add(t: number, measured: Advance, dt: number): void {
    addLosses(this.total, measured.power, dt);
    addLosses(this.current, measured.power, dt);
    this.total.error += dt * (measured.errorPower ?? 0);
    this.current.error += dt * (measured.errorPower ?? 0);
    this.peakStored = Math.max(this.peakStored, measured.storedEnergy);
    this.peakMagnetization = Math.max(
      this.peakMagnetization,
      Math.sqrt(measured.m[0] ** 2 + measured.m[1] ** 2),
    );
    const { start, period = Infinity } = this.timetable.grid;
    const cycleEnd = start + (this.cycles.length / (this.mechanisms + 2) + 1) * period;
    if (cycleEnd - t <= 2 * SAME_TIME * Math.max(t, -start)) this.endCycle(t);
  }

  /** With the errors that the scheme itself estimates; `Assessment` has the rest. */
  losses(): RunLosses {
    const { grid, origin } = this.timetable;
    const cycles: CycleLoss[] = [];
    for (let at = 0; at < this.cycles.length; at += this.mechanisms + 2) {
      const sums = this.sumsAt(this.cycles, at + 1);
      const from = cycles.at(-1)?.to ?? origin + grid.start;
      cycles.push({
        from,
        to: origin + this.cycles[at],
        ...withTotal(sums),
        timeStepError: this.errorOf(sums),
      });
    }
    return { energy: withTotal(this.total), timeStepError: this.errorOf(this.total), cycles };
  }

  /** In the grid's time, s. */
  cycleEnds(): number[] {
    return this.cycles.filter((_, at) => at % (this.mechanisms + 2) === 0);
  }

  lastCycleOf(piece: number): Energy | undefined {
    if (this.cycles.length === 0) return undefined;
    const energy = this.lossesAt(this.piecesAtLastEnd, this.mechanisms * piece);
    if (this.piecesAtEndBefore.length > 0)
      addLosses(energy, this.lossesAt(this.piecesAtEndBefore, this.mechanisms * piece), -1);
    return withTotal(energy);
  }

  saveState(): SavedState {
    const { total, current, peakStored, peakMagnetization, piecesAtLastEnd, piecesAtEndBefore } = this;
    return {
      sums: Float64Array.of(peakStored, peakMagnetization, ...flatten(total), ...flatten(current)),
      cycles: Float64Array.from(this.cycles),
      piecesAtLastEnd,
      piecesAtEndBefore,
    };
  }

  restoreState({ sums, cycles, piecesAtLastEnd, piecesAtEndBefore }: SavedState): void {
    [this.peakStored, this.peakMagnetization] = sums;
    this.total = this.sumsAt(sums, 2);
    this.current = this.sumsAt(sums, 3 + this.mechanisms);
    this.cycles = Array.from(cycles);
    this.piecesAtLastEnd = Float64Array.from(piecesAtLastEnd);
    this.piecesAtEndBefore = Float64Array.from(piecesAtEndBefore);
  }

  private endCycle(t: number): void {
    this.cycles.push(t, ...flatten(this.current));
    this.current = this.noSums();
    this.piecesAtEndBefore = this.piecesAtLastEnd;
    this.piecesAtLastEnd = Float64Array.from(this.pieces().flatMap(({ energy }) => listLosses(energy)));
  }

  private noSums(): Sums {
    return { ...noLosses(this.hasInterstrand), error: 0 };
  }

  private lossesAt(values: number[] | Reals, at: number): Losses {
    return lossesOf(values.slice(at, at + this.mechanisms));
  }

  private sumsAt(values: number[] | Reals, at: number): Sums {
    return { ...this.lossesAt(values, at), error: values[at + this.mechanisms] };
  }

  private errorOf(sums: Sums): number | null {
    const loss = totalLoss(sums);
    return loss > LOSS_ROUND_OFF * this.peakStored ? sums.error / loss : null;
  }
}
