// Conversions between bits, reals and text. In a design, text has one byte a character.

const asReal = new Float64Array(1);
const asBits = new BigUint64Array(asReal.buffer);

export function realFromBits(bits: bigint): number {
  asBits[0] = bits;
  return asReal[0];
}

export function bitsFromReal(real: number): bigint {
  asReal[0] = real;
  return asBits[0];
}

/** The nearest integer, ties away from zero. What is not finite gives 0. */
export function nearestInteger(real: number): bigint {
  return Number.isFinite(real) ? BigInt(Math.sign(real) * Math.round(Math.abs(real))) : 0n;
}

/** The last character is lowest. */
export function bitsFromText(text: string): bigint {
  return BigInt(`0x0${Buffer.from(text, 'latin1').toString('hex')}`);
}

/** From the highest byte that is not 0. */
export function textFromBits(bits: bigint): string {
  if (bits < 256n) return bits === 0n ? '' : String.fromCharCode(Number(bits));
  const digits = bits.toString(16);
  return Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex').toString('latin1');
}

/** A design's text as a JavaScript string, for a path or a message. */
export function decodeUtf8(bytes: string): string {
  return Buffer.from(bytes, 'latin1').toString();
}

export function encodeUtf8(text: string): string {
  return Buffer.from(text).toString('latin1');
}

const PREFIXES: Readonly<Record<string, string>> = { b: '0b0', o: '0o0', d: '0', h: '0x0' };

/** The value of valid digits in base `b`, `o`, `d` or `h`. They may have a sign and `_`; x, z and ? are 0. */
export function parseDigits(digits: string, letter: string): bigint {
  const magnitude = BigInt(PREFIXES[letter] + digits.replace(/[-+_]/g, '').replace(/[xz?]/gi, '0'));
  return digits.startsWith('-') ? -magnitude : magnitude;
}

/** The real that a text starts with, or 0. */
export function parseReal(text: string): number {
  return parseFloat(text.replaceAll('_', '')) || 0;
}
