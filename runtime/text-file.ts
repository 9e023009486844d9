// The one place where the bytes of a user's text file become a string.

import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';

const MAX_TEXT_BYTES = 500 * 2 ** 20;

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character, which is ASCII.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : bytes.toString('latin1');
}

/**
 * Reads UTF-8, UTF-16 or Latin-1 text, drops a byte-order mark and ends every line with `\n`.
 * Pass what it throws to `fileFault`.
 */
export function readTextFile(path: string): string {
  const stats = statSync(path);
  if (stats.size > MAX_TEXT_BYTES) throw new Error(`it is larger than ${MAX_TEXT_BYTES / 2 ** 20} MB`);
  if (stats.isCharacterDevice() && path !== '/dev/null') throw new Error('it is a device');
  return decode(readFileSync(path)).replace(/\r\n?/g, '\n');
}
