import { execFile } from 'node:child_process';

/** A Slurm command could not be run, or said no. */
export class SlurmError extends Error {
  constructor(
    message: string,
    readonly isMissing: boolean,
  ) {
    super(message);
  }
}

/** Runs a Slurm command with no shell, and returns what it printed. Throws a `SlurmError`. */
export function slurmCommand(command: string, args: readonly string[], cwd?: string): Promise<string> {
  // A user's defaults for these two would hide our jobs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  return new Promise((resolve, reject) => {
    const child = execFile(
      command,
      args,
      { cwd, env, maxBuffer: 256 * 1024 ** 2 },
      (error, stdout, stderr) => {
        if (!error) resolve(stdout);
        else if (error.code === 'ENOENT') reject(new SlurmError(`${command} is not on PATH`, true));
        else
          reject(new SlurmError(stderr.trim() || `${command} failed (${error.signal ?? error.code})`, false));
      },
    );
    child.stdin?.end();
  });
}
