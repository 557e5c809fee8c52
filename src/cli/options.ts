import { InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../common/limits.js';

/** Parses an option's value as a whole number in a range. */
export function wholeNumber(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`Give a whole number from ${lowest} to ${highest}.`);
  };
}

export function threadsOption(description: string): Option {
  return new Option('--threads <N>', description).argParser(wholeNumber(1, LIMITS.threads));
}

export function overwriteOption(): Option {
  return new Option('--overwrite', 'replace earlier results');
}

/** Sets `report`, which is true by default. */
export function noReportOption(): Option {
  return new Option('--no-report', 'do not write report.html');
}

/** The text for `addHelpText('after', …)`. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((line) => `  ${line}`).join('\n')}`;
}
