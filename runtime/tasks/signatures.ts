// Every task and function that the runtime has, for a front end to check calls against.

import type { ValueType } from '../task-interface.js';
import { pairFormats, type Argument } from './format-syntax.js';
import { parseScan } from './scan-syntax.js';

/**
 * What to pass for one argument. Values are self-determined: the runtime converts them.
 *
 * - `number`: a value of any width, or a real.
 * - `text`: a literal (as `text`), a string or a vector.
 * - `printed`: a literal (as `text`), a value of any type, an empty argument, or for `%p` a memory.
 * - `variable`: a whole variable of any type, which is read and may be written. For any other target pass a
 *   temporary, copied in before the call and out after it.
 * - `memory`: an array.
 * - `storage`: a `variable` or a `memory`.
 * - `scope`: the name of an instance, block or signal as `text`, written as in the source with its indexes in
 *   decimal: `dut.lane[0]`. The runtime looks for it in the caller's scope, then in each scope above.
 */
export type Parameter = 'number' | 'text' | 'printed' | 'variable' | 'memory' | 'storage' | 'scope';

export interface Signature {
  readonly parameters: readonly Parameter[];
  /** How many of the parameters a call must give. One of the others may be `empty`. */
  readonly required: number;
  /** The kind of any further arguments. */
  readonly rest?: Parameter;
  /** A function's value. A call may drop it. With `any`, the caller's variable gives the width. */
  readonly result?: { readonly width: number | 'any'; readonly type: ValueType };
  /** Changes nothing, and equal arguments give equal results. */
  readonly pure?: boolean;
  /** From argument `from` on, `each` literal is a format, or just the `first`, or the first is for a `scan`. */
  readonly format?: { readonly from: number; readonly style: 'each' | 'first' | 'scan' };
}

const INT = { width: 32, type: 'signed' } as const;
const UINT = { width: 32, type: 'unsigned' } as const;
const BYTE = { width: 8, type: 'signed' } as const;
const STRING = { width: 32, type: 'string' } as const;

function takes(parameters: readonly Parameter[], more: Partial<Signature> = {}): Signature {
  return { parameters, required: parameters.length, ...more };
}

function prints(parameters: readonly Parameter[]): Signature {
  return takes(parameters, { rest: 'printed', format: { from: parameters.length, style: 'each' } });
}

function pure(parameters: readonly Parameter[], result: Signature['result']): Signature {
  return takes(parameters, { result, pure: true });
}

function all(names: string, signature: Signature): [string, Signature][] {
  return names.split(' ').map((name) => [name, signature]);
}

/** With the variants that print in binary, octal and hex by default. */
function radixes(names: string, signature: Signature): [string, Signature][] {
  return all(names.replace(/\S+/g, '$& $&b $&o $&h'), signature);
}

const SCAN: Partial<Signature> = { rest: 'variable', result: INT, format: { from: 1, style: 'scan' } };

/**
 * A `string.` operation takes any `text` where it wants a string: a vector or literal is converted as the
 * standard says, by dropping its zero bytes. Equal strings have equal handles, so `==` and `!=` need no call.
 * A method that changes its string gives the new string instead, for the caller to assign.
 */
const STRING_OPERATIONS: [string, Signature][] = [
  // A literal or a vector as a string.
  ['string.from', pure(['text'], STRING)],
  // A string as a vector, its last character lowest.
  ['string.bits', pure(['text'], { width: 'any', type: 'unsigned' })],
  ['string.concat', { ...pure([], STRING), rest: 'text' }],
  ['string.repeat', pure(['text', 'number'], STRING)],
  // -1, 0 or 1. `compare` also serves `<`, `<=`, `>` and `>=`.
  ...all('string.compare string.icompare', pure(['text', 'text'], INT)),
  // These also serve reading and writing `s[i]`.
  ['string.getc', pure(['text', 'number'], BYTE)],
  ['string.putc', pure(['text', 'number', 'number'], STRING)],
  ['string.substr', pure(['text', 'number', 'number'], STRING)],
  ...all('string.toupper string.tolower', pure(['text'], STRING)),
  ...all('string.len string.atoi string.atohex string.atooct string.atobin', pure(['text'], INT)),
  ['string.atoreal', pure(['text'], { width: 64, type: 'real' })],
  // These take the number alone, not the string that they replace.
  ...all('string.itoa string.hextoa string.octtoa string.bintoa string.realtoa', pure(['number'], STRING)),
];

