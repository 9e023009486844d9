// The kinds of values that options take. Each is read in one way, whatever the command.

import { InvalidArgumentError } from 'commander';

type Reader<T> = (text: string) => T;

const RADIX_PREFIXES: Readonly<Record<string, string>> = { b: '0b', o: '0o', d: '', h: '0x' };
const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

const repeating = new WeakSet<object>();

function integerIn(text: string): bigint | undefined {
  const [, sign, size, radix, digits] = /^(-?)(?:(\d*)'([bodh]))?(.*)$/s.exec(text.toLowerCase()) ?? [];
  const literal = (radix ? RADIX_PREFIXES[radix] : '') + digits.replaceAll('_', '');
  if (!/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/.test(literal)) return undefined;
  const value = BigInt(literal);
  if (size && value >> BigInt(size) !== 0n)
    throw new InvalidArgumentError(`It does not fit in ${size} bits.`);
  return sign ? -value : value;
}

/** Reads `42`, `-1`, `1_000`, `0xff`, `0b101` and `8'hff`. */
export function integer(text: string): bigint {
  const value = integerIn(text);
  if (value !== undefined) return value;
  throw new InvalidArgumentError(`Expected an integer such as 42, 0xff or 8'hff, not '${text}'.`);
}

export function integers(text: string): bigint[] {
  return text === '' ? [] : text.split(',').map((item) => integer(item.trim()));
}

export function address(text: string): bigint {
  const value = integerIn(text);
  if (value !== undefined && value >= 0n) return value;
  throw new InvalidArgumentError('Expected an address such as 0x80000000.');
}

/** A reader of whole numbers from `least` on, which may also be written like `1e6`. */
export function count(least: number): Reader<number> {
  return (text) => {
    const value = Number(/^[\d.]+e\d+$/i.test(text) ? text : integerIn(text));
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to 2^53 - 1, such as 1000 or 1e6.`);
  };
}

/** Real time, in milliseconds. */
export function duration(text: string): number {
  const [, number, unit = 's'] = /^(\d+(?:\.\d+)?|\.\d+)(ms|s|m|h)?$/.exec(text) ?? [];
  const milliseconds = Math.ceil(Number(number) * MILLISECONDS[unit]);
  if (Number.isSafeInteger(milliseconds) && milliseconds > 0) return milliseconds;
  throw new InvalidArgumentError('Expected seconds, or a duration such as 500ms, 10m or 1h.');
}

/** Simulated time. It stays text, as a number alone is in a unit that only the design knows. */
export function time(text: string): string {
  if (/^\d+(\.\d+)?(e[+-]?\d+)?\s*([munpf]?s)?$/.test(text)) return text;
  throw new InvalidArgumentError("Expected a time such as 20ns, or a number of the top module's time units.");
}

export function level(text: string): bigint {
  if (text === '0' || text === '1') return BigInt(text);
  throw new InvalidArgumentError('The level is 0 or 1.');
}

/** A reader of `NAME=VALUE`. With a fallback, `NAME` alone will do. */
export function named<T>(read: Reader<T>, fallback?: string): Reader<[string, T]> {
  return (text) => {
    const [, name, value = fallback] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError('Expected NAME=VALUE.');
    return [name, read(value)];
  };
}

/** A reader for an option that may be given many times. Its help says so. */
export function each<T>(read: Reader<T>): (text: string, earlier?: T[]) => T[] {
  const collect = (text: string, earlier: T[] = []): T[] => {
    earlier.push(read(text));
    return earlier;
  };
  repeating.add(collect);
  return collect;
}

export function isRepeating(reader: object | undefined): boolean {
  return reader !== undefined && repeating.has(reader);
}
