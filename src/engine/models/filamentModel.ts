import { InputError } from '../../common/errors.js';
import { formatNumber } from '../../common/format.js';
import {
  addLosses,
  areaOf,
  blendVectors,
  diameterOf,
  type Losses,
  MECHANISMS,
  noLosses,
  type Vec2,
} from '../../common/physics.js';
import { Stopwatch } from '../../common/stopwatch.js';
import type { Piece } from '../../fem/pieces.js';
import { amplitudeGap } from '../../fem/pattern.js';
import type { DataSheet } from '../../filaments/dataSheet.js';
import type { Layout } from '../../filaments/layout.js';
import { type CurrentMap, currentMap } from '../../filaments/network/currentMap.js';
import { NetworkSolver } from '../../filaments/network/networkSolver.js';
import { Reaction } from '../../filaments/network/reaction.js';
import { type StrandNetwork, strandNetwork } from '../../filaments/strandNetwork.js';
import type { Measurement, Model, Moment, SavedState, Stage, StageFailure } from '../model.js';
import { NO_FIELD } from '../time/drive.js';

/** A power law has no quasi-static state but the empty one. A start field is reached at this rate, which leaves next to no creep, T/s. */
const START_RATE = 1e-6;
/** Of a step's change of current, over the root of the tolerance on the loss. */
const SOLVER_TOLERANCE = 0.3;

/** An accepted state, but for the history. */
interface Accepted {
  amplitudes: Vec2;
  /** See `Reaction`. */
  currents: Float64Array;
  storedEnergy: number;
  peakField: number;
  energy: Losses;
}

/** A round strand at the origin with no ROHM in it: filament by filament, or as a continuum. Its one source is the uniform field. */
export class FilamentModel implements Model {
  readonly rohmArea: number;
  readonly counts: Model['counts'];
  readonly warnings: readonly string[] = [];
  readonly histories: readonly Float64Array[];
  private readonly stopwatch: Stopwatch = new Stopwatch();
  private readonly built: StrandNetwork;
  private readonly solver: NetworkSolver;
  private readonly reaction: Reaction;
  /** All of the solver's that lasts from one stage to the next, and its copy at the mark. */
  private readonly memory: readonly Float64Array[];
  private readonly markedMemory: readonly Float64Array[];
  private stage: Stage = { t: 0, dt: Infinity, amplitudes: [0, 0] };
  private now: Accepted;
  private before: Accepted;
  private marked: Accepted;
  private moment?: Moment;

  /** `tolerance` is that of the loss, and `peak` the highest applied field, T. */
  constructor(
    sheet: DataSheet,
    private readonly layout: Layout,
    tolerance: number,
    private readonly peak: number,
  ) {
    this.built = this.stopwatch.time('setup', () => strandNetwork(sheet, layout));
    const { network } = this.built;
    this.reaction = new Reaction(network, sheet.diameter);
    this.solver = new NetworkSolver(network, sheet, SOLVER_TOLERANCE * Math.sqrt(Math.min(tolerance, 1e-3)));
    this.rohmArea = areaOf(sheet.diameter);
    this.histories = [this.solver.history];
    this.memory = [this.solver.history, ...this.solver.guesses];
    this.markedMemory = this.memory.map((part) => part.slice());
    const currents = this.reaction.currentsOf(this.solver.state);
    this.now = { amplitudes: [0, 0], currents, storedEnergy: 0, peakField: 0, energy: noLosses() };
    this.before = this.marked = this.now;
    this.counts = {
      unknowns: network.size,
      rohmElements: 0,
      threads: 1,
      newtonIterations: 0,
      krylovIterations: 0,
      factorizations: 0,
      cuts: 0,
    };
  }

  get seconds(): Model['seconds'] {
    return this.stopwatch.seconds;
  }

  get amplitudes(): Vec2 {
    return this.now.amplitudes;
  }

  solveStage(stage: Stage): StageFailure | undefined {
    const { solver, counts } = this;
    const { amplitudes, dt } = (this.stage = stage);
    if (
      this.layout.parities.length === 1 &&
      Math.abs(amplitudes[1 - this.layout.parities[0]]) > NO_FIELD * this.peak
    ) {
      throw new InputError(`leaves its axis at t = ${formatNumber(stage.t, 8)} s, which no row shows`, {
        place: 'field',
        cure: 'Name more steps in "time".',
      });
    }
    const duration = dt < Infinity ? dt : amplitudeGap(amplitudes, this.amplitudes) / START_RATE || 1;
    const converged = this.stopwatch.time('solve', () => solver.solve(amplitudes, duration, dt < Infinity));
    counts.newtonIterations += solver.iterations;
    counts.factorizations += solver.iterations;
    if (converged) return undefined;
    counts.cuts++;
    return 'The currents in the filaments do not settle. Check the sheet\'s jc and n, or try another "resolution".';
  }

