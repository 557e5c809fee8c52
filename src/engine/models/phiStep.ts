import type { Reals } from '../../common/arrays.js';
import type { Discretization } from '../../fem/discretization.js';
import type { Blend } from '../../fem/solution.js';
import type { ElementLaw } from '../../fem/media/elementLaw.js';
import { type Records, Snapshots } from '../../fem/p1/records.js';
import type { Moment } from '../model.js';
import { Predictor } from './predictor.js';

/** What the φ-formulation keeps of the step in hand: enough to take it back, and to show a moment within it. */
export class PhiStep {
  private readonly histories: Snapshots;
  private readonly totals: Snapshots;
  private readonly markedTrials: Snapshots;
  private readonly firstTrials: Snapshots;
  private readonly others: readonly Float64Array[];
  private readonly otherCopies: Float64Array[];
  private readonly hasCables: boolean;
  private stages: number = 0;

  constructor(
    { laws, cables, space }: Discretization,
    private readonly predictor: Predictor,
    /** Whatever else an accepted stage changes. */
    others: readonly Float64Array[],
  ) {
    const snapshotsOf = (recordsOf: (law: ElementLaw) => Records<Reals>): Snapshots =>
      new Snapshots(space.workspace, new Map(Array.from(laws, ([medium, law]) => [medium, recordsOf(law)])));
    this.histories = snapshotsOf(({ history }) => history);
    this.totals = snapshotsOf(({ elements }) => elements.totals);
    this.markedTrials = snapshotsOf(({ elements }) => elements.trials);
    this.firstTrials = snapshotsOf(({ elements }) => elements.trials);
    this.hasCables = cables !== undefined;
    this.others = cables ? [cables.totals, cables.history, ...others] : others;
    this.otherCopies = this.others.map((values) => values.slice());
  }

  mark(): void {
    this.stages = 0;
    for (const snapshots of [this.histories, this.totals, this.markedTrials]) snapshots.take();
    this.others.forEach((values, index) => this.otherCopies[index].set(values));
  }

  countStage(): void {
    if (++this.stages === 1) this.firstTrials.take();
  }

  rewind(): void {
    for (const snapshots of [this.histories, this.totals, this.markedTrials]) snapshots.restore();
    this.others.forEach((values, index) => values.set(this.otherCopies[index]));
    this.predictor.forget(this.stages);
    this.stages = 0;
  }

  blendAt({ amplitudes, weights, spent }: Moment): Blend {
    const trials = [undefined, this.firstTrials.values, this.markedTrials.values];
    const parts = weights.map((weight, age) => ({
      weight,
      solution: this.predictor.solutions[age],
      trials: trials[age],
    }));
    return {
      amplitudes,
      parts,
      since: { totals: this.totals.values, cables: this.hasCables ? this.otherCopies[0] : undefined, spent },
    };
  }
}
