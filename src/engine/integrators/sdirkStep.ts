// One step of the two-stage, L-stable SDIRK2 scheme, and what it says of the times within it.
import type { Reals } from '../../common/arrays.js';
import { addLosses, listLosses, type Losses, lossesOf, noLosses } from '../../common/physics.js';
import type { Amplitudes } from '../../fem/pattern.js';
import type { Advance, Measurement, Moment, StageFailure, StageSolver } from '../model.js';
import type { Source } from '../sources.js';

export const GAMMA: number = 1 - Math.SQRT1_2;

/** A step that has been made. */
export interface SdirkStep {
  /** s. */
  from: number;
  to: number;
  /** Of the step before. */
  start: Measurement;
  first: Measurement;
  second: Measurement;
  /** The estimate of the error of its loss, J/m. */
  error: number;
}

/** Solves and accepts both stages. After a failure the model must be rewound. */
export function solveStages(
  model: StageSolver,
  { amplitudesAt }: Pick<Source, 'amplitudesAt'>,
  from: number,
  to: number,
): Measurement[] | StageFailure {
  const dt = GAMMA * (to - from);
  const measured = [];
  for (const [t, reach] of [
    [from + dt, (1 - GAMMA) / GAMMA],
    [to, 1],
  ]) {
    const failure = model.solveStage({ t, dt, amplitudes: amplitudesAt(t), reach });
    if (failure !== undefined) return failure;
    measured.push(model.accept());
  }
  return measured;
}

/** The weights of the second stage, the first and the start in the parabola through them, at a share of the step. */
export function parabolaWeights(share: number, stage: number = GAMMA): [number, number, number] {
  const first = (share * (1 - share)) / (stage * (1 - stage));
  const second = share - stage * first;
  return [second, first, 1 - first - second];
}

/** What the step loses between two times within it, J/m. The power is the line through the stages, kept above 0. */
export function energyBetween(step: SdirkStep, from: number, to: number): Losses {
  const middle = ((from - step.from + (to - step.from)) / (step.to - step.from) - 1) / 2;
  const energyOf = (first: number, second: number): number => {
    const mean = (1 - GAMMA) * first + GAMMA * second;
    const slope = Math.max(-2 * mean, Math.min(2 * mean, (second - first) / (1 - GAMMA)));
    return (to - from) * (mean + slope * middle);
  };
  const [first, second] = [step.first.power, step.second.power];
  const energy: Losses = {
    hysteresis: energyOf(first.hysteresis, second.hysteresis),
    coupling: energyOf(first.coupling, second.coupling),
    eddy: energyOf(first.eddy, second.eddy),
  };
  if (second.interstrand !== undefined)
    energy.interstrand = energyOf(first.interstrand ?? 0, second.interstrand);
  return energy;
}

/** Adds the part of the step from `from` to `to`, as a share of the powers of a row that lasts `duration`. */
export function addPowers(
  row: Required<Pick<Advance, 'power' | 'numericalPower' | 'errorPower'>>,
  step: SdirkStep,
  from: number,
  to: number,
  duration: number,
): void {
  addLosses(row.power, energyBetween(step, from, to), 1 / duration);
  const share = (to - from) / duration;
  // Its first stage gives back about what its second takes, so this may have either sign.
  row.numericalPower += share * GAMMA * (step.second.numericalPower - step.first.numericalPower);
  row.errorPower += (share * step.error) / (step.to - step.from);
}

/** The time `t` within a step. */
export function momentOf(step: SdirkStep, t: number, amplitudes: Amplitudes): Moment {
  const whole = listLosses(energyBetween(step, step.from, step.to));
  const spent = lossesOf(
    listLosses(energyBetween(step, step.from, t)).map((loss, at) => loss / (whole[at] || 1)),
  );
  return { amplitudes, weights: parabolaWeights((t - step.from) / (step.to - step.from)), spent };
}

/** Stands for the step before the first. */
export function restingStep(
  t: number,
  at: Measurement = { m: [0, 0], power: noLosses(), numericalPower: 0, storedEnergy: 0 },
): SdirkStep {
  return { from: t, to: t, start: at, first: at, second: at, error: 0 };
}

export function packStep({ from, to, error, start, first, second }: SdirkStep): Float64Array {
  const numbersOf = ({ m, power, numericalPower, storedEnergy }: Measurement): number[] => [
    ...m,
    ...listLosses({ ...noLosses(second.power.interstrand !== undefined), ...power }),
    numericalPower,
    storedEnergy,
  ];
  return Float64Array.of(from, to, error, ...[start, first, second].flatMap(numbersOf));
}

export function unpackStep([from, to, error, ...rest]: Reals): SdirkStep {
  const size = rest.length / 3;
  const next = (): Measurement => {
    const [mx, my, ...powers] = rest.splice(0, size);
    const [numericalPower, storedEnergy] = powers.splice(-2);
    return { m: [mx, my], power: lossesOf(powers), numericalPower, storedEnergy };
  };
  return { from, to, error, start: next(), first: next(), second: next() };
}
