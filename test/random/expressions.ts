// Random expressions and selects. A guard holds whatever the operand inside it is replaced by.

import { Code, code, commas, type Part } from './code.js';
import { hex, range, whole, type Scope, type Signal, type Span } from './scope.js';

const UNARY = ['+', '-', '-', '~', '~', '!', '&', '~&', '|', '~|', '^', '~^'];
const ARITHMETIC = ['+', '+', '-', '-', '*', '&', '|', '^', '^', '~^'];
const COMPARING = ['<', '<=', '>', '>=', '==', '!=', '===', '!=='];
const SHIFTS = ['<<', '>>', '<<<', '>>>', '>>>'];

export type Access = 'read' | 'write';

function node(content: Part, ...operands: Part[]): Code {
  return new Code(content, ["1'b0", "1'b1", ...operands]);
}

const sized = (scope: Scope): Scope => ({ ...scope, sizedOnly: true });

export function constant({ dice, sizedOnly }: Scope): string {
  if (!sizedOnly && dice.chance(0.25)) {
    return dice.pick([
      `${dice.between(0, 70)}`,
      `(-${dice.between(1, 9)})`,
      `'h${dice.value(32).toString(16)}`,
    ]);
  }
  const width = dice.width();
  return hex(width, dice.value(width), dice.chance(0.5));
}

/** Later signals are likelier, which makes logic deep. */
function pickSignal({ dice, signals }: Scope): Signal {
  return dice.pick(dice.chance(0.4) ? signals.slice(-4) : signals);
}

function fixedSelect({ dice }: Scope, { bits, ascending }: Signal, count: number): string {
  const low = bits.low + dice.between(0, bits.count - count);
  return count === 1 && dice.chance(0.8) ? `[${low}]` : range({ low, count }, ascending);
}

/** As an index or a shift, a select of all the bits of a signed vector is still signed to Icarus 11. */
function keepsSign({ guarded }: Scope, { signed, bits }: Signal, width: number): boolean {
  return guarded && signed && width === bits.count;
}

/** An unsigned value of at most `width` bits, whose bits vary. */
export function narrow(scope: Scope, width: number): Part {
  const wide = scope.signals.filter(({ bits, words }) => bits.count >= width && words.length === 0);
  if (wide.length === 0) return hex(width, scope.dice.bits(width));
  const signal = scope.dice.pick(wide);
  const select = signal.name + fixedSelect(scope, signal, width);
  return new Code(keepsSign(scope, signal, width) ? `{${select}}` : select, [`${width}'d0`]);
}

function indexInside(scope: Scope, { low, count }: Span, depth: number): Part {
  const { dice } = scope;
  const counters = scope.counters.filter((counter) => counter.count <= count);
  const offset = dice.choose<Part>(
    [counters.length > 0 ? 6 : 0, () => `{${dice.pick(counters).name}}`],
    [count > 1 ? 3 : 0, () => narrow(scope, Math.floor(Math.log2(count)))],
    [depth > 0 ? 2 : 0, () => code`{${expression(sized(scope), depth - 1)}} % 10'd${count}`],
    [1, () => `10'd${dice.between(0, count - 1)}`],
  );
  if (low < 0) return code`$signed({1'b0, ${offset}}) - 12'sd${-low}`;
  return low > 0 ? code`${offset} + 12'd${low}` : offset;
}

/** Icarus drops a write out of range as the standard says, so only reads need the guard. */
function index(scope: Scope, span: Span, access: Access, depth: number): Part {
  const { dice, guarded } = scope;
  if ((guarded && access === 'read') || dice.chance(0.65)) return indexInside(scope, span, depth);
  const near = (): Part => narrow(scope, Math.ceil(Math.log2(Math.abs(span.low) + span.count + 1)));
  return dice.choose<Part>(
    [2, near],
    // Icarus 11 takes a narrow negative index of a memory for a positive one.
    [2, () => code`$signed(${near()})${guarded ? " + 12'sd0" : ''}`],
    [guarded || depth === 0 ? 0 : 2, () => expression(scope, depth - 1)],
  );
}

