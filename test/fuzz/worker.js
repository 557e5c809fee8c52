// Feeds one target until the deadline. The input at hand is in shared memory, where it outlives a hang.
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { mutate, randomIntegers } from './mutate.js';

const { bundle, seed, deadline, counters, current, replay } = workerData;
const { default: target } = await import(bundle);
const seeds = replay ? [replay] : target.seeds();
const random = randomIntegers(seed);
/** Inputs that got a kind of refusal not seen before have reached new code: they are mutated further. */
const corpus = [...seeds];
const seen = new Set();

async function attempt(input) {
  current.set(input.subarray(0, current.length));
  Atomics.store(counters, 2, Math.min(input.length, current.length));
  Atomics.add(counters, 0, 1);
  try {
    await target.run(input.slice());
    Atomics.add(counters, 1, 1);
  } catch (error) {
    const refused = error?.name === 'InputError';
    const kind = String(refused ? error.reason : error?.stack)
      .replace(/"[^"]*"|[-+\d.]+/g, '')
      .slice(0, 200);
    if (seen.has(kind)) return;
    if (!refused) parentPort.postMessage({ input, report: String(error?.stack ?? error) });
    if (seen.size >= 2000) return;
    seen.add(kind);
    if (refused && input.length < 50_000) corpus.push(input);
  }
}

for (const input of seeds) await attempt(new Uint8Array(input));
while (!replay && Date.now() < deadline) {
  const pool = random(4) ? seeds : corpus;
  await attempt(mutate(pool[random(pool.length)], seeds, random));
  // Node frees a failed zlib stream only on a turn of the event loop.
  if (counters[0] % 256 === 0) await setImmediate();
}
