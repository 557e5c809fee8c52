import { ConvergenceError, InputError } from '../../common/errors.js';
import { formatNumber } from '../../common/format.js';
import { totalLoss, type Vec2 } from '../../common/physics.js';
import type { FieldSolver } from '../../fem/fieldSolverTypes.js';
import type { Sample } from '../../fem/stepper.js';
import type { Checkpoint } from '../../io/checkpoint/checkpoint.js';
import type { StrandResult } from '../../io/results/strand.js';
import { type RunStatus, type Summary, withTotal } from '../../io/results/summary.js';
import { createStepper, withUnitHint } from './createStepper.js';
import { LossTally } from './lossTally.js';
import type { RunPlan } from './plan.js';
import { readStartState } from './startFrom.js';
import { StrandStepper } from './strandStepper.js';
import { summarize } from './summarize.js';

/** A start field this close to that of the adopted state, relative to the peak field, is the same field. */
const SAME_FIELD = 1e-8;

/** A run in memory: a solver that follows a plan, and the sums of its steps. Call `start` or `restore` first. */
export class Transient {
  /** The number of steps done. */
  row: number = 0;
  readonly tally: LossTally;
  /** None for a round strand. */
  readonly fieldSolver?: FieldSolver;
  private readonly notes: string[] = [];
  private t: number;

  private constructor(
    readonly plan: RunPlan,
    readonly stepper: FieldSolver | StrandStepper,
    /** When the run would have begun had it been made in one go, ms. */
    private began: number,
  ) {
    this.t = plan.grid.start;
    this.tally = new LossTally(plan.grid, () => stepper.pieces());
    if (!(stepper instanceof StrandStepper)) this.fieldSolver = stepper;
  }

  static async create(plan: RunPlan, options: { threads?: number } = {}): Promise<Transient> {
    const began = performance.now() - 1000 * plan.seconds;
    return new Transient(plan, await createStepper(plan, options.threads), began);
  }

  get done(): boolean {
    return this.row === this.plan.grid.steps;
  }

  /** Wall time so far, that before a restored checkpoint included, s. */
  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get warnings(): string[] {
    return [...new Set([...this.plan.warnings, ...this.notes, ...(this.fieldSolver?.warnings ?? [])])];
  }

  /** Makes row 0: from the virgin state, or from the final state of the case's `startFrom`. */
  start(): Sample {
    const { plan, stepper } = this;
    const origin = readStartState(plan);
    let applied = plan.field(this.t);
    if (origin) applied = this.joinField(stepper.adoptState(origin), applied);
    const sample = finite(stepper.start(this.t, applied));
    this.tally.add(sample, 0);
    try {
      if (plan.linePoints.length > 0) stepper.fluxDensityAt(plan.linePoints);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const details = { ...error.details, file: plan.case.file, place: 'probeLines' };
      throw withUnitHint(new InputError(error.reason, details), plan);
    }
    return sample;
  }

  step(): Sample {
    const t = this.plan.grid.timeAt(this.row + 1);
    const sample = finite(this.stepper.advance(t, this.plan.field));
    this.tally.add(sample, t - this.t);
    this.t = t;
    this.row++;
    return sample;
  }

  warn(warning: string): void {
    this.notes.push(warning);
  }

  /** Valid until the next step. */
  save(): Omit<Checkpoint, 'fingerprint' | 'files'> {
    const { row, seconds, notes } = this;
    return { row, seconds, notes, solver: this.stepper.saveState(), tally: this.tally.saveState() };
  }

  restore(checkpoint: Checkpoint): void {
    this.stepper.restoreState(checkpoint.solver);
    this.tally.restoreState(checkpoint.tally);
    this.row = checkpoint.row;
    this.t = this.plan.grid.timeAt(this.row);
    this.began -= 1000 * checkpoint.seconds;
    this.notes.push(...checkpoint.notes);
  }

  summary(status: RunStatus = this.done ? 'complete' : 'running'): Summary {
    return summarize(this, status);
  }

  strands(): StrandResult[] {
    const { loaded, media } = this.plan;
    return this.stepper.pieces().map(({ medium, triangle, centre, area, m, peakField, energy }, piece) => ({
      region: loaded?.regionAt(triangle) ?? 'strand',
      material: media[medium].type === 'linear' ? '' : media[medium].chain.name,
      centre,
      area,
      m,
      peakField,
      energy: withTotal(energy),
      lastCycle: this.tally.lastCycleOf(piece),
    }));
  }

  close(): void {
    this.stepper.close();
  }

  /** The field to start with, after a run that ended at `adopted`. */
  private joinField(adopted: Vec2, applied: Vec2): Vec2 {
    const gap = Math.hypot(applied[0] - adopted[0], applied[1] - adopted[1]);
    if (gap <= SAME_FIELD * this.plan.peakField) return adopted;
    const format = (field: Vec2): string =>
      `(${field.map((value) => formatNumber(Math.round(value * 1e12) / 1e12)).join(', ')}) T`;
    if (gap > 1e-12) {
      this.warn(
        `The run in "startFrom" ended at ${format(adopted)} and this one starts at ${format(applied)}: ` +
          'the field moves there quasi-statically, and the loss of that ramp is not counted.',
      );
    }
    return applied;
  }
}

function finite(sample: Sample): Sample {
  const { m, power, numericalPower, storedEnergy } = sample;
  if (Number.isFinite(m[0] + m[1] + totalLoss(power) + numericalPower + storedEnergy)) return sample;
  throw new ConvergenceError(
    `The step to t = ${formatNumber(sample.t, 10)} s has no finite result. Check the sizes of the field and the steps.`,
  );
}
