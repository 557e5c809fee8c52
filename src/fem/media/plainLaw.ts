import { addLosses, totalLoss } from '../../common/physics.js';
import { Shape, Tensor, Totals, Trial, Vector } from '../../kernels/layout.js';
import { type PointLaw, Response, StepBalance } from '../../rohm/pointLaw.js';
import type { ElementLaw, Evaluation, Integrals, MediumElements } from './elementLaw.js';

/** Any point law, element by element, on one thread: the published rule, and the twin of `KernelLaw`. */
export class PlainLaw implements ElementLaw {
  readonly history: ElementLaw['history'];
  readonly lanes: ElementLaw['lanes'] = 1;
  private readonly response: Response = new Response();
  private readonly balance: StepBalance = new StepBalance();
  private dt: number = Infinity;

  constructor(
    readonly elements: MediumElements,
    private readonly law: PointLaw,
  ) {
    this.history = elements.convertibleRecords(16 * law.stateSize);
  }

  hRevAt(cell: number): number {
    return this.law.hRevAt(cell);
  }

  setTimeStep(dt: number): void {
    this.dt = dt;
    this.law.setTimeStep(dt);
  }

  evaluate({ phi, uniform, holdBranches }: Evaluation): void {
    const { elements, law, response } = this;
    const { trials, slopes, sources } = elements;
    const history = this.history.asDoubles();
    elements.setPrecision(false);
    law.holdBranches = holdBranches;
    for (let element = 0; element < elements.count; element++) {
      let hx = uniform[0] + (sources?.get(element, Vector.X) ?? 0);
      let hy = uniform[1] + (sources?.get(element, Vector.Y) ?? 0);
      for (let corner = 1; corner < 3; corner++) {
        const rise = phi[elements.unknownAt(element, corner)] - phi[elements.unknownAt(element, 0)];
        hx += rise * elements.gradient(element, corner, 0);
        hy += rise * elements.gradient(element, corner, 1);
      }
      law.evaluate(history, element * law.stateSize, hx, hy, response);
      trials.set(element, Trial.H_X, hx);
      trials.set(element, Trial.H_Y, hy);
      trials.set(element, Trial.M_X, response.mx);
      trials.set(element, Trial.M_Y, response.my);
      slopes.set(element, Tensor.XX, response.jxx - 1);
      slopes.set(element, Tensor.XY, response.jxy);
      slopes.set(element, Tensor.YX, response.jyx);
      slopes.set(element, Tensor.YY, response.jyy - 1);
      elements.scatter(element, response.mx, response.my, elements.space.accumulators[0]);
    }
  }

  measure(sum: Integrals): void {
    this.finish(sum, 0);
  }

  accept(sum: Integrals, reach: number = 1): void {
    this.finish(sum, reach);
  }

  private finish(sum: Integrals, reach: number): void {
    const { elements, law, response, balance } = this;
    const { shapes, trials, totals } = elements;
    const history = this.history.asDoubles();
    const duration = Number.isFinite(this.dt) ? reach * this.dt : 0;
    // The stage must end on the branches that its last evaluation took.
    law.holdBranches = true;
    for (let element = 0; element < elements.count; element++) {
      const at = element * law.stateSize;
      const hx = trials.get(element, Trial.H_X);
      const hy = trials.get(element, Trial.H_Y);
      law.evaluate(history, at, hx, hy, response);
      law.measure(history, at, balance);
      const area = shapes.get(element, Shape.AREA);
      sum.mx += area * response.mx;
      sum.my += area * response.my;
      sum.numerical += area * balance.numerical;
      sum.stored += area * balance.stored;
      addLosses(sum, balance, area);
      if (reach === 0) continue;
      law.accept(history, at, reach);
      totals.set(element, Totals.POWER, totalLoss(balance));
      totals.values[totals.index(element, Totals.HYSTERESIS)] += duration * balance.hysteresis;
      totals.values[totals.index(element, Totals.COUPLING)] += duration * balance.coupling;
      totals.values[totals.index(element, Totals.EDDY)] += duration * balance.eddy;
      const b = Math.sqrt((hx + response.mx) ** 2 + (hy + response.my) ** 2);
      totals.set(element, Totals.PEAK_FIELD, Math.max(b, totals.get(element, Totals.PEAK_FIELD)));
    }
  }
}
