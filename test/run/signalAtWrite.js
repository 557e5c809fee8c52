// Loaded with --import into a real run, which then sends itself SIGNAL at its AT_WRITE-th write or rename.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { SIGNAL, AT_WRITE } = process.env;
let writes = 0;
const isDue = () => ++writes === Number(AT_WRITE);

const { writeSync, renameSync } = fs;
fs.writeSync = (descriptor, bytes, offset, length, position) => {
  // Only the tables are written at a position. They get half of their bytes before the signal.
  if (typeof position !== 'number' || !isDue()) return writeSync(descriptor, bytes, offset, length, position);
  const written = writeSync(descriptor, bytes, offset, length >> 1, position);
  process.kill(process.pid, SIGNAL);
  return written;
};
fs.renameSync = (from, to) => {
  if (isDue()) process.kill(process.pid, SIGNAL);
  renameSync(from, to);
};
syncBuiltinESMExports();

// A racing clock makes a run of a few steps flush each of them, and write checkpoints on its way.
let now = 0;
performance.now = () => (now += 400);
