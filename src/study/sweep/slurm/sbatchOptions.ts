import { InputError } from '../../../common/errors.js';
import { excerpt } from '../../../io/text/excerpt.js';

/** The sweep sets these itself, or could not follow its tasks with them. */
const RESERVED = /^(--(array|job-name|output|error|chdir|wrap|wait|test-only|quiet)(=|$)|-[aJoeDWQ])/;

/** Throws an `InputError` for an option that would take the array from the sweep. */
export function checkSbatchOptions(options: readonly string[]): void {
  options.forEach((option, index) => {
    if (RESERVED.test(option)) {
      throw new InputError(
        `the sbatch option ${excerpt(option)} cannot be passed on: the sweep manages the array, its name and its logs`,
        {
          cure: 'Leave it out. --tasks sets the size of the array.',
        },
      );
    }
    // sbatch would take any other word for the script to run.
    const isValue = /^(--[^=]+|-\w)$/.test(options[index - 1] ?? '');
    if (option === '--' || (!option.startsWith('-') && !isValue)) {
      throw new InputError(`${excerpt(option)} is not an option of sbatch`, {
        cure: 'Write them after "--", as in: -- --partition=short --time=30',
      });
    }
  });
}
