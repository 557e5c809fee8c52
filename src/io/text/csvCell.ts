/** Text as one CSV cell that a spreadsheet shows as text: quoted where needed, and never a formula. */
export function csvText(text: string): string {
  const inert = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#%]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