/**
 * A name that is not here and does not start with `$` is an `import "DPI-C"` function, by its C name. Its first
 * argument is a literal with a letter for each further one: `i` for an input, passed as a value of the declared
 * width and type (a string as a handle or a literal); `o` for an output and `b` for an inout, passed as
 * variables. Any of them may be a memory. The result has the declared width and type.
 */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map([
  ...radixes('$display $write', prints([])),
  ...radixes('$fdisplay $fwrite', prints(['number'])),
  ...radixes('$swrite', prints(['variable'])),
  ['$sformat', takes(['variable', 'text'], { rest: 'printed', format: { from: 1, style: 'first' } })],
  ...all(
    '$sformatf $psprintf',
    takes(['text'], { rest: 'printed', result: STRING, format: { from: 0, style: 'first' } }),
  ),
  ['$timeformat', takes(['number', 'number', 'text', 'number'], { required: 0 })],

  ...all('$finish $stop', takes(['number'], { required: 0 })),
  // A first argument of `$fatal` that is a number is the finish level, and is not printed.
  ...all('$fatal $error $warning $info', prints([])),

  ...all(
    '$readmemh $readmemb $writememh $writememb',
    takes(['text', 'memory', 'number', 'number'], { required: 2 }),
  ),
  // `$readmemh` with the file's text in place of its name.
  ['memory.load', takes(['text', 'memory'])],
  ['$test$plusargs', pure(['text'], INT)],
  ['$value$plusargs', takes(['text', 'variable'], { result: INT })],

  ['$random', takes(['variable'], { required: 0, result: INT })],
  ['$urandom', takes(['variable'], { required: 0, result: UINT })],
  ['$urandom_range', takes(['number', 'number'], { required: 1, result: UINT })],
  ...all('$dist_uniform $dist_normal $dist_erlang', takes(['variable', 'number', 'number'], { result: INT })),
  ...all(
    '$dist_exponential $dist_poisson $dist_chi_square $dist_t',
    takes(['variable', 'number'], { result: INT }),
  ),

  ['$fopen', takes(['text', 'text'], { required: 1, result: INT })],
  ['$fclose', takes(['number'])],
  ['$fflush', takes(['number'], { required: 0 })],
  ...all('$fgetc $feof $ftell $rewind', takes(['number'], { result: INT })),
  ...all('$ungetc $fputc', takes(['number', 'number'], { result: INT })),
  ['$fseek', takes(['number', 'number', 'number'], { result: INT })],
  ['$fgets', takes(['variable', 'number'], { result: INT })],
  ['$ferror', takes(['number', 'variable'], { result: INT })],
  ['$fread', takes(['storage', 'number', 'number', 'number'], { required: 2, result: INT })],
  ['$fscanf', takes(['number', 'text'], SCAN)],
  ['$sscanf', takes(['text', 'text'], SCAN)],

  ['$dumpfile', takes(['text'], { required: 0 })],
  ['$dumpvars', takes(['number'], { required: 0, rest: 'scope' })],
  ['$dumplimit', takes(['number'])],
  ...all('$dumpon $dumpoff $dumpall $dumpflush', takes([])),

  ...STRING_OPERATIONS,
]);

/** Tasks left out on purpose, with the reason to give. */
export const REFUSED: ReadonlyMap<string, string> = new Map([
  ['$system', 'a design may not run shell commands; bind an `import "DPI-C"` function instead'],
]);

/** What is wrong with the literal formats of a call, if anything. */
export function checkFormats(name: string, args: readonly Argument[]): string | undefined {
  const format = SIGNATURES.get(name)?.format;
  if (!format) return undefined;
  const [first, ...others] = args.slice(format.from);
  if (format.style === 'each') return pairFormats(args.slice(format.from), 'each').fault;
  if (first?.kind !== 'text') return undefined;
  if (format.style === 'first') return pairFormats([first, ...others], 'first').fault;
  return parseScan(first.text, others.length).fault;
}
