import { InputError } from '../../common/errors.js';
import type { Vec2 } from '../../common/physics.js';
import type { Sample } from '../../fem/stepper.js';
import type { StrandResult } from '../../io/results/strand.js';
import type { Summary } from '../../io/results/summary.js';
import { type CaseSource, resolveCase } from './caseSource.js';
import { planRun } from './plan.js';
import { Transient } from './transient.js';

/** A case, run one step at a time. It writes nothing and keeps no past steps. Close it when done. */
export class Simulation implements Iterable<Sample> {
  readonly #run: Transient;
  #sample: Sample;
  /** Why no more steps can be made. */
  #ended?: 'is closed' | 'has failed';

  private constructor(run: Transient) {
    this.#run = run;
    this.#sample = run.start();
  }

  /** Checks the case, builds its solver, and brings it to the first time. */
  static async create(source: CaseSource, options: { threads?: number } = {}): Promise<Simulation> {
    const run = await Transient.create(await planRun(await resolveCase(source)), options);
    try {
      return new Simulation(run);
    } catch (error) {
      run.close();
      throw error;
    }
  }

  /** The steps of the whole run. */
  get steps(): number {
    return this.#run.plan.grid.steps;
  }

  get done(): boolean {
    return this.#run.done;
  }

  /** The state now. */
  get sample(): Sample {
    return this.#sample;
  }

  /** Makes the next step. After a `ConvergenceError`, only `summary` and `close` are of use. */
  step(): Sample {
    const run = this.#usable();
    if (run.done) throw new Error('The simulation has made all its steps.');
    try {
      this.#sample = run.step();
    } catch (error) {
      this.#ended = 'has failed';
      throw error;
    }
    return this.#sample;
  }

  /** Makes the remaining steps, one for each turn of the loop. */
  *[Symbol.iterator](): Iterator<Sample> {
    while (!this.done) yield this.step();
  }

  /** The flux density now, in T, at points in metres. */
  fluxDensityAt(points: readonly Vec2[]): Vec2[] {
    if (!points.every((point) => Number.isFinite(point?.[0]) && Number.isFinite(point[1]))) {
      throw new InputError('each point must be two finite numbers, [x, y] in metres');
    }
    // A copy, since the solver remembers where the points of an array lie.
    return this.#usable().stepper.fluxDensityAt([...points]);
  }

  /** Each strand or block now. */
  strands(): StrandResult[] {
    return this.#usable().strands();
  }

  /** Of the steps so far. */
  summary(): Summary {
    return this.#run.summary(this.#ended === 'has failed' ? 'failed' : undefined);
  }

  /** Frees the solver's threads and memory. */
  close(): void {
    if (this.#ended !== 'is closed') this.#run.close();
    this.#ended = 'is closed';
  }

  #usable(): Transient {
    if (this.#ended) throw new Error(`The simulation ${this.#ended}.`);
    return this.#run;
  }
}
