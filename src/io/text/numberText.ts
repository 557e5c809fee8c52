export type DecimalMark = '.' | ',';

/** A number as somebody wrote it. */
export interface WrittenNumber {
  /** In JavaScript's notation. An ambiguous mark is taken as the decimal mark. */
  plain: string;
  /** The decimal mark that the text has, or that its thousands separators imply. */
  mark?: DecimalMark;
  /** The mark may as well separate thousands, as in 1,234. */
  ambiguous: boolean;
  /** The text certainly has points or commas between thousands, as in 1,234.5. */
  grouped: boolean;
}

const LONGEST = 400;
const MINUS_SIGNS = /[\u2212\u2010-\u2013\uFE63\uFF0D]/g;
const FULL_WIDTH = /[\uFF01-\uFF5E]/g;
/** Fortran writes D or Q for E, and drops the letter from an exponent of three digits. */
const PARTS =
  /^([+-]?)([\d.,'’_\s]+?)(?:[edq]([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3})|\s?[×x*·]\s?10\^([+-]?\d+))?$/i;
const UNGROUPED = /^(\d*)(?:([.,])(\d*))?$/;
const GROUPED = /^([1-9]\d{0,2}([.,'’_\s])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;

/** Reads a number with either decimal mark, thousands separators, a Unicode minus or a Fortran exponent. */
export function readNumber(text: string): WrittenNumber | undefined {
  const parts = text.length > LONGEST ? null : PARTS.exec(inAscii(text.trim()));
  if (!parts) return undefined;
  const [, sign, digits] = parts;
  const exponent = parts[3] ?? parts[4] ?? parts[5];
  const plain = (whole: string, fraction: string | undefined): string =>
    `${sign}${whole || '0'}${fraction ? `.${fraction}` : ''}${exponent ? `e${exponent}` : ''}`;

  const ungrouped = UNGROUPED.exec(digits);
  if (ungrouped) {
    const [, whole, mark, fraction] = ungrouped;
    if (!whole && !fraction) return undefined;
    const ambiguous = !exponent && fraction?.length === 3 && /^[1-9]\d{0,2}$/.test(whole);
    return {
      plain: plain(whole, fraction),
      mark: mark as DecimalMark | undefined,
      ambiguous,
      grouped: false,
    };
  }
  const groups = GROUPED.exec(digits);
  if (!groups) return undefined;
  const [, whole, separator, mark, fraction] = groups;
  const implied = separator === ',' ? '.' : separator === '.' ? ',' : undefined;
  return {
    plain: plain(whole.replace(/\D/g, ''), fraction),
    mark: (mark as DecimalMark | undefined) ?? implied,
    ambiguous: false,
    grouped: implied !== undefined,
  };
}

/** With plain digits and minus signs. */
export function inAscii(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(MINUS_SIGNS, '-').replace(FULL_WIDTH, (character) => character.normalize('NFKC'));
}

/** The number times 10^power, rounded once, so that "0.75 mm" and "0.00075" are the same number. */
export function shiftDecimal(plain: string, power: number): number {
  const [digits, exponent = '0'] = plain.split('e');
  const shifted = Math.max(-9999, Math.min(9999, Number(exponent) + power));
  return Number(`${digits}e${shifted}`);
}
