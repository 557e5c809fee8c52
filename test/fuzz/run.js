// Fuzzes one parser: npm run fuzz -- TARGET SECONDS [SEED], or npm run fuzz -- TARGET FILE to try one input again.
// A target, test/fuzz/targets/TARGET.ts, exports { seeds(), run(bytes) }; `run` may throw only an InputError.
// Any other error, a hang or a memory blow-up is a finding, and its input is saved in results/fuzz/.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { LONGEST_INPUT } from './mutate.js';

/** Processor time for one input, so that a busy machine makes no false hang. */
const HANG_SECONDS = 3;
const HEAP_MB = 512;
/** Typed arrays lie outside the heap. */
const RESIDENT_MB = 1500;
const MOST_FINDINGS = 20;

const targets = fileURLToPath(new URL('targets', import.meta.url));
const findingsFolder = fileURLToPath(new URL('../../results/fuzz', import.meta.url));
const [name, amount = '60', seedText] = process.argv.slice(2);
const replay = existsSync(amount) ? new Uint8Array(readFileSync(amount)) : undefined;
if (!existsSync(join(targets, `${name}.ts`)) || !(replay || Number(amount) > 0)) {
  const names = readdirSync(targets).map((file) => file.replace(/\.ts$/, ''));
  console.error(`Usage: npm run fuzz -- ${names.join('|')} SECONDS [SEED]`);
  process.exit(2);
}

mkdirSync(findingsFolder, { recursive: true });
const scratch = mkdtempSync(join(findingsFolder, 'bundle-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const bundle = await bundleTarget(join(targets, `${name}.ts`), join(scratch, 'target.mjs'));
const firstSeed = Number(seedText ?? Date.now() % 1e6);
const start = Date.now();
const deadline = start + 1000 * (replay ? 0 : Number(amount));
/** Inputs tried, inputs accepted, and the length of the one at hand. */
const counters = new Int32Array(new SharedArrayBuffer(12));
const current = new Uint8Array(new SharedArrayBuffer(LONGEST_INPUT));
let findings = 0;
let seed = firstSeed;
do await runWorker(seed++);
while (Date.now() < deadline && findings < MOST_FINDINGS && counters[0] > 0);

const seconds = Math.round((Date.now() - start) / 1000);
console.log(
  `${name}: ${counters[0]} inputs (${counters[1]} accepted) in ${seconds} s (${Math.round(cpuSeconds())} s of CPU), ` +
    `seed ${firstSeed}: ${findings} findings`,
);
process.exitCode = findings > 0 ? 1 : 0;

async function bundleTarget(entry, outfile) {
  const keepLocations = (plugin) =>
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))),
      loader: 'ts',
    }));
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [{ name: 'keep-locations', setup: keepLocations }],
  });
  return pathToFileURL(outfile).href;
}

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function record(input, report) {
  findings++;
  const path = join(findingsFolder, `${name}-${createHash('sha1').update(input).digest('hex').slice(0, 10)}`);
  writeFileSync(path, input);
  console.error(`${path}\n${report.split('\n').slice(0, 6).join('\n').slice(0, 1500)}\n`);
}

/** Resolves when the worker ends, or has been ended for a finding. */
function runWorker(seed) {
  const worker = new Worker(new URL('worker.js', import.meta.url), {
    workerData: { bundle, seed, deadline, counters, current, replay },
    // The stack of a main thread, so that deep recursion shows as it would for a user.
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: 1 },
  });
  const triedBefore = counters[0];
  let [tried, since] = [triedBefore, cpuSeconds()];
  const stop = (report) => {
    clearInterval(watch);
    record(current.slice(0, counters[2]), report);
    void worker.terminate();
  };
  const watch = setInterval(() => {
    if (counters[0] !== tried || tried === triedBefore) [tried, since] = [counters[0], cpuSeconds()];
    if (cpuSeconds() - since > HANG_SECONDS) stop(`Hang: over ${HANG_SECONDS} s on one input`);
    else if (process.memoryUsage.rss() > RESIDENT_MB * 2 ** 20) stop(`Memory: over ${RESIDENT_MB} MB`);
  }, 200);
  worker.on('message', ({ input, report }) => record(input, report));
  worker.on('error', (error) => stop(String(error.stack)));
  return new Promise((resolve) => worker.on('exit', resolve)).finally(() => clearInterval(watch));
}
