/** What the solver asks of the machine it runs on. */
export interface Host {
  cores: number;
  /** Bytes that this process may use. */
  memory: number;
  /** Starts a thread that runs `source`, a function's text, on `data`. Missing where there are no threads. */
  spawn?(source: string, data: unknown): void;
}

/** Node's facilities where there are any; elsewhere, as in a browser, one thread. */
export async function detectHost(): Promise<Host> {
  const node = (globalThis as Partial<typeof globalThis>).process;
  if (!node?.versions?.node) return { cores: 1, memory: Infinity };
  // Computed names keep browser bundlers from looking for these modules.
  const load = (name: string): Promise<unknown> => import(/* @vite-ignore */ ['node', name].join(':'));
  const os = (await load('os')) as typeof import('node:os');
  const { Worker } = (await load('worker_threads')) as typeof import('node:worker_threads');
  return {
    cores: os.availableParallelism(),
    memory: Math.min(os.totalmem(), node.constrainedMemory() || Infinity),
    spawn(source: string, workerData: unknown): void {
      const program = `(${source})(require('node:worker_threads').workerData)`;
      const worker = new Worker(program, { eval: true, workerData, execArgv: [] });
      // A thread that cannot start claims no work, and the others do its share.
      worker.on('error', () => undefined);
      worker.unref();
    },
  };
}
