import { expect, it } from 'vitest';
import { runCase } from '../../src/index.js';
import { root } from '../support/reference.js';

// The loss of the second period with each of the 12 × 8 strands of bench/strands.geo meshed, from the compiled peer.
it.each([
  [1, 0.01, 'maxwell-garnett', 27.007, 0.002, false],
  [1, 1, 'maxwell-garnett', 100.44, -0.008, false],
  [0.1, 10, 'maxwell-garnett', 0.42541, -0.125, true],
  [1, 0.01, 'plain', 27.007, -0.01, false],
  [1, 1, 'plain', 100.44, -0.156, true],
  [0.1, 10, 'plain', 0.42541, -0.444, true],
] as const)(
  'a block at %d T and %d Hz with %s mixing has its known error',
  async (amplitude, frequency, mixing, strandByStrand, error, warns) => {
    const { summary } = await runCase({
      mesh: `${root}bench/block.geo`,
      materials: { block: { strands: 'nbti-54-dynamic', fillFactor: 0.71238, mixing }, air: 'air' },
      boundary: 'dirichlet',
      field: { type: 'sine', amplitude, frequency },
      time: { periods: 2, stepsPerPeriod: 50 },
    });
    expect(Math.abs(summary.losses.cycles[1].total / strandByStrand - 1 - error)).toBeLessThan(0.001);
    expect(summary.warnings.some((warning) => /screen the field/.test(warning))).toBe(warns);
  },
);
