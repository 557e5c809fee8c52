import { NBTI_54_F_KAPPA, presets } from '../../rohm/presets.js';
import type { Scaling } from '../../rohm/scaling.js';

export type ScalingKey = 'fKappa' | 'fChi';

/** What FiQuS has built in, whatever the parameter file. */
export const FIQUS_SCALINGS: Record<ScalingKey, Scaling> = {
  fKappa: NBTI_54_F_KAPPA,
  fChi: { type: 'rational', zero: 14, knee: 5 },
};

/** The scalings that a material file can ask for by name. */
export const NAMED_SCALINGS: ReadonlyMap<string, Record<ScalingKey, Scaling>> = new Map([
  ['constant', { fKappa: { type: 'constant' }, fChi: { type: 'constant' } }],
  ['nbti-54', { fKappa: NBTI_54_F_KAPPA, fChi: presets['nbti-54-dynamic'].fChi }],
  ['fiqus', FIQUS_SCALINGS],
]);
