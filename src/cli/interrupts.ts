const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm and `timeout` deliver one signal twice, and the echo must not kill a run that is saving itself. */
const ECHO_MS = 1000;

/** The reason of a stop by signal. The command line prints its message and exits with 1. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';
}

/** Turns Ctrl-C and SIGTERM into an `AbortSignal`, from `listen` to `close`. A later second one kills. */
export class Interrupts {
  readonly #controller: AbortController = new AbortController();
  readonly signal: AbortSignal = this.#controller.signal;
  #listening: boolean = false;

  /** `advice` tells the user how to continue. */
  constructor(private readonly advice: string) {}

  /** Call it once there is something to save: until then a signal should simply end the process. */
  listen(): void {
    if (this.#listening) return;
    this.#listening = true;
    for (const name of SIGNALS) process.on(name, this.#stop);
  }

  close(): void {
    for (const name of SIGNALS) process.off(name, this.#stop);
  }

  readonly #stop = (name: NodeJS.Signals): void => {
    setTimeout(() => this.close(), ECHO_MS).unref();
    this.#controller.abort(new Interrupted(`Stopped by ${name}. ${this.advice}`));
  };
}
