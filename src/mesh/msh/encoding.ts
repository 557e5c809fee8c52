/** The file without a byte-order mark, and as UTF-8 if an editor saved it as UTF-16. */
export function narrowBytes(bytes: Uint8Array): Uint8Array {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  const little = (first === 0xff && second === 0xfe) || (first > 0 && second === 0 && fourth === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0);
  if (!little && !big) return bytes;
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  const narrow = new Uint8Array(Math.ceil(1.5 * bytes.length) + 3);
  let length = 0;
  // In pieces, since the largest meshes are longer than the longest string.
  for (let at = 0; at < bytes.length; at += 2 ** 24) {
    const text = decoder.decode(bytes.subarray(at, at + 2 ** 24), { stream: true });
    length += new TextEncoder().encodeInto(text, narrow.subarray(length)).written;
  }
  return narrow.subarray(0, length);
}

/** Gmsh copies names from the .geo file byte for byte, so they come in UTF-8 or in a Windows code page. */
export function decodeLine(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // As a stream, because Node's shortcut for whole inputs takes this code page for Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
