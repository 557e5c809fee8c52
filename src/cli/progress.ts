import type { SingleBar } from 'cli-progress';

export interface ProgressBar {
  update(done: number, total: number): void;
  /** Clears the bar. Call it in a `finally`. */
  stop(): void;
}

/** A bar on standard error that counts `unit` ("steps", "points"). It shows only on a terminal. */
export async function progressBar(unit: string): Promise<ProgressBar> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return { update: () => {}, stop: () => {} };
  const { default: bars } = await import('cli-progress');
  let bar: SingleBar | undefined;
  return {
    update: (done, total) => {
      if (!bar) {
        bar = new bars.SingleBar({
          format: `[{bar}] {value}/{total} ${unit}, {eta_formatted} left`,
          formatTime: (seconds, options, rounding) =>
            Number.isFinite(seconds) ? bars.Format.TimeFormat(seconds, options, rounding) : '?',
          barsize: 30,
          etaBuffer: 100,
          clearOnComplete: true,
          // Otherwise it turns the terminal's wrapping off, and a killed run leaves it so.
          linewrap: true,
        });
        bar.start(total, done);
      }
      bar.setTotal(total);
      bar.update(done);
    },
    stop: () => bar?.stop(),
  };
}
