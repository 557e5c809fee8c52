/** Where a fault in the input is, and what to do about it. */
export interface InputErrorDetails {
  /** The file, as the user named it. */
  file?: string;
  /** A place in that file: "line 12", "field.amplitude", "byte 80". */
  place?: string;
  /** What the user can do about it. */
  cure?: string;
}

/** The user's input cannot be used. The command line prints the message alone and exits with 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    /** The cause, without file, place or cure. */
    readonly reason: string,
    readonly details: InputErrorDetails = {},
  ) {
    const { file, place, cure } = details;
    super([file, place, reason].filter(Boolean).join(': ') + (cure ? `\n${cure}` : ''));
  }

  /** The same error in a file and place, for errors from code that knows no files. One that names its file stays. */
  at(file: string | undefined, place?: string): InputError {
    if (this.details.file !== undefined) return this;
    return new InputError(this.reason, { ...this.details, file, place: this.details.place ?? place });
  }
}

/** The same error, with more lines of advice after its own cure. */
export function withHints(error: InputError, hints: readonly string[]): InputError {
  const cure = [error.details.cure, ...hints].filter(Boolean).join('\n');
  return new InputError(error.reason, { ...error.details, cure });
}

/** Runs `action`, and tells any `InputError` from it which file (and place) it is about. */
export function inFile<T>(file: string | undefined, action: () => T, place?: string): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error.at(file, place) : error;
  }
}

/** A time step found no solution, even after being cut. The steps before it are valid. */
export class ConvergenceError extends Error {
  override readonly name: string = 'ConvergenceError';
}
