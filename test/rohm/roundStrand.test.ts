import { describe, expect, it } from 'vitest';
import type { Chain } from '../../src/rohm/chain.js';
import { presets } from '../../src/rohm/presets.js';
import { RoundStrand } from '../../src/rohm/roundStrand.js';
import { readReference, worstSeriesError } from '../support/reference.js';

const area = Math.PI * 0.5e-3 ** 2;

function follow(chain: Chain, { t, mu0_happ_x, mu0_happ_y }: Record<string, number[]>) {
  const strand = new RoundStrand(chain);
  const result = { mu0_m_x: [0], mu0_m_y: [0], p_hysteresis: [0], p_coupling: [0], p_eddy: [0] };
  for (let row = 1; row < t.length; row++) {
    strand.step(mu0_happ_x[row], mu0_happ_y[row], t[row] - t[row - 1]);
    result.mu0_m_x.push(strand.response.mx);
    result.mu0_m_y.push(strand.response.my);
    result.p_hysteresis.push(area * strand.balance.hysteresis);
    result.p_coupling.push(area * strand.balance.coupling);
    result.p_eddy.push(area * strand.balance.eddy);
  }
  return result;
}

describe('the round strand against the exact answers', () => {
  it.each([
    ['static_sine_2T_0.01Hz', presets['nbti-54-static']],
    ['static_rotating_2T_0.01Hz', presets['nbti-54-static']],
    ['dynamic_sine_1T_1Hz', presets['nbti-54-dynamic']],
    ['dynamic_sine_2T_100Hz', presets['nbti-54-dynamic']],
    ['dynamic_rotating_1T_10Hz', presets['nbti-54-dynamic']],
    ['dynamic_sine_1T_1Hz_published-rule', { ...presets['nbti-54-dynamic'], update: 'published' as const }],
  ])('matches %s within 1e-7', (name, chain) => {
    const expected = readReference(`exact/${name}.csv`);
    expect(worstSeriesError(follow(chain, expected), expected)).toBeLessThan(1e-7);
  });
});
