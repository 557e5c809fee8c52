import { runCase } from '../../src/study/run/runCase.js';

export const material = 'nbti-54-dynamic';
export const strandsInAir = { 'strand*': material, air: 'air' };

/** The second drives the strand to its strongest diamagnetism, where the mesh matters most. */
export const FIELDS = [
  { amplitude: 1, frequency: 1 },
  { amplitude: 0.1, frequency: 10 },
];

/** One period in few steps: both sides of a comparison take the same ones. */
export function runSine(model: object, field: object, stepsPerPeriod = 8) {
  const input = { ...model, field: { type: 'sine', ...field }, time: { periods: 1, stepsPerPeriod } };
  return runCase(input as never, { threads: 1 });
}

export async function lossOf(model: object, field: object) {
  return (await runSine({ materials: strandsInAir, ...model }, field)).summary.losses.energy.total;
}

/** The error in the loss of the default 36-strand cable, against its limit at second order in the resolution. */
export async function cableError(gap: number | undefined, field: object) {
  const cable = { type: 'rutherford', strands: 36, diameter: '1 mm', gap };
  const byDefault = await lossOf({ geometry: cable }, field);
  const finer = await lossOf({ geometry: { ...cable, resolution: 2 } }, field);
  return byDefault / (finer + (finer - byDefault) / 3) - 1;
}
