/** A seeded generator of whole numbers below a bound (mulberry32). */
export function randomIntegers(seed) {
  let state = seed >>> 0;
  return (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  };
}

export const LONGEST_INPUT = 1 << 20;

const NUMBERS =
  '0 -1 1 2 3 -0 0.5 1,5 1,000 255 65536 2000000000 2147483648 4294967296 9007199254740993 1e308 1e999 1e-320 NaN inf .nan null'.split(
    ' ',
  );
const TOKENS = [
  ...'\n\r\t ,;:"\'#%[]{}()$*&!|>-+.\\/\0eEµ−\u00A0\uFEFF',
  ': ',
  '\n- ',
  '&a ',
  '*a',
  '<<: ',
  '---\n',
  '__proto__',
  'constructor',
];
const WORDS = [0, 1, -1, 0x7fffffff, -0x80000000, 2e9, 0x7ff00000, 0x7ff80000, 0x10000];

/** A copy of `input` with one to four random changes. `others` are inputs to borrow pieces from. */
export function mutate(input, others, random) {
  const pick = (list) => list[random(list.length)];
  let bytes = Buffer.from(input);
  const replace = (from, to, piece) => {
    bytes = Buffer.concat([bytes.subarray(0, from), Buffer.from(piece), bytes.subarray(to)]);
  };
  const around = (source, at, pattern) => {
    const belongs = (index) =>
      index >= 0 && index < source.length && pattern.test(String.fromCharCode(source[index]));
    let [from, to] = [at, at];
    while (belongs(from - 1) && at - from < 500) from--;
    while (belongs(to) && to - at < 500) to++;
    return [from, to];
  };
  const borrowed = (pattern) => {
    const other = pick(others);
    return other.subarray(...around(other, random(other.length), pattern));
  };
  const changes = [
    (at) => (bytes[at] ^= 1 << random(8)),
    (at) => (bytes[at] = random(256)),
    (at) => replace(at, at + 1 + random(16), ''),
    (at) => replace(at, bytes.length, ''),
    (at) => replace(at, at + random(2), pick(TOKENS)),
    (at) => replace(at, at, pick(TOKENS).repeat(2 ** random(16))),
    (at) =>
      replace(at, at, Buffer.concat(Array(2 ** random(12)).fill(bytes.subarray(at, at + 1 + random(24))))),
    (at) => replace(...around(bytes, at, /[\d.e+-]/), pick(NUMBERS)),
    (at) => replace(...around(bytes, at, /[\d.e+-]/), String(random(10 ** (1 + random(4))))),
    (at) => replace(...around(bytes, at, /\w/), borrowed(/\w/)),
    (at) => replace(...around(bytes, at, /[^\n]/), random(2) ? '' : borrowed(/[^\n]/)),
    (at) => replace(at, at, `\n${Buffer.from(borrowed(/[^\n]/)).toString()}`),
    (at) => at + 4 <= bytes.length && bytes.writeInt32LE(pick(WORDS), at),
  ];
  for (let count = 1 + random(1 + random(4)); count > 0; count--) {
    // Headers decide the most, so the start of the input is hit more often.
    pick(changes)(random(random(4) ? bytes.length + 1 : Math.min(bytes.length + 1, 256)));
  }
  return new Uint8Array(bytes.subarray(0, LONGEST_INPUT));
}
