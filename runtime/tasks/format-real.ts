// Reals as C's printf writes them. JavaScript's own methods round ties up and give out at 1e21.

import { bitsFromReal } from './conversions.js';

/** `magnitude * 10 ** power`, rounded exactly, ties to even. */
function scaledDigits(magnitude: number, power: number): string {
  const bits = bitsFromReal(magnitude);
  const biased = Number(bits >> 52n);
  const exponent = Math.max(biased, 1) - 1075;
  const mantissa = BigInt.asUintN(52, bits) | (biased ? 1n << 52n : 0n);
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(power, 0));
  const denominator = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-power, 0));
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return String(excess > 0n || (excess === 0n && quotient % 2n) ? quotient + 1n : quotient);
}

/** Puts a point before the last `decimals` digits. */
export function withPoint(digits: string, decimals: number): string {
  if (decimals === 0) return digits;
  const padded = digits.padStart(decimals + 1, '0');
  return `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

function fixed(magnitude: number, decimals: number): string {
  return withPoint(scaledDigits(magnitude, decimals), decimals);
}

/** The first `count` digits, and the power of ten of the first. */
function significant(magnitude: number, count: number): { digits: string; power: number } {
  if (magnitude === 0) return { digits: '0'.repeat(count), power: 0 };
  // The logarithm may be off by one, and rounding may carry, so start low.
  for (let power = Math.floor(Math.log10(magnitude)) - 1; ; power++) {
    const digits = scaledDigits(magnitude, count - 1 - power);
    if (digits.length <= count) return { digits, power };
  }
}

function exponentText(power: number): string {
  return `e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

function scientific(magnitude: number, decimals: number): string {
  const { digits, power } = significant(magnitude, decimals + 1);
  return withPoint(digits, decimals) + exponentText(power);
}

function general(magnitude: number, count: number, keepZeros: boolean): string {
  const { digits, power } = significant(magnitude, count);
  const plain = power >= -4 && power < count;
  const number = withPoint(digits, plain ? count - 1 - power : count - 1);
  const pointed = number.includes('.') ? number : `${number}.`;
  return (keepZeros ? pointed : pointed.replace(/\.?0*$/, '')) + (plain ? '' : exponentText(power));
}

/** `style` is what follows the precision in C: `e`, `f` or `g`; or `#g`, which keeps trailing zeros. */
export function formatReal(real: number, style: string, precision = 6): string {
  if (Number.isNaN(real)) return 'nan';
  const sign = real < 0 || Object.is(real, -0) ? '-' : '';
  const magnitude = Math.abs(real);
  if (magnitude === Infinity) return `${sign}inf`;
  if (style === 'f') return sign + fixed(magnitude, precision);
  if (style === 'e') return sign + scientific(magnitude, precision);
  return sign + general(magnitude, precision || 1, style === '#g');
}
