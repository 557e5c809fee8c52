import { InputError } from '../../src/common/errors.js';

/** The message of the `InputError` that `action` must throw. */
export function refusal(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}
