// What generated code may read, and how signals are declared and selected.

import type { Part } from './code.js';
import type { Dice } from './dice.js';

/** The indices `low` to `low + count - 1`. */
export interface Span {
  readonly low: number;
  readonly count: number;
}

export interface Signal {
  readonly name: string;
  readonly bits: Span;
  readonly ascending: boolean;
  readonly signed: boolean;
  /** A memory's dimensions. */
  readonly words: readonly Span[];
  /** `bits` is only a part of the declared vector. */
  readonly partial?: boolean;
}

export interface Callable {
  readonly name: string;
  readonly arity: number;
}

export interface Scope {
  readonly dice: Dice;
  /** Keeps reads in range and divisors from 0, where Icarus would give X. */
  readonly guarded: boolean;
  readonly signals: readonly Signal[];
  readonly functions: readonly Callable[];
  /** Conditions to use again, so that the optimizer finds muxes to group. */
  readonly conditions: readonly Part[];
  /** Loop variables, each of which counts from 0 to below `count`. */
  readonly counters: readonly { readonly name: string; readonly count: number }[];
  /** Inside a concatenation, every number needs a size. */
  readonly sizedOnly?: boolean;
}

export function seeing(scope: Scope, ...signals: Signal[]): Scope {
  return { ...scope, signals: [...scope.signals, ...signals] };
}

export function seeingOnly(scope: Scope, signals: readonly Signal[]): Scope {
  return { ...scope, signals, conditions: [] };
}

export function vector(name: string, width: number, signed = false): Signal {
  return { name, bits: { low: 0, count: width }, ascending: false, signed, words: [] };
}

export function randomSignal(dice: Dice, name: string): Signal {
  const bits = { low: dice.chance(0.15) ? dice.between(-9, 40) : 0, count: dice.width() };
  return { name, bits, ascending: dice.chance(0.12), signed: dice.chance(0.4), words: [] };
}

export function range({ low, count }: Span, ascending: boolean): string {
  const high = low + count - 1;
  return ascending ? `[${low}:${high}]` : `[${high}:${low}]`;
}

/** What follows `wire`, `reg` or a direction. */
export function declare({ name, bits, ascending, signed, words }: Signal): string {
  const dimensions = words.map((span) => range(span, span.count % 3 !== 0)).join('');
  return `${signed ? 'signed ' : ''}${range(bits, ascending)} ${name}${dimensions}`;
}

export function hex(width: number, value: bigint, signed = false): string {
  return `${width}'${signed ? 's' : ''}h${value.toString(16)}`;
}

/** Cuts a vector into adjacent parts. */
export function split(dice: Dice, signal: Signal): Signal[] {
  const parts: Signal[] = [];
  const end = signal.bits.low + signal.bits.count;
  for (let { low } = signal.bits; low < end;) {
    const count = parts.length === 3 ? end - low : dice.between(1, Math.ceil((end - low) * 0.7));
    parts.push({ ...signal, bits: { low, count }, partial: true });
    low += count;
  }
  return parts;
}

/** All the bits of a vector. */
export function whole({ name, bits, ascending, partial }: Signal): string {
  return partial ? name + range(bits, ascending) : name;
}
