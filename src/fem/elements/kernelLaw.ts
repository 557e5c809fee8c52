import { MU0 } from '../../common/physics.js';
import type { Address } from '../../kernels/signatures.js';
import type { Chain } from '../../rohm/chain.js';
import { relaxationShares } from '../../rohm/cellMotion.js';
import type { Tangent } from '../../rohm/pointLaw.js';
import { type Scaling, scalingSegments } from '../../rohm/scaling.js';
import type { ElementLaw, Evaluation, Integrals } from './elementLaw.js';
import type { ElementSet } from './elementSet.js';
import { Records } from './records.js';

/** Doubles that a cell's parameters and scratch take: see assembly/law.ts. */
const CELL_SIZE = 28;

/** A chain with the implicit rule, evaluated by assembly/law.ts on all threads. */
export class KernelLaw implements ElementLaw {
  /** h_rev of each cell (x, y). */
  readonly history: Records;
  /** A copy for each part of the work. */
  private readonly cells: Float64Array[];
  private readonly parameters: readonly [cellCount: number, fKappa: Address, fChi: Address];
  private readonly sums: Float64Array[];
  private dt: number = NaN;

  constructor(
    readonly elements: ElementSet,
    private readonly chain: Chain,
    private readonly tangent: Tangent,
  ) {
    const { workspace } = elements.space;
    const place = (scaling: Scaling): Address => {
      const segments = scalingSegments(scaling);
      const copy = workspace.doubles(segments.length);
      copy.set(segments);
      return copy.byteOffset;
    };
    this.history = Records.paired(workspace, elements.pairs, 2 * chain.cells.length);
    this.cells = Array.from({ length: workspace.parts }, () =>
      workspace.doubles(CELL_SIZE * chain.cells.length),
    );
    this.parameters = [chain.cells.length, place(chain.fKappa), place(chain.fChi)];
    this.sums = Array.from({ length: workspace.parts }, () => workspace.doubles(7));
  }

  setTimeStep(dt: number): void {
    if (dt === this.dt) return;
    this.dt = dt;
    this.chain.cells.forEach(({ alpha, kappa, chi, tauEddy, tauCoupling }, k) => {
      const shares = relaxationShares(tauEddy, tauCoupling, dt);
      const values = [
        alpha,
        kappa,
        chi,
        ...shares,
        tauEddy,
        tauCoupling,
        tauCoupling > 0 ? 1 / tauCoupling : 0,
      ];
      for (const cells of this.cells)
        cells.set(
          values.flatMap((value) => [value, value]),
          CELL_SIZE * k,
        );
    });
  }

  evaluate({ phi, applied, accuracy }: Evaluation): void {
    const { space, pairs, shapes, trials, slopes } = this.elements;
    const { workspace, accumulators } = space;
    const records = [shapes.address, trials.address, slopes.address, this.history.address] as const;
    const exact = Number(this.tangent === 'exact');
    workspace.run('evaluateLaw', (part) => [
      ...workspace.share(pairs, part),
      this.cells[part].byteOffset,
      ...this.parameters,
      this.chain.scalingWeight,
      ...records,
      phi.byteOffset,
      ...applied,
      accuracy,
      exact,
      accumulators[part].byteOffset,
    ]);
  }

  commit(sum: Integrals): void {
    const { space, pairs, shapes, trials, totals } = this.elements;
    const { workspace } = space;
    const records = [shapes.address, trials.address, totals.address, this.history.address] as const;
    workspace.run('commitLaw', (part) => [
      ...workspace.share(pairs, part),
      this.cells[part].byteOffset,
      ...this.parameters,
      ...records,
      this.dt,
      MU0,
      this.sums[part].byteOffset,
    ]);
    for (const [mx, my, hysteresis, coupling, eddy, numerical, stored] of this.sums) {
      sum.mx += mx;
      sum.my += my;
      sum.hysteresis += hysteresis / MU0;
      sum.coupling += coupling / MU0;
      sum.eddy += eddy / MU0;
      sum.numerical += numerical / MU0;
      sum.stored += stored / MU0;
    }
  }
}