function bitSelect(scope: Scope, signal: Signal, access: Access, depth: number): Part {
  const { dice } = scope;
  const { low, count } = signal.bits;
  const width = dice.chance(0.5) ? dice.between(1, count) : Math.min(count, dice.width());
  if (keepsSign(scope, signal, width) && !signal.partial) return '';
  const places = count - width + 1;
  // A part must be left within its bounds, or a false loop would become a true one.
  // Icarus 11 aborts on a write outside a memory's word.
  const confined = signal.partial || (scope.guarded && signal.words.length > 0);
  const at = (span: Span): Part =>
    confined ? indexInside(scope, span, depth) : index(scope, span, access, depth);
  return dice.choose<Part>(
    [4, () => fixedSelect(scope, signal, width)],
    [2, () => code`[${at(signal.bits)}]`],
    [2, () => code`[${at({ low, count: places })} +: ${width}]`],
    [1, () => code`[${at({ low: low + width - 1, count: places })} -: ${width}]`],
  );
}

/** A signal or a word of a memory, whole or in part. */
export function reference(scope: Scope, signal: Signal, access: Access, depth: number): Part {
  // Icarus 11 mishandles several indices if one is out of range, or if only some are constant.
  const wordIndex = (span: Span): Part =>
    scope.guarded && signal.words.length > 1
      ? code`${indexInside({ ...scope, counters: [] }, span, 0)} + (16'd0 & live)`
      : index(scope, span, access, depth);
  // It also writes a broken program for a shift by or of a word at a constant index.
  const isRead = scope.guarded && access === 'read';
  const word = signal.words.map(
    (span) => code`[${wordIndex(span)}${isRead ? " + (16'sd0 & $signed(live))" : ''}]`,
  );
  const all = [whole(signal), word];
  if (scope.dice.chance(0.65)) return all;
  const part = [signal.name, word, bitSelect(scope, signal, access, depth)];
  // And it prints a part of a signed word as signed.
  return new Code(isRead && signal.signed && word.length > 0 ? code`{${part}}` : part, [all]);
}

/** Icarus 11 can hang on a divisor past 64 bits, and is wrong on wide divisions by 1: the guard avoids those too. */
function division(scope: Scope, depth: number): Code {
  const { dice, guarded } = scope;
  const dividend = expression(scope, depth);
  const short = (): Part => narrow(scope, Math.min(dice.width(), 63));
  const divisor = dice.choose<Part>(
    [guarded ? 0 : 8, () => expression(scope, depth)],
    [3, () => code`(${dice.pick(['', '$signed'])}(${short()}) | ${dice.pick(["3'sd2", "6'sd16"])})`],
    [1, () => dice.pick(["8'sd2", "8'd3", "8'sd64", "8'd10", "8'shff", "40'h100000000"])],
  );
  return node(code`(${dividend} ${dice.pick(['/', '%'])} ${divisor})`, dividend);
}

function power(scope: Scope, depth: number): Code {
  const { dice, guarded } = scope;
  const base = dice.chance(0.2) ? dice.pick(["8'd2", "40'sd2", "4'shf"]) : expression(scope, depth);
  const exponent = narrow(scope, dice.between(1, guarded ? 3 : 7));
  if (dice.chance(0.7)) return node(code`(${base} ** ${exponent})`, base);
  if (!guarded) return node(code`(${base} ** $signed(${exponent}))`, base);
  // Icarus 11 gets 1 ** -1 wrong in a wide, unsigned context, from which the outer cast shields it.
  return node(
    code`($signed(($signed(${narrow(scope, dice.between(1, 4))}) | 2'sd1) ** $signed(${exponent})))`,
  );
}

function shift(scope: Scope, depth: number): Code {
  const { dice } = scope;
  const operand = expression(scope, depth);
  const amount = dice.choose<Part>(
    [3, () => `8'd${dice.pick([0, 1, 31, 32, 33, 63, 64, dice.between(1, 20), dice.between(1, 140)])}`],
    [5, () => narrow(scope, dice.between(1, 8))],
    [1, () => expression(scope, depth)],
  );
  return node(code`(${operand} ${dice.pick(SHIFTS)} ${amount})`, operand);
}

