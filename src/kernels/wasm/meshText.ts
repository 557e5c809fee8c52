// The usual lines of a Gmsh mesh in text. Each kernel stops before the first entry that is anything else, or that the
// end of the text cuts short, and leaves it to src/mesh/msh/scanner.ts. The text ends with a letter.
import { Doubles, Ints } from './arrays';

const SPACE: u32 = 32;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const ZERO: u32 = 48;
const LETTER_E: u32 = 101;
const MOST_DECIMALS = 22;
const SPLITTER: f64 = 134217729;

/** Where the last number ended. */
let next: usize = 0;

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** −1 unless it is a plain whole number of up to 9 digits. */
function scanWhole(): i32 {
  let at = next;
  while (byteAt(at) <= SPACE) at++;
  const first = at;
  let value = 0;
  for (; byteAt(at) - ZERO <= 9; at++) value = 10 * value + i32(byteAt(at) - ZERO);
  next = at;
  return at - first - 1 < 9 && byteAt(at) <= SPACE ? value : -1;
}

/** NaN unless it is a plain decimal. To the bit the twin of `Scanner.textDouble` and src/mesh/msh/decimal.ts. */
function scanDecimal(powersOfTen: Doubles): f64 {
  let at = next;
  while (byteAt(at) <= SPACE) at++;
  const negative = byteAt(at) == MINUS;
  at += usize(negative);
  const first = at;
  let head: i64 = 0;
  let tail = 0;
  let tailDigits = 0;
  let point: usize = 0;
  for (; ; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit > 9) {
      if (byteAt(at) != POINT || point != 0) break;
      point = at;
    } else if (head < 100_000_000_000_000) head = 10 * head + digit;
    else {
      tail = 10 * tail + i32(digit);
      tailDigits++;
    }
  }
  if (at - first == usize(point != 0)) return NaN;
  let decimals = point == 0 ? 0 : i32(at - point - 1);
  if ((byteAt(at) | 32) == LETTER_E && byteAt(at + 1) == MINUS) {
    if (byteAt(at + 2) - ZERO > 9 || byteAt(at + 3) - ZERO > 9) return NaN;
    decimals += i32(10 * (byteAt(at + 2) - ZERO) + byteAt(at + 3) - ZERO);
    at += 4;
  }
  if (byteAt(at) > SPACE || tailDigits > 4 || decimals > MOST_DECIMALS) return NaN;
  next = at;
  const divisor = powersOfTen[decimals];
  const shifted = f64(head) * powersOfTen[tailDigits];
  let value = shifted / divisor;
  if (tailDigits > 0) {
    const dropped = productError(f64(head), powersOfTen[tailDigits]) + tail;
    value += (shifted - value * divisor - productError(value, divisor) + dropped) / divisor;
  }
  return negative ? -value : value;
}

function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * Reads up to `most` nodes from the address in `cursor` on, and returns how many. Unless `firstTag` is 0, each starts
 * with its tag, and those count up from there.
 */
export function scanNodes(
  cursor: usize,
  most: i32,
  firstTag: i32,
  powersOfTen: Doubles,
  points: Doubles,
): i32 {
  next = load<usize>(cursor);
  for (let node = 0; node < most; node++) {
    if (firstTag > 0 && scanWhole() != firstTag + node) return node;
    for (let axis = 0; axis < 3; axis++) {
      const value = scanDecimal(powersOfTen);
      if (isNaN(value)) return node;
      points[3 * node + axis] = value;
    }
    store<usize>(cursor, next);
  }
  return most;
}

/**
 * The same for triangles on the nodes with the tags 1 to `nodes`, as the `cells` and `cellTags` of a `RawMesh`. In
 * MSH 2, whose lines say what they are, all must be of one `physical` group; else that is −1.
 */
export function scanTriangles(
  cursor: usize,
  most: i32,
  physical: i32,
  nodes: i32,
  cells: Ints,
  tags: Doubles,
): i32 {
  next = load<usize>(cursor);
  for (let cell = 0; cell < most; cell++) {
    const tag = scanWhole();
    // Type 2 is the triangle, and its two tags are the group and the entity.
    const isPlain =
      physical < 0 || (scanWhole() == 2 && scanWhole() == 2 && scanWhole() == physical && scanWhole() >= 0);
    if (tag < 0 || !isPlain) return cell;
    for (let corner = 0; corner < 3; corner++) {
      const node = scanWhole() - 1;
      if (u32(node) >= u32(nodes)) return cell;
      cells[4 * cell + corner] = node;
    }
    cells[4 * cell + 3] = -1;
    tags[cell] = tag;
    store<usize>(cursor, next);
  }
  return most;
}
