import { addLosses, type Losses, noLosses, type Vec2 } from '../../common/physics.js';
import type { Piece } from '../../fem/fieldSolverTypes.js';
import type { Sample, SavedState, SolverStatistics, Stepper } from '../../fem/stepper.js';
import type { Chain } from '../../rohm/chain.js';
import { RoundStrand, roundStrandReaction } from '../../rohm/roundStrand.js';

/** The round strand in open space, at the origin, behind the interface of the finite-element solver. */
export class StrandStepper implements Stepper {
  readonly rohmArea: number;
  readonly statistics: SolverStatistics = {
    unknowns: 2,
    rohmElements: 1,
    threads: 1,
    newtonIterations: 0,
    krylovIterations: 0,
    factorizations: 0,
    cuts: 0,
    seconds: {},
  };
  private readonly strand: RoundStrand;
  private t: number = 0;
  private applied: Vec2 = [0, 0];
  private m: Vec2 = [0, 0];
  private storedEnergy: number = 0;
  private peakField: number = 0;
  private energy: Losses = noLosses();

  constructor(
    chain: Chain,
    private readonly radius: number,
    private readonly probes: readonly Vec2[],
  ) {
    this.strand = new RoundStrand(chain);
    this.rohmArea = Math.PI * radius * radius;
  }

  start(t: number, applied: Vec2): Sample {
    // With no ramp to make, the currents of an adopted state flow on.
    if (applied[0] !== this.applied[0] || applied[1] !== this.applied[1]) {
      this.strand.ramp(this.applied, applied);
      this.readStrand();
    }
    return this.arrive(t, applied, noLosses(), 0, 0);
  }

  advance(t: number, field: (t: number) => Vec2): Sample {
    const applied = field(t);
    const dt = t - this.t;
    const iterations = this.strand.step(applied[0], applied[1], dt);
    this.readStrand();
    const { hysteresis, coupling, eddy, numerical } = this.strand.balance;
    const area = this.rohmArea;
    const power = { hysteresis: area * hysteresis, coupling: area * coupling, eddy: area * eddy };
    addLosses(this.energy, power, dt);
    this.statistics.newtonIterations += iterations;
    return this.arrive(t, applied, power, area * numerical, iterations);
  }

  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    return points.map((point) => {
      const reaction = roundStrandReaction(this.m, this.radius, point);
      return [this.applied[0] + reaction[0], this.applied[1] + reaction[1]];
    });
  }

  pieces(): Piece[] {
    const { rohmArea: area, m, peakField } = this;
    return [{ medium: 0, triangle: 0, centre: [0, 0], area, m, peakField, energy: { ...this.energy } }];
  }

  saveState(): SavedState {
    const { hysteresis, coupling, eddy } = this.energy;
    const iterations = this.statistics.newtonIterations;
    return {
      history: this.strand.state,
      fields: Float64Array.of(...this.applied, ...this.m, this.storedEnergy),
      totals: Float64Array.of(this.t, this.peakField, hysteresis, coupling, eddy, iterations),
    };
  }

  restoreState(state: SavedState): void {
    this.adoptState(state);
    const [t, peakField, hysteresis, coupling, eddy, iterations] = state.totals;
    this.t = t;
    this.peakField = peakField;
    this.energy = { hysteresis, coupling, eddy };
    this.statistics.newtonIterations = iterations;
  }

  adoptState({ history, fields }: SavedState): Vec2 {
    this.strand.state.set(history);
    this.applied = [fields[0], fields[1]];
    this.m = [fields[2], fields[3]];
    this.storedEnergy = fields[4];
    return this.applied;
  }

  close(): void {}

  private readStrand(): void {
    this.m = [this.strand.response.mx, this.strand.response.my];
    this.storedEnergy = this.rohmArea * this.strand.balance.stored;
  }

  private arrive(
    t: number,
    applied: Vec2,
    power: Losses,
    numericalPower: number,
    iterations: number,
  ): Sample {
    const { m, storedEnergy } = this;
    this.t = t;
    this.applied = applied;
    const b = Math.sqrt((applied[0] + m[0] / 2) ** 2 + (applied[1] + m[1] / 2) ** 2);
    this.peakField = Math.max(this.peakField, b);
    const probes = this.fluxDensityAt(this.probes);
    return { t, applied, m, power, numericalPower, storedEnergy, probes, iterations, cuts: 0 };
  }
}
