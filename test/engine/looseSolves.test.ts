import { describe, expect, it } from 'vitest';
import { GAMMA } from '../../src/engine/integrators/sdirkStep.js';
import { Predictor } from '../../src/engine/models/predictor.js';
import { runCase } from '../../src/index.js';
import { inWorkspace } from '../../src/kernels/workspace.js';
import { VectorSpace } from '../../src/solver/vectorSpace.js';
import { meshCase, sine } from '../run/support.js';
import { peak, worstGap } from '../support/reference.js';

describe('solves under error control', () => {
  const corners = [
    [0, 0],
    [1, 2],
    [3, 2],
    [3.2, 0.3],
    [5, 0.3],
  ];

  it.each([
    ['a sine', { field: sine, time: { periods: 1 } }],
    ['a high field', { field: { ...sine, amplitude: 8, frequency: 0.02 }, time: { periods: 1 } }],
    ['a fast field', { field: { ...sine, amplitude: 0.3, frequency: 300 }, time: { periods: 1 } }],
    ['a ripple', { field: { ...sine, amplitude: 0.05, frequency: 5, offset: 3 }, time: { periods: 1 } }],
    ['plateaus', { field: { type: 'piecewise', points: corners }, time: {} }],
  ])('take fewer iterations than tight ones, and add under a tenth of the tolerance: %s', async (_, rest) => {
    const run = (solver: object) =>
      runCase(meshCase('strand.msh', { ...rest, solver, probes: [[0, '0.75 mm']] }));
    const [loose, tight] = [await run({}), await run({ tolerance: 1e-7 })];
    expect(loose.summary.solver.krylovIterations).toBeLessThan(0.9 * tight.summary.solver.krylovIterations);
    expect(Math.abs(loose.summary.losses.energy.total / tight.summary.losses.energy.total - 1)).toBeLessThan(
      1e-4,
    );
    // Slightly other steps move a row by a part of the steps' own error.
    const reactions = [loose, tight].map(({ series }) =>
      series!.b1_y.map((b, row) => b - series!.mu0_happ_y[row]),
    );
    expect(worstGap(reactions[0], reactions[1])).toBeLessThan(1e-3 * peak(reactions[1]));
  });
});

it('the predictor foresees a parabola exactly, though the first stage of each step lies off it', () => {
  inWorkspace(0, (workspace) => {
    const space = new VectorSpace(workspace, 1);
    const [predictor, phi] = [new Predictor(space, 1), space.vector()];
    const ends = [0, 1, 2.2, 3.1, 4.3, 5.3];
    const stages = ends.slice(1).flatMap((to, step) => {
      const dt = GAMMA * (to - ends[step]);
      return [
        { t: ends[step] + dt, dt, reach: (1 - GAMMA) / GAMMA },
        { t: to, dt, reach: 1 },
      ].map((stage) => ({ ...stage, amplitudes: [stage.t] }));
    });
    const misses = stages.map((stage) => {
      const exact = 3 * stage.t - stage.t ** 2 + (stage.reach > 1 ? 5 * stage.dt ** 2 : 0);
      predictor.predict(phi, stage);
      const miss = Math.abs(phi[0] - exact);
      predictor.remember(stage, phi.fill(exact, 0, 1));
      return miss;
    });
    expect(misses[2]).toBeGreaterThan(0.1);
    expect(peak(misses.slice(3))).toBeLessThan(1e-12);
  });
});
