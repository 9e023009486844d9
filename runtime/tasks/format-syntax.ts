// Splits the arguments of a `$display` into text and conversions.

/** As much of an argument as its pairing with a format depends on. */
export type Argument =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'empty' | 'value' | 'variable' | 'memory' };

/** A `%` and what follows it. */
export interface Conversion {
  /** In lower case. Empty for an argument that no format takes. */
  readonly letter: string;
  readonly upper: boolean;
  readonly left: boolean;
  readonly plus: boolean;
  /** The width starts with a 0. */
  readonly zero: boolean;
  readonly width?: number;
  readonly precision?: number;
}

export type Piece<Arg> = string | { readonly conversion: Conversion; readonly argument?: Arg };

export interface Pairing<Arg> {
  readonly pieces: readonly Piece<Arg>[];
  readonly fault?: string;
}

export const PLAIN: Conversion = { letter: '', upper: false, left: false, plus: false, zero: false };

const CONVERSION = /%([-+]*)(\d*)(?:\.(\d*))?([^]?)/g;
const MAX_FIELD = 2 ** 20;

function conversionOf([, flags, width, precision, letter]: readonly (string | undefined)[]): Conversion {
  return {
    letter: letter!.toLowerCase().replace('x', 'h'),
    upper: letter !== letter!.toLowerCase(),
    left: flags!.includes('-'),
    plus: flags!.includes('+'),
    zero: width!.startsWith('0'),
    width: width ? Number(width) : undefined,
    precision: precision === undefined ? undefined : Number(precision),
  };
}

function faultOf(text: string, conversion: Conversion, argument: Argument | undefined): string | undefined {
  const { letter, width = 0, precision = 0 } = conversion;
  if (!/^[%mlbodhcstefgpvuz]$/.test(letter))
    return `'${text}' is not a format; write '%%' for a percent sign`;
  if (Math.max(width, precision) > MAX_FIELD) return `the field of '${text}' is wider than ${MAX_FIELD}`;
  if ('%ml'.includes(letter)) return undefined;
  if (!argument) return `no argument is left for '${text}'`;
  if (argument.kind === 'memory' && letter !== 'p') return `'${text}' cannot print an array; '%p' can`;
  return undefined;
}

/** Gives each conversion its argument. `each` literal that is not taken by one is a format, or only the `first`. */
export function pairFormats<Arg extends Argument>(
  args: readonly Arg[],
  style: 'each' | 'first',
): Pairing<Arg> {
  const pieces: Piece<Arg>[] = [];
  for (let next = 0; next < args.length;) {
    const argument = args[next++];
    const format: Argument = argument;
    if (format.kind === 'memory') return { pieces, fault: "an array can only be printed with '%p'" };
    if (format.kind !== 'text' || (style === 'first' && next > 1)) {
      pieces.push({ conversion: PLAIN, argument });
      continue;
    }
    let end = 0;
    for (const match of format.text.matchAll(CONVERSION)) {
      const conversion = conversionOf(match);
      const fault = faultOf(match[0], conversion, args[next]);
      if (fault) return { pieces, fault };
      pieces.push(format.text.slice(end, match.index));
      if (conversion.letter === '%') pieces.push('%');
      else pieces.push({ conversion, argument: 'ml'.includes(conversion.letter) ? undefined : args[next++] });
      end = match.index + match[0].length;
    }
    pieces.push(format.text.slice(end));
  }
  return { pieces };
}
