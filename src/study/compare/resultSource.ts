import type { InputError } from '../../common/errors.js';
import type { Vec2 } from '../../common/physics.js';
import type { Reference } from '../../io/reference/reference.js';
import type { FieldAnswer, FieldRequest } from './fieldCollector.js';

export interface Progress {
  signal?: AbortSignal;
  /** Called after each time step of a case that is run, or run again for its field. */
  onProgress?: (done: number, total: number) => void;
}

/** Our side of a comparison: a stored run, or a case that has yet to run. */
export interface ResultSource {
  /** What is known before anything is solved: of a case, only its times, applied field and probe positions. */
  readonly outline: Reference;
  /** μ0·h_app at any time, in T, if the result knows its field between the rows. */
  readonly appliedAt?: (t: number) => Vec2;
  /** The run, and an answer to each request; or, in place of the answers, the error that prevents them. */
  evaluate(requests: readonly FieldRequest[], progress: Progress): Promise<Evaluation>;
}

export interface Evaluation {
  run: Reference;
  answers: FieldAnswer[] | InputError;
}
