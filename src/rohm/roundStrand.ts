import type { Vec2 } from '../common/physics.js';
import type { Chain } from './chain.js';
import { EmbeddedLaw } from './embeddedLaw.js';
import { INITIAL_RAMP_STEPS, Response, StepBalance } from './pointLaw.js';

/** A round strand in open space. It magnetizes uniformly, so one material point describes it. */
export class RoundStrand {
  /** Holds μ0·m after each step. */
  readonly response: Response = new Response();
  /** The densities of the last step. */
  readonly balance: StepBalance = new StepBalance();
  /** The whole history, to save or to overwrite with a saved one. */
  readonly state: Float64Array;
  private readonly law: EmbeddedLaw;

  constructor(chain: Chain) {
    this.law = EmbeddedLaw.roundStrand(chain);
    this.state = new Float64Array(this.law.stateSize);
  }

  /** Advances by `dt` seconds to the applied field μ0·h_app, in T, and returns the iterations it took. */
  step(appliedX: number, appliedY: number, dt: number): number {
    this.law.setTimeStep(dt);
    this.law.commit(this.state, 0, appliedX, appliedY, this.response, this.balance);
    return this.law.iterations;
  }

  /** Takes the applied field from one value to another so slowly that no eddy or coupling current flows. */
  ramp(from: Vec2, to: Vec2): void {
    for (let step = 1; step <= INITIAL_RAMP_STEPS; step++) {
      const share = step / INITIAL_RAMP_STEPS;
      this.step(from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]), Infinity);
    }
  }
}

/** b − μ0·h_app at `point` (m) of a strand at the origin with magnetization μ0·m: a dipole outside, m/2 inside. */
export function roundStrandReaction([mx, my]: Vec2, radius: number, [x, y]: Vec2): Vec2 {
  const distanceSquared = x * x + y * y;
  // A probe on the surface counts as outside, whatever the round-off.
  if (distanceSquared < radius * radius * (1 - 1e-12)) return [mx / 2, my / 2];
  const strength = (radius * radius) / (2 * distanceSquared);
  const along = (2 * (mx * x + my * y)) / distanceSquared;
  return [strength * (along * x - mx), strength * (along * y - my)];
}