function concatenation(scope: Scope, depth: number): Code {
  const { dice } = scope;
  const parts = dice.some(1, 3, () => expression(sized(scope), depth));
  const joined = code`{${commas(parts)}}`;
  if (dice.chance(0.75)) return node(joined, ...parts);
  if (dice.chance(0.5)) return node(code`{${dice.between(1, 3)}${joined}}`, joined);
  return node(
    code`{{${dice.between(0, 40)}{${narrow(scope, dice.between(1, 2))}}}, ${commas(parts)}}`,
    joined,
  );
}

function call(scope: Scope, depth: number): Code {
  const at = scope.dice.between(0, scope.functions.length - 1);
  const { name, arity } = scope.functions[at];
  // A static function must not be entered again while its arguments are being set.
  const inner = { ...scope, functions: scope.functions.slice(0, at) };
  const args = Array.from({ length: arity }, () => expression(inner, depth));
  return node(code`${name}(${commas(args)})`, ...args);
}

function binary(scope: Scope, operators: readonly string[], operand: () => Part): Code {
  const [left, right] = [operand(), operand()];
  return node(code`(${left} ${scope.dice.pick(operators)} ${right})`, left, right);
}

export function expression(scope: Scope, depth: number): Part {
  const { dice } = scope;
  if (depth === 0 || dice.chance(0.12)) {
    return node(dice.chance(0.15) ? constant(scope) : reference(scope, pickSignal(scope), 'read', depth));
  }
  const below = depth - 1;
  const operand = (): Part => expression(scope, below);
  const around = (before: string, inner = operand()): Code => node(code`${before}(${inner}))`, inner);
  const mux = (then = operand(), otherwise = operand()): Code =>
    node(code`(${condition(scope, below)} ? ${then} : ${otherwise})`, then, otherwise);
  return dice.choose<Part>(
    [24, () => binary(scope, ARITHMETIC, operand)],
    [12, () => mux()],
    [8, () => shift(scope, below)],
    [8, () => concatenation(scope, below)],
    [7, () => around(`(${dice.pick(UNARY)}`)],
    [5, () => around(dice.pick(['($signed', '($signed', '($unsigned']))],
    [4, () => binary(scope, COMPARING, operand)],
    [1, () => binary(scope, ['&&', '||'], operand)],
    [4, () => division(scope, below)],
    [1, () => power(scope, below)],
    [4, () => node(reference(scope, pickSignal(scope), 'read', depth))],
    [scope.functions.length > 0 ? 4 : 0, () => call(scope, below)],
  );
}

/** An expression that is true about as often as it is false. */
export function condition(scope: Scope, depth: number): Part {
  const { dice, conditions } = scope;
  const reuse = conditions.length > 0 ? 1 : 0;
  const below = Math.max(depth - 1, 0);
  return dice.choose<Part>(
    [8 * reuse, () => dice.pick(conditions)],
    [2 * reuse, () => code`(!${dice.pick(conditions)})`],
    [4, () => narrow(scope, 1)],
    [2, () => node(code`(${narrow(scope, 2)} ${dice.pick(['==', '!='])} 2'd${dice.between(0, 3)})`)],
    [3, () => binary(scope, COMPARING.slice(0, 4), () => expression(scope, below))],
    [depth > 0 ? 3 : 0, () => binary(scope, ['&&', '||', '&', '|'], () => condition(scope, below))],
    [1, () => expression(scope, depth)],
  );
}

/** The right side of an assignment. Plain copies make chains and swaps of registers. */
export function source(scope: Scope): Part {
  return expression(scope, scope.dice.pick([0, 1, 1, 2, 2, 2, 3]));
}

export function sharedCondition(scope: Scope): Part {
  return condition(sized({ ...scope, functions: [] }), 1);
}
