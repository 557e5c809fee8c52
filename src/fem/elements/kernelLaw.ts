import { MU0 } from '../../common/physics.js';
import type { Address } from '../../kernels/signatures.js';
import type { Chain } from '../../rohm/chain.js';
import { relaxationShares } from '../../rohm/cellMotion.js';
import { blockDemagnetization } from '../../rohm/embeddedLaw.js';
import type { Tangent } from '../../rohm/pointLaw.js';
import { type Scaling, scalingSegments } from '../../rohm/scaling.js';
import type { RohmMedium } from '../model.js';
import type { ElementLaw, Evaluation, Integrals } from './elementLaw.js';
import type { ElementSet } from './elementSet.js';
import { Records } from './records.js';

// Sizes in doubles: see assembly/chain.ts.
const CELL_SIZE = 16;
const BATCH = 8;
const PAIR_SIZE = 36;
const MOTION_SIZE = 12;
const INTEGRALS = 7;

// In units of the field error allowed: the longest steps of β and of h that are taken to first order. Only a kink
// within such a step leaves an error, of a small part of it.
const FINE_BETA = 10;
const ROUGH_BETA = 2000;
const LINEAR_REACH = 20;

/** A chain or a block with the implicit rule, evaluated by the kernels on all threads. */
export class KernelLaw implements ElementLaw {
  /** h_rev of each cell (x, y). */
  readonly history: Records;
  private readonly chain: Chain;
  private readonly fill: number;
  private readonly cells: Float64Array;
  private readonly parameters: readonly [
    cells: Address,
    cellCount: number,
    fKappa: Address,
    fChi: Address,
    fill: number,
    demagnetization: number,
  ];
  /** For each part of the work. */
  private readonly scratch: Address[];
  private readonly sums: Float64Array[];
  private dt: number = NaN;

  constructor(
    readonly elements: ElementSet,
    medium: RohmMedium,
    private readonly tangent: Tangent,
  ) {
    const { workspace } = elements.space;
    const { chain } = medium;
    this.chain = chain;
    this.fill = medium.type === 'block' ? medium.fillFactor : 1;
    const demagnetization =
      medium.type === 'block' ? blockDemagnetization(medium.fillFactor, medium.mixing) : 0;
    const place = (scaling: Scaling): Address => {
      const segments = scalingSegments(scaling);
      const copy = workspace.doubles(segments.length);
      copy.set(segments);
      return copy.byteOffset;
    };
    this.history = Records.paired(workspace, elements.pairs, 2 * chain.cells.length);
    this.cells = workspace.doubles(CELL_SIZE * chain.cells.length);
    this.scratch = Array.from({ length: workspace.parts }, () =>
      workspace.reserve(8 * BATCH * (PAIR_SIZE + MOTION_SIZE * chain.cells.length)),
    );
    this.parameters = [
      this.cells.byteOffset,
      chain.cells.length,
      place(chain.fKappa),
      place(chain.fChi),
      this.fill,
      demagnetization,
    ];
    this.sums = Array.from({ length: workspace.parts }, () => workspace.doubles(2 * INTEGRALS));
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
      this.cells.set(
        values.flatMap((value) => [value, value]),
        CELL_SIZE * k,
      );
    });
  }

  evaluate({ phi, applied, accuracy, rank }: Evaluation): void {
    const { space, pairs, shapes, trials, slopes } = this.elements;
    const { workspace, accumulators } = space;
    const records = [shapes.address, trials.address, slopes.address, this.history.address] as const;
    const exact = Number(this.tangent === 'exact');
    workspace.run('evaluateLaw', (part) => [
      ...workspace.share(pairs, part),
      this.scratch[part],
      ...this.parameters,
      this.chain.scalingWeight,
      ...records,
      phi.byteOffset,
      ...applied,
      (rank === 0 ? ROUGH_BETA : FINE_BETA) * accuracy,
      Number(rank === 0),
      // Only a fine evaluation with the true derivative can be extrapolated.
      rank > 1 ? exact * LINEAR_REACH * accuracy : 0,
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
      this.scratch[part],
      ...this.parameters,
      ...records,
      this.dt,
      MU0,
      this.sums[part].byteOffset,
    ]);
    const take = (index: number): number =>
      this.sums.reduce((total, lanes) => total + lanes[2 * index] + lanes[2 * index + 1], 0);
    const scale = this.fill / MU0;
    sum.mx += take(0);
    sum.my += take(1);
    sum.hysteresis += take(2) * scale;
    sum.coupling += take(3) * scale;
    sum.eddy += take(4) * scale;
    sum.numerical += (take(5) * scale) / 2;
    sum.stored += (take(6) * scale) / 2;
    for (const lanes of this.sums) lanes.fill(0);
  }
}
