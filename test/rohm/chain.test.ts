import { describe, expect, it } from 'vitest';
import { type ChainInput, createChain } from '../../src/rohm/chain.js';
import { fittedRangeWarnings, measureExcitation } from '../../src/rohm/fittedRange.js';
import { MaterialPoint } from '../../src/rohm/materialPoint.js';
import { presets } from '../../src/rohm/presets.js';
import { ScalingCurve } from '../../src/rohm/scaling.js';
import { readReference } from '../support/reference.js';

describe('a chain', () => {
  const cell = { alpha: 1, kappa: 0 };
  it.each<[ChainInput, RegExp]>([
    [{ cells: [] }, /1 to 256 cells/],
    [{ cells: [{ alpha: 0.5, kappa: 0 }] }, /add up to 0.5/],
    [{ cells: [{ alpha: 100, kappa: 0 }] }, /as fractions/],
    [{ cells: [{ alpha: 1, kappa: -1 }] }, /cells\[0\].kappa/],
    [{ cells: [{ ...cell, tauEddy: NaN }] }, /cells\[0\].tauEddy/],
    [{ cells: [{ ...cell, tauCoupling: 1 }] }, /needs chi/],
    [{ cells: [cell], scalingWeight: 2 }, /scalingWeight/],
    [{ cells: [cell], fKappa: { type: 'table', b: [0, 1, 1], f: [1, 1, 0] } }, /fKappa.*must rise/],
    [{ cells: [cell], fChi: { type: 'rational', zero: 0, knee: 1 } }, /fChi.*positive/],
  ])('refuses %j', (input, message) => {
    expect(() => createChain(input)).toThrow(message);
  });

  it('refuses a step that is no step', () => {
    const point = new MaterialPoint(presets['nbti-54-static']);
    expect(() => point.step([1, 0], 0)).toThrow(/time step/);
    expect(() => point.step([NaN, 0], 1)).toThrow(/finite/);
  });
});

describe('scalings', () => {
  it('of the presets are the published table, and 0 past it', () => {
    const { b, f_kappa } = readReference('f_kappa.csv');
    const curve = new ScalingCurve(presets['nbti-54-static'].fKappa);
    b.forEach((field, row) => expect(curve.moveTo(field)).toBeCloseTo(f_kappa[row], 12));
    expect(curve.moveTo(20)).toBe(0);
    expect(curve.moveTo(0.04698)).toBeCloseTo((1 + 0.97053) / 2, 12);
  });

  it('of the rational form stop at 0', () => {
    const curve = new ScalingCurve({ type: 'rational', zero: 15, knee: 4 });
    expect(curve.moveTo(3)).toBeCloseTo(0.8 / 1.75, 14);
    expect([curve.moveTo(16), curve.slope]).toEqual([0, 0]);
  });
});

describe('the fitted range', () => {
  function warningsFor(name: keyof typeof presets, amplitude: number, frequency: number, offset = 0) {
    const t = Array.from({ length: 201 }, (_, step) => step / (200 * frequency));
    const y = t.map((time) => offset + amplitude * Math.sin(2 * Math.PI * frequency * time));
    return fittedRangeWarnings(
      presets[name],
      measureExcitation(
        t,
        t.map(() => 0),
        y,
      ),
    ).join('\n');
  }

  it('holds up to its edges', () => {
    expect(
      warningsFor('nbti-54-dynamic', 2, 1e4) +
        warningsFor('nbti-54-dynamic', 0.01, 0.01) +
        warningsFor('nbti-54-static', 2, 0.01),
    ).toBe('');
  });

  it('is left by high fields, small ripples and other rates', () => {
    expect(warningsFor('nbti-54-dynamic', 5, 1)).toMatch(/up to 2 T.*reaches 5 T/);
    expect(warningsFor('nbti-54-static', 0.01, 0.01, 1)).toMatch(/amplitude of 0.01 T/);
    expect(warningsFor('nbti-54-static', 1, 1)).toMatch(/up to 0.01 Hz.*1 Hz/);
    expect(warningsFor('nbti-54-dynamic', 1, 1e-4)).toMatch(/down to 0.01 Hz/);
  });
});
