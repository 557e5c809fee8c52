import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fieldAt } from '../../src/engine/time/appliedField.js';
import { discretize } from '../../src/fem/discretization.js';
import { noIntegrals } from '../../src/fem/media/elementLaw.js';
import { Tensor, Totals, Trial } from '../../src/kernels/layout.js';
import { CELL_PARAMETERS } from '../../src/rohm/cell.js';
import { createChain } from '../../src/rohm/chain.js';
import { between, chains, histories, richChains } from '../rohm/arbitraries.js';
import { randomNumbers } from '../solver/graphs.js';
import { peak, worstGap, worstSeriesError } from '../support/reference.js';
import { discModel, dynamic, fileModel, simulate, sine, solverFor, UNIFORM } from './models.js';

const anyChains = fc.oneof(chains, richChains);

describe('the law kernel against its plain twin', () => {
  it('gives the same m, tangent, residual and losses on random chains, blocks, fields and histories', () => {
    fc.assert(
      fc.property(
        anyChains,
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
              UNIFORM,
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
            onTestFinished(() => space.workspace.close());
            return history.map(({ h, dt }) => {
              for (let row = 0; row < space.size; row++) phi[row] = 2e-4 * random() * Math.hypot(...h);
              space.accumulators[0].fill(0);
              law.setTimeStep(dt);
              law.evaluate({
                phi,
                uniform: h,
                accuracy: 1e-15,
                rank: 0,
                startsRough: true,
                holdBranches: false,
              });
              const sum = noIntegrals();
              law.accept(sum);
              return [
                read(trials, [Trial.H_X, Trial.H_Y, Trial.M_X, Trial.M_Y]),
                [1, ...read(slopes, [Tensor.XX, Tensor.XY, Tensor.YX, Tensor.YY])],
                [1e-5, ...space.accumulators[0].subarray(0, space.size)],
                [1e-10, sum.mx, sum.my],
                [sum.hysteresis, sum.coupling, sum.eddy, sum.numerical],
                [sum.stored],
                [1e-9, ...read(totals, [Totals.POWER])],
                [1e-9, ...read(totals, [Totals.HYSTERESIS, Totals.COUPLING, Totals.EDDY])],
                read(totals, [Totals.PEAK_FIELD]),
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
      { seed: 21, numRuns: 160 },
    );
  });

  // Through the model, so with the predictor, the rough first pass, the drift of β and the extrapolation of small changes.
  it('gives the same runs on random chains, blocks and fields, at the tolerance that users get', async () => {
    const blocks = fc.option(
      fc.record({ fillFactor: between(0.05, 1), mixing: fc.constant('maxwell-garnett' as const) }),
      { freq: 2 },
    );
    const tangents = fc.constantFrom('exact' as const, 'paper' as const);
    await fc.assert(
      fc.asyncProperty(anyChains, histories, blocks, tangents, async (chain, history, block, tangent) => {
        const section = discModel(
          13,
          2,
          block ? { type: 'block', chain, ...block } : { type: 'rohm', chain },
        );
        const corners = { t: [0], x: [0], y: [0] };
        const times = [0];
        for (const { h, dt } of history) {
          for (let step = 0; step < 6; step++) times.push(times.at(-1)! + dt);
          corners.t.push(times.at(-1)!);
          corners.x.push(h[0]);
          corners.y.push(h[1]);
        }
        const drive = { times, field: (t: number) => fieldAt({ type: 'piecewise', ...corners }, t) };
        const kernel = await simulate(section, drive, { tangent });
        const plain = await simulate(section, drive, { law: 'plain', tolerance: 1e-11 });
        [kernel, plain].forEach(({ solver }) => solver.close());
        fc.pre(kernel.solver.counts.cuts + plain.solver.counts.cuts === 0);
        const size = peak([...corners.x, ...corners.y]);
        for (const axis of ['mu0_m_x', 'mu0_m_y'] as const)
          expect(worstGap(kernel.columns[axis], plain.columns[axis])).toBeLessThan(1e-5 * size);
        const energies = ({ columns }: typeof kernel) =>
          [columns.p_hysteresis, columns.p_coupling, columns.p_eddy].map((power) =>
            power.reduce((sum, value, row) => sum + value * (times[row] - (times[row - 1] ?? 0)), 0),
          );
        expect(worstGap(energies(kernel), energies(plain))).toBeLessThanOrEqual(1e-4 * peak(energies(plain)));
      }),
      { seed: 22, numRuns: 140 },
    );
  });

  it.each(CELL_PARAMETERS)('feels a change of %s as the plain law does', async (name) => {
    const cell = { alpha: 0.6, kappa: 0.2, chi: 0.15, tauEddy: 0.02, tauCoupling: 0.1 };
    expect(Object.keys(cell)).toEqual(CELL_PARAMETERS);
    const run = async (factor: number, law: 'kernel' | 'plain') => {
      const changed = { ...cell, [name]: factor * cell[name] };
      const chain = createChain({ cells: [{ alpha: 1 - changed.alpha, kappa: 0 }, changed] });
      return (await simulate(discModel(13, 2, { type: 'rohm', chain }), sine(1, 1, 20), { law })).columns;
    };
    const kernel = await run(1.3, 'kernel');
    expect(worstSeriesError(kernel, await run(1, 'kernel'))).toBeGreaterThan(0.01);
    expect(worstSeriesError(kernel, await run(1.3, 'plain'))).toBeLessThan(1e-5);
  });

  it('says so when it finds no β', async () => {
    const { discretization } = await solverFor(discModel(13, 2));
    const law = discretization.laws.get(1)!;
    law.setTimeStep(1);
    const evaluation = {
      phi: discretization.space.vector(),
      uniform: [0, 1] as const,
      rank: 1,
      holdBranches: false,
    };
    law.evaluate({ ...evaluation, accuracy: 1e-9 });
    // No step of β is short enough for a negative tolerance.
    expect(() => law.evaluate({ ...evaluation, accuracy: -1 })).toThrow(/finds no β/);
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
