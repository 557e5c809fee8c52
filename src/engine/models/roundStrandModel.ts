import type { Reals } from '../../common/arrays.js';
import { ConvergenceError } from '../../common/errors.js';
import {
  addLosses,
  blendVectors,
  type Losses,
  MECHANISMS,
  noLosses,
  type Vec2,
} from '../../common/physics.js';
import type { Piece } from '../../fem/pieces.js';
import type { Amplitudes } from '../../fem/pattern.js';
import type { LawParameters } from '../../rohm/chainLaw.js';
import type { Embedding } from '../../rohm/embeddedLaw.js';
import { RoundStrand, roundStrandReaction } from '../../rohm/roundStrand.js';
import type { Measurement, Model, Moment, SavedState, Stage, StageFailure } from '../model.js';

/** An accepted state, but for the history. */
interface StrandState {
  amplitudes: Vec2;
  m: Vec2;
  storedEnergy: number;
  peakField: number;
  energy: Losses;
}

/** The round strand in open space, at the origin. Its one source is the uniform field. */
export class RoundStrandModel implements Model {
  readonly rohmArea: number;
  readonly counts: Model['counts'] = {
    unknowns: 2,
    rohmElements: 1,
    threads: 1,
    newtonIterations: 0,
    krylovIterations: 0,
    factorizations: 0,
    cuts: 0,
  };
  readonly seconds: Model['seconds'] = {};
  readonly warnings: readonly string[] = [];
  readonly histories: readonly Float64Array[];
  private readonly strand: RoundStrand;
  private stage: Stage = { t: 0, dt: Infinity, amplitudes: [0, 0] };
  private now: StrandState = {
    amplitudes: [0, 0],
    m: [0, 0],
    storedEnergy: 0,
    peakField: 0,
    energy: noLosses(),
  };
  private before: StrandState = this.now;
  private marked: StrandState = this.now;
  private readonly markedHistory: Float64Array;
  private moment?: Moment;

  /** With an `embedding`, it stands in for a strand that is not in open space. */
  constructor(
    chain: LawParameters,
    private readonly radius: number,
    embedding?: Embedding,
  ) {
    this.strand = new RoundStrand(chain, embedding);
    this.rohmArea = Math.PI * radius * radius;
    this.histories = [this.strand.state];
    this.markedHistory = this.strand.state.slice();
  }

  get amplitudes(): Vec2 {
    return this.now.amplitudes;
  }

  solveStage(stage: Stage): StageFailure | undefined {
    this.stage = stage;
    try {
      this.strand.solve(stage.amplitudes[0], stage.amplitudes[1], stage.dt);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      this.counts.cuts++;
      return error.message;
    }
    if (stage.dt < Infinity) this.counts.newtonIterations += this.strand.law.iterations;
    return undefined;
  }

  measure(): Measurement {
    const { strand, rohmArea: area } = this;
    strand.measure();
    const { hysteresis, coupling, eddy, numerical, stored } = strand.balance;
    return {
      m: [strand.response.mx, strand.response.my],
      power: { hysteresis: area * hysteresis, coupling: area * coupling, eddy: area * eddy },
      numericalPower: area * numerical,
      storedEnergy: area * stored,
    };
  }

  accept(): Measurement {
    const measured = this.measure();
    const { m, storedEnergy } = measured;
    const {
      dt,
      amplitudes: [x, y],
      reach = 1,
    } = this.stage;
    this.strand.accept(reach);
    this.before = this.now;
    const energy = { ...this.before.energy };
    if (dt < Infinity) addLosses(energy, measured.power, reach * dt);
    const peakField = Math.max(this.before.peakField, innerField([x, y], m));
    this.now = { amplitudes: [x, y], m, storedEnergy, peakField, energy };
    return measured;
  }

  restart(): Measurement {
    const { amplitudes, m, storedEnergy } = this.now;
    this.now = { ...this.now, energy: noLosses(), peakField: innerField(amplitudes, m) };
    this.show();
    return { m, power: noLosses(), numericalPower: 0, storedEnergy };
  }

  mark(): void {
    this.show();
    this.marked = this.now;
    this.markedHistory.set(this.strand.state);
  }

  rewind(): void {
    this.now = this.marked;
    this.strand.state.set(this.markedHistory);
  }

  show(moment?: Moment): void {
    this.moment = moment;
  }

  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    const [x, y] = (this.moment ?? this.now).amplitudes;
    return points.map((point) => {
      const reaction = roundStrandReaction(this.shownMagnetization(), this.radius, point);
      return [x + reaction[0], y + reaction[1]];
    });
  }

  pieces(): Piece[] {
    const { rohmArea: area, now, marked, moment } = this;
    const energy = { ...now.energy };
    if (moment)
      for (const part of MECHANISMS)
        energy[part] -= (1 - moment.spent[part]) * (now.energy[part] - marked.energy[part]);
    const m = this.shownMagnetization();
    return [{ medium: 0, triangle: 0, centre: [0, 0], area, m, peakField: now.peakField, energy }];
  }

  meanHistories(): Map<number, Float64Array> {
    const { law, state } = this.strand;
    const length = 2 * law.strand.cells.motions.length;
    return new Map([[0, Float64Array.from({ length }, (_, at) => state[law.hRevAt(at >> 1) + (at & 1)])]]);
  }

  /** Takes one of the `meanHistories` of a model whose sources have these amplitudes; `restart` comes next. */
  adoptMean(hRev: Reals, [x, y]: Amplitudes): void {
    const { law, state } = this.strand;
    hRev.forEach((value, at) => (state[law.hRevAt(at >> 1) + (at & 1)] = value));
    this.now = { ...this.now, amplitudes: [x, y] };
  }

  saveState(): SavedState {
    const { amplitudes, m, storedEnergy, peakField, energy } = this.now;
    return {
      history: this.strand.state,
      fields: Float64Array.of(...amplitudes, ...m, storedEnergy),
      totals: Float64Array.of(
        this.stage.t,
        peakField,
        energy.hysteresis,
        energy.coupling,
        energy.eddy,
        this.counts.newtonIterations,
      ),
    };
  }

  restoreState(state: SavedState): void {
    this.adoptState(state);
    const [t, peakField, hysteresis, coupling, eddy, iterations] = state.totals;
    this.stage.t = t;
    this.now = { ...this.now, peakField, energy: { hysteresis, coupling, eddy } };
    this.counts.newtonIterations = iterations;
  }

  adoptState({ history, fields: [x, y, mx, my, storedEnergy] }: SavedState): void {
    this.strand.state.set(history);
    this.now = { ...this.now, amplitudes: [x, y], m: [mx, my], storedEnergy };
  }

  close(): void {}

  private shownMagnetization(): Vec2 {
    const { now, before, marked, moment } = this;
    return moment ? blendVectors([now.m, before.m, marked.m], moment.weights) : now.m;
  }
}

function innerField(applied: Vec2, m: Vec2): number {
  return Math.sqrt((applied[0] + m[0] / 2) ** 2 + (applied[1] + m[1] / 2) ** 2);
}
