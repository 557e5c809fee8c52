// Control characters and the marks that reorder text: in a file or region name they could rewrite the screen.
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Text that is safe to show on a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Prints a result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Prints what is not a result, on standard error, over a progress bar if one is there. */
export function note(text: string): void {
  const clearLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(`${clearLine}${printable(text)}\n`);
}

export function warn(text: string): void {
  note(`Warning: ${text}`);
}

/** Ends the process once all is printed. Node would first finish optimizing code that will never run again. */
export function exitWhenPrinted(): void {
  process.stdout.write('', () => process.stderr.write('', () => setImmediate(() => process.exit())));
}

/** Rows of cells as aligned columns. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, k) => (widths[k] = Math.max(widths[k] ?? 0, cell.length)));
  const format = (row: readonly string[]): string => row.map((cell, k) => cell.padEnd(widths[k])).join('  ');
  return rows.map((row) => format(row).trimEnd()).join('\n');
}

/** A path as it must be typed in a command. */
export function shellWord(path: string): string {
  return /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
