import type { Delimiter } from './tableCells.js';
import type { TableColumn } from './tableColumn.js';

const [TAB, SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E] = [...'\t +-.0e'].map((character) =>
  character.charCodeAt(0),
);
/** Exact as doubles. So is a whole number below 2^53, and one product or quotient of the two is rounded right. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Whether no cell of a table can hold a comma, so that every point is a decimal point. */
export function allowsPlainRows(text: string, delimiter: Delimiter): boolean {
  if (delimiter === ';') return false;
  if (!text.includes(delimiter === ',' ? '"' : ',')) return true;
  return !(delimiter === ',' ? /"[^"\n]{0,40}\d,\d/ : /\d,\d/).test(text);
}

/**
 * The quick way for a row that a program wrote: plain numbers, one for each column. Returns false for any other
 * line, which the general way then reads.
 */
export function readPlainRow(
  line: string,
  delimiter: Delimiter,
  columns: TableColumn[],
  row: number,
): boolean {
  const separator = delimiter.charCodeAt(0);
  // Reading past the end of a string is slow, so the line gets an end mark.
  const text = `${line}\n`;
  let at = 0;
  let code = text.charCodeAt(0);
  for (let column = 0; column < columns.length; column++) {
    if (column > 0) {
      if (code !== separator && !(separator === SPACE && code === TAB)) return false;
      code = text.charCodeAt(++at);
    }
    while (code === SPACE) code = text.charCodeAt(++at);
    const start = at;
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
    let digits = 0;
    let mantissa = 0;
    let point = -1;
    for (; isDigit(code) || (code === POINT && point < 0); code = text.charCodeAt(++at)) {
      if (code === POINT) point = digits;
      else {
        mantissa = 10 * mantissa + (code - ZERO);
        digits++;
      }
    }
    if (digits === 0) return false;
    let power = point < 0 ? 0 : point - digits;
    if ((code | 0x20) === LOWER_E) {
      code = text.charCodeAt(++at);
      const direction = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
      if (!isDigit(code)) return false;
      let exponent = 0;
      for (; isDigit(code); code = text.charCodeAt(++at)) exponent = 10 * exponent + (code - ZERO);
      power += direction * exponent;
    }
    let value: number;
    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
      value = Number(text.slice(start, at));
      if (!Number.isFinite(value)) return false;
    } else value = sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
    columns[column].setNumber(row, value);
  }
  while (code === SPACE) code = text.charCodeAt(++at);
  return at === line.length;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}
