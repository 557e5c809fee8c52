import { InputError } from '../../common/errors.js';
import { decimalValue, POWERS_OF_TEN } from './decimal.js';
import { decodeLine } from './encoding.js';

const [NEWLINE, RETURN, SPACE, DOLLAR, PLUS, MINUS, POINT, ZERO] = [10, 13, 32, 36, 43, 45, 46, 48];
const LONGEST_LINE = 4096;
const LONGEST_NUMBER = 400;

export const SAVE_AGAIN: string = 'Save the mesh again from Gmsh, or copy the file again.';

/** Reads the numbers of an MSH file, as text or binary, straight from its bytes. */
export class Scanner {
  at: number = 0;
  binary: boolean = false;
  littleEndian: boolean = true;
  /** Of a binary `size`. */
  sizeBytes: number = 8;
  /** The section being read, for messages. */
  section: string = '';
  private readonly data: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.data = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  int(): number {
    return this.binary ? this.data.getInt32(this.take(4), this.littleEndian) : this.textInteger();
  }

  size(): number {
    if (!this.binary) return this.textInteger();
    const { data, littleEndian: little } = this;
    const at = this.take(this.sizeBytes);
    if (this.sizeBytes === 4) return data.getUint32(at, little);
    return (
      data.getUint32(little ? at : at + 4, little) + 2 ** 32 * data.getUint32(little ? at + 4 : at, little)
    );
  }

  double(): number {
    return this.binary ? this.data.getFloat64(this.take(8), this.littleEndian) : this.textDouble();
  }

  /** Passes over numbers that are not needed, whatever they are: an empty entity's box may be infinite. */
  skipDoubles(count: number): void {
    if (this.binary) this.take(8 * count);
    else {
      for (let skipped = 0; skipped < count; skipped++) {
        if (!this.skipSpace() || this.bytes[this.at] === DOLLAR) throw this.unexpected('a number');
        while (this.bytes[this.at] > SPACE) this.at++;
      }
    }
  }

  /** Refuses a count of items, of at least `numbersEach` numbers, that the rest of the file cannot hold. */
  checkCount(count: number, items: string, numbersEach: number): number {
    const left = this.bytes.length - this.at;
    if (count < 0) throw this.error(`the number of ${items} is negative (${count})`);
    if (count * numbersEach * (this.binary ? 4 : 2) <= left) return count;
    throw this.error(
      `the file is truncated or damaged: it announces ${count} ${items}, but only ${left} bytes follow`,
    );
  }

  textInteger(): number {
    const bytes = this.bytes;
    let at = this.at;
    const end = bytes.length;
    while (at < end && bytes[at] <= SPACE) at++;
    this.at = at;
    const negative = at < end && bytes[at] === MINUS;
    if (negative || (at < end && bytes[at] === PLUS)) at++;
    const first = at;
    let value = 0;
    for (let digit: number; at < end && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) {
      value = 10 * value + digit;
    }
    if (at === first || at === end || bytes[at] > SPACE) throw this.unexpected('a whole number');
    if (at - first > 15 && value > Number.MAX_SAFE_INTEGER) throw this.unexpected('a smaller whole number');
    this.at = at;
    return negative ? 0 - value : value;
  }

  private textDouble(): number {
    const bytes = this.bytes;
    const end = bytes.length;
    if (!this.skipSpace()) throw this.unexpected('a number');
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative) at++;
    const first = at;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[at] !== POINT || point >= 0) break;
        point = at;
      } else if (head < 1e14) head = 10 * head + digit;
      else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
    }
    if (at - first === (point < 0 ? 0 : 1)) return this.unusualDouble();
    let decimals = point < 0 ? 0 : at - point - 1;
    if (at + 4 < end && (bytes[at] | 32) === 101 && bytes[at + 1] === MINUS) {
      const tens = bytes[at + 2] - ZERO;
      const ones = bytes[at + 3] - ZERO;
      if (tens < 0 || tens > 9 || ones < 0 || ones > 9) return this.unusualDouble();
      decimals += 10 * tens + ones;
      at += 4;
    }
    if (at === end || bytes[at] > SPACE || tailDigits > 4 || decimals >= POWERS_OF_TEN.length) {
      return this.unusualDouble();
    }
    this.at = at;
    const value = decimalValue(head, tail, tailDigits, decimals);
    return negative ? -value : value;
  }

  private unusualDouble(): number {
    const word = this.word();
    const whole = word.length < LONGEST_NUMBER && this.at + word.length < this.bytes.length;
    if (!whole || !/^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i.test(word)) throw this.unexpected('a number');
    this.at += word.length;
    return Number(word.replace(/d/i, 'e'));
  }

  /** Moves to the next thing to read, and tells whether there is one. */
  skipSpace(): boolean {
    const bytes = this.bytes;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    return this.at < bytes.length;
  }

  /** The rest of the line, trimmed. Binary data starts right after it. */
  line(): string {
    const bytes = this.bytes;
    const start = this.at;
    let at = start;
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    this.at = Math.min(bytes.length, at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1));
    return decodeLine(bytes.subarray(start, Math.min(at, start + LONGEST_LINE))).trim();
  }

  /** Moves to the next `$`, and tells whether there is one. */
  seekMarker(): boolean {
    const found = this.bytes.indexOf(DOLLAR, this.at);
    this.at = found < 0 ? this.bytes.length : found;
    return found >= 0;
  }

  /** Passes over `marker` if it comes next. */
  accept(marker: string): boolean {
    for (let at = 0; at < marker.length; at++) {
      if (this.bytes[this.at + at] !== marker.charCodeAt(at)) return false;
    }
    this.at += marker.length;
    return true;
  }

  error(reason: string, cure: string = SAVE_AGAIN): InputError {
    if (this.binary) return new InputError(reason, { place: `byte ${this.at}`, cure });
    let line = 1;
    for (let at = 0; at < this.at; at++) {
      if (this.bytes[at] === NEWLINE || (this.bytes[at] === RETURN && this.bytes[at + 1] !== NEWLINE)) line++;
    }
    return new InputError(reason, { place: `line ${line}`, cure });
  }

  truncated(): InputError {
    return this.error(`the file is truncated: it ends inside its $${this.section} section`);
  }

  unexpected(wanted: string): InputError {
    const word = this.word();
    if (this.at + word.length >= this.bytes.length) return this.truncated();
    const found = JSON.stringify(word.slice(0, 40).replace(/[^ -~]/g, '?'));
    const reason = `the $${this.section} section is malformed: expected ${wanted}, found ${found}`;
    return this.error(reason, /^-?\d+,\d/.test(word) ? 'Write numbers with a decimal point.' : SAVE_AGAIN);
  }

  private word(): string {
    let end = this.at;
    while (end - this.at < LONGEST_NUMBER && this.bytes[end] > SPACE) end++;
    return String.fromCharCode(...this.bytes.subarray(this.at, end));
  }

  private take(byteCount: number): number {
    if (this.at + byteCount > this.bytes.length) throw this.truncated();
    return (this.at += byteCount) - byteCount;
  }
}
