import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Vec2 } from '../../src/common/physics.js';
import { discretize } from '../../src/fem/discretization.js';
import { noIntegrals } from '../../src/fem/media/elementLaw.js';
import { ConvertibleRecords, Snapshots } from '../../src/fem/p1/records.js';
import { ONE_THREAD } from '../../src/kernels/host.js';
import { Tensor, Totals, Trial } from '../../src/kernels/layout.js';
import { inWorkspace } from '../../src/kernels/workspace.js';
import { between, chains, histories } from '../rohm/arbitraries.js';
import { randomNumbers } from '../solver/graphs.js';
import { peak, worstGap, worstSeriesError } from '../support/reference.js';
import { discModel, dynamic, fileModel, quasiStatic, simulate, sine, UNIFORM } from './models.js';

const inSingles = ({ discretization }: Awaited<ReturnType<typeof simulate>>['solver']) =>
  discretization.laws.get(1)!.history.inSingles;

describe('the law in single precision', () => {
  it('follows its plain twin to round-off, for chains and blocks, whenever it changes precision', () => {
    const blocks = fc.option(
      fc.record({ fillFactor: between(0.05, 1), mixing: fc.constant('maxwell-garnett' as const) }),
      { freq: 2 },
    );
    let largestGap = 0;
    fc.assert(
      // These sizes leave each of 0 to 3 elements for the last group of four.
      fc.property(
        chains,
        histories,
        blocks,
        fc.integer({ min: 12, max: 17 }),
        fc.nat(),
        (chain, history, block, segments, seed) => {
          const section = discModel(
            segments,
            2,
            block ? { type: 'block', chain, ...block } : { type: 'rohm', chain },
          );
          const size = peak(history.flatMap(({ h }) => h));
          const [kernel, plain] = (['kernel', 'plain'] as const).map((kind) => {
            const { space, laws } = discretize(section, UNIFORM, { law: kind, threads: 1 }, ONE_THREAD);
            const law = laws.get(1)!;
            const { count, area, trials, slopes, totals } = law.elements;
            const [random, phi] = [randomNumbers(seed), space.vector()];
            const read = (records: { get: typeof trials.get }, slots: number[]) =>
              slots.flatMap((slot) =>
                Array.from({ length: count }, (_, element) => records.get(element, slot)),
              );
            const steps = history.map(({ h, dt }) => {
              for (let row = 0; row < space.size; row++) phi[row] = 2e-4 * random() * size;
              const singleNoise = random() < 0.75 ? 0 : undefined;
              const sum = noIntegrals();
              space.accumulators[0].fill(0);
              law.setTimeStep(dt);
              law.evaluate({
                phi,
                uniform: h,
                accuracy: 1e-6 * size,
                rank: 0,
                holdBranches: false,
                relaxed: false,
                singleNoise,
              });
              law.accept(sum);
              expect(law.history.inSingles).toBe(kind === 'kernel' && singleNoise === 0);
              const energyUnit = (size * size) / (4e-7 * Math.PI);
              return {
                m: [...read(trials, [Trial.M_X, Trial.M_Y]), sum.mx / area, sum.my / area].map(
                  (m) => m / size,
                ),
                charges: Array.from(
                  space.accumulators[0].subarray(0, space.size),
                  (q) => q / size / Math.sqrt(area),
                ),
                energies: [
                  ...read(totals, [Totals.HYSTERESIS, Totals.COUPLING, Totals.EDDY]),
                  ...[sum.hysteresis, sum.coupling, sum.eddy, sum.numerical].map(
                    (power) => (power * dt) / area,
                  ),
                  sum.stored / area,
                ].map((energy) => energy / energyUnit),
                slopes: read(slopes, [Tensor.XX, Tensor.XY, Tensor.YX, Tensor.YY]),
              };
            });
            space.workspace.close();
            return steps;
          });
          plain.forEach((step, index) => {
            for (const key of ['m', 'charges', 'energies'] as const)
              largestGap = Math.max(largestGap, worstGap(kernel[index][key], step[key]));
            expect(worstGap(kernel[index].slopes, step.slopes)).toBeLessThan(
              1e-3 * peak([1, ...step.slopes]),
            );
          });
        },
      ),
      { seed: 23, numRuns: 80 },
    );
    expect(largestGap).toBeGreaterThan(1e-9);
    expect(largestGap).toBeLessThan(1e-6);
  });

  // Its round-off, and the products that leave out the factor's own matrix, could only slow the solves down.
  it('takes about as many iterations as the plain law', async () => {
    const [single, plain] = await Promise.all(
      (['kernel', 'plain'] as const).map((law) =>
        simulate(fileModel('reference/exact/fe_six_strands.msh'), sine(1, 1, 40, 20), { law }),
      ),
    );
    expect(inSingles(single.solver)).toBe(true);
    for (const count of ['newtonIterations', 'krylovIterations'] as const)
      expect(single.solver.counts[count]).toBeLessThan(1.1 * plain.solver.counts[count]);
  });

  it.each([dynamic, quasiStatic])('does not drift in 40 cycles of $chain.name', async (medium) => {
    const drive = sine(1, 1, 50, 2000);
    const single = await simulate(discModel(13, 2, medium), drive);
    const double = await simulate(discModel(13, 2, medium), drive, { tolerance: 1e-10 });
    expect([single, double].map(({ solver }) => inSingles(solver))).toEqual([true, false]);
    expect(worstSeriesError(single.columns, double.columns)).toBeLessThan(3e-6);
  });

  it.each([
    ['a ripple on a large field', 1, (t: number): Vec2 => [0, 5 + 1e-4 * Math.sin(2 * Math.PI * t)]],
    ['cells that move by less than their round-off', 1e-6, (t: number): Vec2 => [0, 1 + 1e5 * t]],
    ['a field that stands still', 1, (t: number): Vec2 => [0, Math.min(1, 2 * t)]],
  ])('is not used for %s', async (_, end, field) => {
    const times = Array.from({ length: 21 }, (_, step) => (end * step) / 20);
    const { solver } = await simulate(discModel(13, 2), { times, field }, { tolerance: 1e-4 });
    expect(inSingles(solver)).toBe(false);
  });
});

it('records keep their numbers through changes of precision, and through a snapshot', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), fc.nat(), (pairs, seed) =>
      inWorkspace(0, (workspace) => {
        const records = new ConvertibleRecords(workspace, pairs, 48);
        const random = randomNumbers(seed);
        const numbers = Float64Array.from({ length: 6 * pairs }, () => random() - 0.5);
        const snapshots = new Snapshots(workspace, new Map([[0, records]]));
        records.asDoubles().set(numbers);
        records.setPrecision(true);
        snapshots.take();
        expect(worstGap(records.asDoubles(), numbers.map(Math.fround))).toBe(0);
        records.values.fill(1);
        snapshots.restore();
        expect(records.inSingles).toBe(true);
        expect(worstGap(records.values, numbers.map(Math.fround))).toBe(0);
      }),
    ),
    { seed: 24, numRuns: 20 },
  );
});
