import { formatNumber } from '../../common/format.js';

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G'];
const NO_PREFIX = PREFIXES.indexOf('');

/** The multiple of `unit` in which numbers of this size read best. */
export function prefixed(size: number, unit: string): { factor: number; unit: string } {
  // A strand is 0.85 mm across, not 850 µm.
  if (unit === 'm' && size >= 1e-4 && size < 1) return { factor: 1e-3, unit: 'mm' };
  const thousands = Math.floor(Math.log10(size * 1.00001) / 3);
  const prefix = PREFIXES[NO_PREFIX + thousands];
  const unusual = ['', '%', ...(thousands > 0 ? ['s', 'T'] : ['Hz'])].includes(unit);
  if (prefix === undefined || unusual || (size >= 0.1 && size < 1)) return { factor: 1, unit };
  return { factor: 1000 ** thousands, unit: prefix + unit };
}

/** With a true minus sign. */
export function numberText(value: number, digits: number = 4): string {
  return formatNumber(value, digits).replaceAll('-', '−');
}

/** Such as `12.5 mJ/m`. */
export function quantityText(value: number, unit: string, digits: number = 4): string {
  const multiple = prefixed(Math.abs(value), unit);
  return `${numberText(value / multiple.factor, digits)}\u00a0${multiple.unit}`;
}

/** A fraction in per cent, or a dash for one that is not known. */
export function percentText(
  fraction: number | null | undefined,
  { signed = false }: { signed?: boolean } = {},
): string {
  if (typeof fraction !== 'number') return '–';
  const digits = Math.abs(fraction) >= 0.1 ? 3 : 2;
  return `${signed && fraction > 0 ? '+' : ''}${numberText(100 * fraction, digits)}\u00a0%`;
}

export function countText(count: number, noun?: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, count > 9999 ? '\u202f' : '');
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? '' : 's'}`;
}
