// `$fscanf` and `$sscanf`.

import type { Call, Datum, Task, TaskTable } from './call.js';
import { encodeUtf8, parseDigits, parseReal } from './conversions.js';
import { shiftedReal } from './format.js';
import { parseScan, type ScanField, type ScanStep } from './scan-syntax.js';
import { EOF, type ByteSource } from './stream.js';
import { readBytes, startText } from './text-input.js';

const SPACE = /[\0 \t-\r]/;
const DIGITS: Readonly<Record<string, RegExp>> = { b: /[01xz?_]/i, o: /[0-7xz?_]/i, h: /[\da-fxz?_]/i };

/** Takes the characters of one field, up to its width. */
class FieldReader {
  constructor(
    private readonly call: Call,
    private readonly source: ByteSource,
    private room = Infinity,
  ) {}

  take(allowed: RegExp, most = Infinity): string {
    const text = readBytes(this.call, this.source, Math.min(most, this.room), allowed);
    this.room -= text.length;
    return text;
  }

  decimal(): bigint | undefined {
    if (this.take(/[xz?]/i, 1)) return 0n;
    const sign = this.take(/[-+]/, 1);
    const first = this.take(/\d/, 1);
    return first ? parseDigits(sign + first + this.take(/[\d_]/), 'd') : undefined;
  }

  real(): number | undefined {
    const mantissa = this.take(/[-+]/, 1) + this.take(/\d/) + this.take(/\./, 1) + this.take(/\d/);
    if (!/\d/.test(mantissa)) return undefined;
    if (!this.take(/e/i, 1)) return parseReal(mantissa);
    const exponent = this.take(/[-+]/, 1) + this.take(/\d/);
    return /\d/.test(exponent) ? parseReal(`${mantissa}e${exponent}`) : undefined;
  }

  /** Little-endian words of 32 bits. With `fourState`, each is followed by a word that marks x and z bits. */
  unformatted(width: number, fourState: boolean): bigint | undefined {
    let value = 0n;
    for (let bit = 0; bit < width; bit += 32) {
      const size = fourState ? 8 : 4;
      const bytes = Buffer.from(this.take(/[^]/, size), 'latin1');
      if (bytes.length < size) return undefined;
      const unknown = fourState ? bytes.readInt32LE(4) : 0;
      value |= BigInt((bytes.readInt32LE(0) & ~unknown) >>> 0) << BigInt(bit);
    }
    return BigInt.asUintN(width, value);
  }
}

/** A time in the unit of `$timeformat`, rounded to its precision, in the caller's unit. */
function callerTime(call: Call, time: number): number {
  const { unit, precision } = call.context.state.timeFormat;
  const rounded = shiftedReal(Math.round(shiftedReal(time, precision)), -precision);
  return shiftedReal(rounded, unit - call.site.timeUnit);
}

/** Nothing if the input does not match. */
function readField(
  call: Call,
  source: ByteSource,
  { letter, limit }: ScanField,
  width: number,
): Datum | undefined {
  // The width of an unformatted field counts bits, not characters.
  if (letter === 'u' || letter === 'z') {
    return new FieldReader(call, source).unformatted(limit === Infinity ? width : limit, letter === 'z');
  }
  const reader = new FieldReader(call, source, limit);
  if (letter === 'm') return encodeUtf8(call.site.scope);
  if (letter === 'c') return reader.take(/[^]/, 1) || undefined;
  if (letter === 's') return reader.take(/[^\0 \t-\r]/) || undefined;
  if (letter === 'd') return reader.decimal();
  if (letter in DIGITS) {
    const digits = reader.take(DIGITS[letter]);
    return digits ? parseDigits(digits, letter) : undefined;
  }
  const real = reader.real();
  return letter === 't' && real !== undefined ? callerTime(call, real) : real;
}

/** The number of variables written, or `EOF` if the input ends before the first. */
function scan(call: Call, steps: readonly ScanStep[], source: ByteSource): number {
  let count = 0;
  for (const step of steps) {
    if (step.kind === 'space' || (step.kind === 'field' && !'cmuz'.includes(step.letter))) {
      readBytes(call, source, Infinity, SPACE);
    }
    if (step.kind === 'space') continue;
    if (source.peek() === EOF && (step.kind === 'literal' || step.letter !== 'm')) return count || EOF;
    if (step.kind === 'literal') {
      if (source.peek() !== step.character.charCodeAt(0)) break;
      source.get();
      continue;
    }
    const target = step.stored ? call.variable(2 + count) : undefined;
    const datum = readField(call, source, step, target?.width ?? 32);
    if (datum === undefined) break;
    if (!target) continue;
    call.store(target, datum);
    count++;
  }
  return count;
}

function scanner(open: (call: Call, steps: readonly ScanStep[]) => ByteSource | undefined): Task {
  return (call) => {
    let format: string | undefined;
    let steps: ScanStep[];
    return () => {
      const text = call.string(1);
      if (text !== format) {
        const parsed = parseScan(text, call.operands.length - 2);
        if (parsed.fault) throw call.error(parsed.fault);
        [format, steps] = [text, parsed.steps];
      }
      const source = open(call, steps);
      return source ? scan(call, steps, source) : EOF;
    };
  };
}

/** A format of nothing but raw fields reads bytes, and not text. */
function fileSource(call: Call, steps: readonly ScanStep[]): ByteSource | undefined {
  const stream = call.stream(0, 'readable');
  if (stream && steps.some((step) => step.kind !== 'field' || !'cuz'.includes(step.letter)))
    startText(call, stream);
  return stream;
}

function textSource(text: string): ByteSource {
  let next = 0;
  return {
    peek: () => (next < text.length ? text.charCodeAt(next) : EOF),
    get: () => (next < text.length ? text.charCodeAt(next++) : EOF),
  };
}

export const SCAN_TASKS: TaskTable = {
  $fscanf: scanner(fileSource),
  $sscanf: scanner((call) => textSource(call.bytes(call.operands[0]))),
};
