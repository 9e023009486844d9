// The one place where the bytes of a user's text file become a string.

import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';

const MAX_TEXT_BYTES = 500 * 2 ** 20;
const MARKS = /^\ufeff/gm;
const UTF32_MARKS = ['fffe0000', '0000feff'];

/** What Windows has at 0x80 to 0x9f, where Latin-1 has controls that no text uses. Node 20 cannot decode them. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeLine(line: string): string {
  const bytes = Buffer.from(line, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return line.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
}

/** A file may have been through two editors, so one stray byte in a comment says nothing of the other lines. */
function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff].*/g, decodeLine);
}

/** Without a byte-order mark, UTF-16 shows in the zero half of its first character, which is ASCII. */
export function utf16Of([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : undefined;
}

/** Takes UTF-8, UTF-16 or Latin-1. It drops byte-order marks, also those that joining files leaves at the start of a line. */
export function decodeText(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes).replace(MARKS, '');
  return (isUtf8(bytes) ? bytes.toString() : decodeMixed(bytes)).replace(MARKS, '');
}

/** Ends every line with `\n`. Pass what it throws to `fileFault`. */
export function readTextFile(path: string): string {
  const stats = statSync(path);
  if (stats.size > MAX_TEXT_BYTES) throw new Error(`it is larger than ${MAX_TEXT_BYTES / 2 ** 20} MB`);
  if (stats.isCharacterDevice() && path !== '/dev/null') throw new Error('it is a device');
  const bytes = readFileSync(path);
  if (UTF32_MARKS.includes(bytes.toString('hex', 0, 4))) throw new Error('it is in UTF-32; save it as UTF-8');
  return decodeText(bytes).replace(/\r\n?/g, '\n');
}
