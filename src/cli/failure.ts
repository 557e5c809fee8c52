import { CommanderError } from 'commander';
import { ConvergenceError, InputError } from '../common/errors.js';
import { Interrupted } from './interrupts.js';
import { note } from './terminal.js';

const FAILED = 1;
const BAD_INPUT = 2;

/** The system errors that a wrong path causes. */
const BAD_PATHS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

const NO_ROOM: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file has reached the size limit',
};

/** Why there was no room to write, if that is what `error` is about. */
export function noRoomCause(error: unknown): string | undefined {
  const code = (error as NodeJS.ErrnoException | undefined)?.code ?? '';
  return code in NO_ROOM ? `${NO_ROOM[code]} (${code})` : undefined;
}

/** Tells the user what went wrong, and returns the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const [status, message] = describe(error);
  note(message);
  return status;
}

function describe(error: unknown): [status: number, message: string] {
  if (error instanceof InputError) return [BAD_INPUT, `Error: ${error.message}`];
  if (error instanceof Interrupted) return [FAILED, error.message];
  if (error instanceof ConvergenceError) return [FAILED, `Error: ${error.message}`];
  if (!(error instanceof Error)) return [FAILED, `Error: ${String(error)}`];
  const { code = '', path, syscall } = error as NodeJS.ErrnoException;
  if (code in NO_ROOM) return [FAILED, `Error: cannot write the results: ${noRoomCause(error)}.`];
  if (code in BAD_PATHS && path !== undefined) {
    return [BAD_INPUT, `Error: ${path}: ${BAD_PATHS[code]}\nCheck the path and its permissions.`];
  }
  if (syscall !== undefined || error.constructor === Error) return [FAILED, `Error: ${error.message}`];
  return [FAILED, `Internal error; please report it with the input that caused it.\n${error.stack}`];
}
