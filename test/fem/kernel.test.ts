import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { discretize } from '../../src/fem/discretization.js';
import { noIntegrals } from '../../src/fem/elements/elementLaw.js';
import { Slope, Totals, Trial } from '../../src/fem/elements/records.js';
import { createChain } from '../../src/rohm/chain.js';
import { between, chains, histories } from '../rohm/arbitraries.js';
import { randomNumbers } from '../solver/graphs.js';
import { peak, worstGap, worstSeriesError } from '../support/reference.js';
import { discModel, dynamic, fileModel, simulate, sine } from './models.js';

describe('the law kernel against its plain twin', () => {
  it('gives the same m, tangent, residual and losses on random chains, blocks, fields and histories', () => {
    fc.assert(
      fc.property(
        chains,
        histories,
        fc.constantFrom('exact' as const, 'paper' as const),
        fc.nat(),
        fc.option(
          fc.record({
            fillFactor: between(0.05, 1),
            mixing: fc.constantFrom('maxwell-garnett' as const, 'plain' as const),
          }),
          { freq: 2 },
        ),
        (chain, history, tangent, seed, block) => {
          // 13 segments make an odd number of elements.
          const model = discModel(
            13,
            2,
            block ? { type: 'block', chain, ...block } : { type: 'rohm', chain },
          );
          const [kernel, plain] = (['kernel', 'plain'] as const).map((kind) => {
            const { space, laws } = discretize(
              model,
              { law: kind, tangent, threads: 1 },
              { cores: 1, memory: Infinity },
            );
            const law = laws.get(1)!;
            const { count, trials, slopes, totals } = law.elements;
            expect(count % 2).toBe(1);
            const random = randomNumbers(seed);
            const phi = space.vector();
            const read = (records: typeof trials, slots: number[]) =>
              slots.flatMap((slot) =>
                Array.from({ length: count }, (_, element) => records.get(element, slot)),
              );
            return history.map(({ h, dt }) => {
              for (let row = 0; row < space.size; row++) phi[row] = 2e-4 * random() * Math.hypot(...h);
              space.accumulators[0].fill(0);
              law.setTimeStep(dt);
              law.evaluate({ phi, applied: h, accuracy: 1e-15, rank: 0, holdBranches: false });
              const sum = noIntegrals();
              law.commit(sum);
              return [
                read(trials, [Trial.h, Trial.h + 1, Trial.m, Trial.m + 1]),
                [1, ...read(slopes, [Slope.xx, Slope.xy, Slope.yx, Slope.yy])],
                [1e-5, ...space.accumulators[0].subarray(0, space.size)],
                [1e-10, sum.mx, sum.my],
                [sum.hysteresis, sum.coupling, sum.eddy, sum.numerical],
                [sum.stored],
                [1e-9, ...read(totals, [Totals.power])],
                [1e-9, ...read(totals, [Totals.energy, Totals.energy + 1, Totals.energy + 2])],
                read(totals, [Totals.peakField]),
              ];
            });
          });
          plain.forEach((step, index) =>
            step.forEach((values, kind) =>
              expect(worstGap(kernel[index][kind], values)).toBeLessThanOrEqual(1e-9 * peak(values)),
            ),
          );
        },
      ),
      { seed: 21, numRuns: 100 },
    );
  });

  it('gives the same run where a steep scaling makes β hard to find', async () => {
    const chain = createChain({
      cells: [
        { alpha: 0.1, kappa: 0 },
        { alpha: 0.9, kappa: 0.5 },
      ],
      fKappa: { type: 'table', b: [0, 0.2, 0.6, 0.65, 1], f: [1, 1, 0.13, 0.13, 0] },
    });
    const model = discModel(18, 3, { type: 'rohm', chain });
    const [kernel, plain] = await Promise.all(
      (['kernel', 'plain'] as const).map((law) => simulate(model, sine(1.5, 1, 16, 32), { law })),
    );
    expect(worstSeriesError(kernel.columns, plain.columns)).toBeLessThan(1e-5);
  });
});

describe('threads', () => {
  it('change results by less than the tolerance, and a given count repeats to the bit', async () => {
    const model = fileModel('reference/exact/fe_six_strands.msh', dynamic);
    const run = async (threads: number) => (await simulate(model, sine(1, 1, 40), { threads })).columns;
    const [one, two, three] = [await run(1), await run(2), await run(3)];
    expect(worstSeriesError(two, one)).toBeLessThan(1e-6);
    expect(worstSeriesError(three, one)).toBeLessThan(1e-6);
    expect(await run(2)).toEqual(two);
  });
});
