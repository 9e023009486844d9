// Reading lines and fields of text from a design's files.

import { RUN_LIMITS } from '../limits.js';
import type { Call } from './call.js';
import { EOF, type ByteSource, type Stream } from './stream.js';

const UTF8_MARK = '\xef\xbb\xbf';
/** A byte-order mark, and then an ASCII character. */
const UTF16_START = /^(\xff\xfe[\t-~]\0|\xfe\xff\0[\t-~])/;

/** Reads `most` bytes, or fewer: up to the end, up to one that is not `allowed`, or up to and with the byte `last`. */
export function readBytes(
  call: Call,
  source: ByteSource,
  most: number,
  allowed?: RegExp,
  last?: number,
): string {
  let bytes = '';
  while (bytes.length < most) {
    const byte = source.peek();
    if (byte === EOF || allowed?.test(String.fromCharCode(byte)) === false) break;
    if (bytes.length === RUN_LIMITS.fieldLength)
      throw call.error(`a line or a field of the input has more than ${RUN_LIMITS.fieldLength} characters`);
    bytes += String.fromCharCode(source.get());
    if (byte === last) break;
  }
  return bytes;
}

/** Steps over a byte-order mark at the start. UTF-16 cannot be read a byte at a time, so it is refused. */
export function startText(call: Call, stream: Stream): void {
  const start = stream.opening(4);
  if (UTF16_START.test(start))
    throw call.error(`'${stream.file.path}' is in UTF-16; save it as UTF-8 or ASCII`);
  if (start.startsWith(UTF8_MARK)) readBytes(call, stream, UTF8_MARK.length);
}
