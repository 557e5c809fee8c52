#!/usr/bin/env node
// Built to dist/rohm.js. Compiling the program takes as long as a small run, so the build keeps V8's bytecode for
// it, and this starts the program from that. Another version of Node finds none and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

type Program = (
  require: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  moduleUrl: string,
) => void;

const source = new URL('cli/program.js', import.meta.url);
const bytecode = new URL(
  `cli/${process.version}-${process.platform}-${process.arch}.bytecode`,
  import.meta.url,
);
const script = new Script(readFileSync(source, 'latin1'), {
  filename: fileURLToPath(source),
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
// Set by scripts/buildCommand.js. At the end of a run, the bytecode covers every function that the run called.
if (process.env.ROHM_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(bytecode, script.createCachedData()));
(script.runInThisContext() as Program)(
  createRequire(import.meta.url),
  (name) => import(name),
  import.meta.url,
);
