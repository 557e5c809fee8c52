import { addLosses, MECHANISMS, totalLoss } from '../../common/physics.js';
import { type PointLaw, Response, StepBalance } from '../../rohm/pointLaw.js';
import type { ElementLaw, Evaluation, Integrals } from './elementLaw.js';
import type { ElementSet } from './elementSet.js';
import { Records, Shape, Slope, Totals, Trial } from './records.js';

/** Any point law, element by element, on one thread: the published rule, and the twin of `KernelLaw`. */
export class PlainLaw implements ElementLaw {
  readonly history: Records;
  private readonly response: Response = new Response();
  private readonly balance: StepBalance = new StepBalance();
  private dt: number = Infinity;

  constructor(
    readonly elements: ElementSet,
    private readonly law: PointLaw,
  ) {
    this.history = new Records(
      elements.space.workspace.doubles(2 * elements.pairs * law.stateSize),
      law.stateSize,
      1,
    );
  }

  setTimeStep(dt: number): void {
    this.dt = dt;
    this.law.setTimeStep(dt);
  }

  evaluate({ phi, applied, holdBranches }: Evaluation): void {
    const { elements, history, response } = this;
    const { trials, slopes } = elements;
    this.law.holdBranches = holdBranches;
    for (let element = 0; element < elements.count; element++) {
      let hx = applied[0];
      let hy = applied[1];
      for (let corner = 1; corner < 3; corner++) {
        const rise = phi[elements.unknownAt(element, corner)] - phi[elements.unknownAt(element, 0)];
        hx += rise * elements.gradient(element, corner, 0);
        hy += rise * elements.gradient(element, corner, 1);
      }
      this.law.evaluate(history.values, history.index(element, 0), hx, hy, response);
      trials.set(element, Trial.h, hx);
      trials.set(element, Trial.h + 1, hy);
      trials.set(element, Trial.m, response.mx);
      trials.set(element, Trial.m + 1, response.my);
      slopes.set(element, Slope.xx, response.jxx - 1);
      slopes.set(element, Slope.xy, response.jxy);
      slopes.set(element, Slope.yx, response.jyx);
      slopes.set(element, Slope.yy, response.jyy - 1);
      elements.scatter(element, response.mx, response.my, elements.space.accumulators[0]);
    }
  }

  commit(sum: Integrals): void {
    const { elements, history, response, balance } = this;
    const { shapes, trials, totals } = elements;
    const duration = Number.isFinite(this.dt) ? this.dt : 0;
    // The step must end on the branches that its last evaluation took.
    this.law.holdBranches = true;
    for (let element = 0; element < elements.count; element++) {
      const hx = trials.get(element, Trial.h);
      const hy = trials.get(element, Trial.h + 1);
      this.law.commit(history.values, history.index(element, 0), hx, hy, response, balance);
      totals.set(element, Totals.power, totalLoss(balance));
      for (let index = 0; index < MECHANISMS.length; index++) {
        totals.values[totals.index(element, Totals.energy + index)] += duration * balance[MECHANISMS[index]];
      }
      const b = Math.sqrt((hx + response.mx) ** 2 + (hy + response.my) ** 2);
      totals.set(element, Totals.peakField, Math.max(b, totals.get(element, Totals.peakField)));

      const area = shapes.get(element, Shape.area);
      sum.mx += area * response.mx;
      sum.my += area * response.my;
      sum.numerical += area * balance.numerical;
      sum.stored += area * balance.stored;
      addLosses(sum, balance, area);
    }
  }
}
