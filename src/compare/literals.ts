// Values as C++ text.

import { truncate } from '../support/bits.js';

/** A C++ string of any bytes. */
export function literal(bytes: Buffer): string {
  return `"${[...bytes].map((byte) => `\\x${byte.toString(16)}`).join('')}"`;
}

/** As a port holds a value: the least significant byte first. */
export function bytesOf(value: bigint, width: number): Buffer {
  const digits = truncate(value, width).toString(16);
  return Buffer.from(digits.padStart(2 * Math.ceil(width / 8), '0'), 'hex').reverse();
}
