import { isUtf8 } from 'node:buffer';
import { InputError } from '../../common/errors.js';

/** Bytes 0x80 to 0x9F of Windows-1252. Some releases of Node decode that code page as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const UTF8_OR_BYTE =
  /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\x9F]/g;

const SAVE_AS_TEXT = 'Save it as plain text (CSV for a table), preferably in UTF-8.';

const FOREIGN_FORMATS: [signature: number[], what: string, cure: string][] = [
  [[0x50, 0x4b, 0x03, 0x04], 'a spreadsheet workbook or a ZIP archive', SAVE_AS_TEXT],
  [[0xd0, 0xcf, 0x11, 0xe0], 'an Excel or Word document', SAVE_AS_TEXT],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], 'a rich text (RTF) document', SAVE_AS_TEXT],
  [[0x1f, 0x8b], 'compressed with gzip', 'Unpack it first.'],
];

/**
 * The text of a file in UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252: with no byte-order mark,
 * and with "\n" for every kind of line end. Throws an `InputError` for binary data.
 */
export function decodeText(bytes: Uint8Array): string {
  for (const [signature, what, cure] of FOREIGN_FORMATS) {
    if (startsWith(bytes, signature)) throw new InputError(`the file is ${what}, not plain text`, { cure });
  }
  // Files that were joined have marks in the middle, and DOS tools end a file with Ctrl-Z.
  let text = decodeCharacters(bytes).replaceAll('\uFEFF', '');
  if (text.includes('\r')) text = text.replace(/\r\r?\n|\r/g, '\n');
  if (text.trimEnd().endsWith('\x1A')) text = text.trimEnd().slice(0, -1);
  if (text.includes('\0')) {
    throw new InputError('the file holds binary data (zero bytes), not plain text', { cure: SAVE_AS_TEXT });
  }
  return text;
}

function startsWith(bytes: Uint8Array, signature: number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

function decodeCharacters(bytes: Uint8Array): string {
  if (startsWith(bytes, [0xff, 0xfe, 0, 0])) return decodeUtf32(bytes, true);
  if (startsWith(bytes, [0, 0, 0xfe, 0xff])) return decodeUtf32(bytes, false);
  const utf16 = utf16Order(bytes);
  if (utf16 !== undefined) return new TextDecoder(utf16).decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : decodeLegacy(bytes);
}

/** From the byte-order mark or, with none, from the zero that UTF-16 puts beside each ASCII character. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (startsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const units = new Uint16Array(bytes.length >> 1);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    const character = code > 0x10ffff ? '\uFFFD' : String.fromCodePoint(code);
    for (let unit = 0; unit < character.length; unit++) units[length++] = character.charCodeAt(unit);
  }
  return new TextDecoder('utf-16le').decode(units.subarray(0, length));
}

/** Parts in UTF-8 stay so: an editor may have added one stray byte to such a file. */
function decodeLegacy(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    .toString('latin1')
    .replace(UTF8_OR_BYTE, (match) =>
      match.length > 1 ? Buffer.from(match, 'latin1').toString() : WINDOWS_1252[match.charCodeAt(0) - 0x80],
    );
}

/** Whether `decodeText` has to guess the code page of these bytes. */
export function hasUnknownCodePage(bytes: Uint8Array): boolean {
  return !isUtf8(bytes) && !startsWith(bytes, [0, 0, 0xfe, 0xff]) && utf16Order(bytes) === undefined;
}
