import type { Reals } from '../../common/arrays.js';
import type { Discretization } from '../../fem/discretization.js';
import type { Blend } from '../../fem/solution.js';
import { copyRecords } from '../../fem/media/elementLaw.js';
import type { Moment } from '../model.js';
import { Predictor } from './predictor.js';

type Copies = Map<number, Reals>;

/** What the φ-formulation keeps of the step in hand: enough to take it back, and to show a moment within it. */
export class PhiStep {
  private readonly histories: Copies = new Map();
  private readonly totals: Copies = new Map();
  private readonly markedTrials: Copies = new Map();
  private readonly firstTrials: Copies = new Map();
  private readonly others: readonly Float64Array[];
  private readonly otherCopies: Float64Array[];
  private stages: number = 0;

  constructor(
    private readonly laws: Discretization['laws'],
    private readonly cables: Discretization['cables'],
    private readonly predictor: Predictor,
    /** Whatever else an accepted stage changes. */
    others: readonly Float64Array[],
  ) {
    this.others = cables ? [cables.totals, cables.history, ...others] : others;
    this.otherCopies = this.others.map((values) => values.slice());
  }

  mark(): void {
    this.stages = 0;
    copyRecords(this.laws, this.histories, ({ history }) => history.values);
    copyRecords(this.laws, this.totals, ({ elements }) => elements.totals.values);
    copyRecords(this.laws, this.markedTrials, ({ elements }) => elements.trials.values);
    this.others.forEach((values, index) => this.otherCopies[index].set(values));
  }

  countStage(): void {
    if (++this.stages === 1)
      copyRecords(this.laws, this.firstTrials, ({ elements }) => elements.trials.values);
  }

  rewind(): void {
    this.laws.forEach(({ history, elements }, medium) => {
      history.adopt(this.histories.get(medium) ?? history.values);
      elements.totals.values.set(this.totals.get(medium) ?? []);
      elements.trials.adopt(this.markedTrials.get(medium) ?? elements.trials.values);
    });
    this.others.forEach((values, index) => values.set(this.otherCopies[index]));
    this.predictor.forget(this.stages);
    this.stages = 0;
  }

  blendAt({ amplitudes, weights, spent }: Moment): Blend {
    const trials = [undefined, this.firstTrials, this.markedTrials];
    const parts = weights.map((weight, age) => ({
      weight,
      solution: this.predictor.solutions[age],
      trials: trials[age],
    }));
    return {
      amplitudes,
      parts,
      since: { totals: this.totals, cables: this.cables && this.otherCopies[0], spent },
    };
  }
}