  measure(): Measurement {
    return this.measureWith(this.reaction.currentsOf(this.solver.state));
  }

  accept(): Measurement {
    const { solver } = this;
    const currents = this.reaction.currentsOf(solver.state);
    const measured = this.measureWith(currents);
    const { dt, amplitudes, reach = 1 } = this.stage;
    solver.accept(reach);
    this.before = this.now;
    const energy = { ...this.before.energy };
    if (dt < Infinity) addLosses(energy, measured.power, reach * dt);
    const peakField = Math.max(this.before.peakField, solver.peakField());
    this.now = {
      amplitudes: [amplitudes[0], amplitudes[1]],
      currents,
      storedEnergy: measured.storedEnergy,
      peakField,
      energy,
    };
    return measured;
  }

  restart(): Measurement {
    const { currents, storedEnergy, amplitudes } = this.now;
    this.now = { ...this.now, energy: noLosses(), peakField: Math.hypot(...amplitudes) };
    this.show();
    return { m: this.reaction.magnetization(currents), power: noLosses(), numericalPower: 0, storedEnergy };
  }

  mark(): void {
    this.show();
    this.marked = this.now;
    this.memory.forEach((part, index) => this.markedMemory[index].set(part));
  }

  rewind(): void {
    this.now = this.marked;
    this.memory.forEach((part, index) => part.set(this.markedMemory[index]));
  }

  show(moment?: Moment): void {
    this.moment = moment;
  }

  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    if (points.length === 0) return [];
    const [x, y] = (this.moment ?? this.now).amplitudes;
    const fields = this.shown().map(({ currents }) => this.reaction.fieldAt(points, currents));
    return points.map((_, point) => {
      const reaction = this.blend(fields.map((field) => field[point]));
      return [x + reaction[0], y + reaction[1]];
    });
  }

  pieces(): Piece[] {
    const { rohmArea: area, now, marked, moment } = this;
    const energy = { ...now.energy };
    if (moment)
      for (const part of MECHANISMS)
        energy[part] -= (1 - moment.spent[part]) * (now.energy[part] - marked.energy[part]);
    const m = this.blend(this.shown().map(({ currents }) => this.reaction.magnetization(currents)));
    return [{ medium: 0, triangle: 0, centre: [0, 0], area, m, peakField: now.peakField, energy }];
  }

  currentMap(): CurrentMap {
    const { quarter, network } = this.built;
    return currentMap(quarter, network, this.solver.acceptedJ, diameterOf(this.rohmArea) / 2);
  }

  meanHistories(): Map<number, Float64Array> {
    return new Map();
  }

  saveState(): SavedState {
    const { amplitudes, currents, storedEnergy, peakField, energy } = this.now;
    const { newtonIterations, cuts } = this.counts;
    return {
      ...Object.fromEntries(this.memory.map((part, index) => [`memory${index}`, part])),
      currents,
      fields: Float64Array.of(...amplitudes, storedEnergy),
      totals: Float64Array.of(
        peakField,
        energy.hysteresis,
        energy.coupling,
        energy.eddy,
        newtonIterations,
        cuts,
      ),
    };
  }

  restoreState(state: SavedState): void {
    this.adoptState(state);
    const [peakField, hysteresis, coupling, eddy, iterations, cuts] = state.totals;
    this.now = { ...this.now, peakField, energy: { hysteresis, coupling, eddy } };
    Object.assign(this.counts, { newtonIterations: iterations, factorizations: iterations, cuts });
  }

  adoptState(state: SavedState): void {
    this.memory.forEach((part, index) => part.set(state[`memory${index}`]));
    const [x, y, storedEnergy] = state.fields;
    this.now = { ...this.now, amplitudes: [x, y], currents: Float64Array.from(state.currents), storedEnergy };
  }

  close(): void {
    this.solver.close();
  }

  private measureWith(currents: Float64Array): Measurement {
    return { m: this.reaction.magnetization(currents), ...this.solver.balance() };
  }

  /** The states that the moment in hand is a blend of. */
  private shown(): Accepted[] {
    return this.moment ? [this.now, this.before, this.marked] : [this.now];
  }

  private blend(vectors: readonly Vec2[]): Vec2 {
    return blendVectors(vectors, this.moment?.weights ?? [1]);
  }
}
