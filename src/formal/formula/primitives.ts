// Spells out the operations that SMT-LIB and BTOR2 lack, or define differently from the simulator.
//
// What is left has no `select`, `pow`, `parity` or load from a table; a shift's operands have equal widths; and
// the result of a division by zero is never used.

import type { Operation } from '../../lgraph/ops.js';
import { bitLength } from '../../support/bits.js';
import { bottomUpOn, type Contents, type Term, type TermNode, type Terms } from './terms.js';

type Node<Op> = Operation<Term> & { readonly op: Op };

/** For what has no formula of its own: a load from a variable, and a function on reals. */
export type Opaque = (node: TermNode, args: readonly Term[]) => Term;

function shift(terms: Terms, op: 'shl' | 'lshr' | 'ashr', value: Term, amount: Term): Term {
  const width = terms.width(value);
  const resized = terms.resize(amount, width);
  if (terms.width(amount) <= width) return terms.binary(op, value, resized);
  const fits = terms.binary('ult', amount, terms.constant(terms.width(amount), width));
  return terms.binary(op, value, terms.mux(fits, resized, terms.constant(width, width)));
}

/** Squares and multiplies. After as many squarings as it has bits, any base has come to 0 or 1 and stays there. */
function power(terms: Terms, base: Term, exponent: Term): Term {
  const [width, bits] = [terms.width(base), terms.width(exponent)];
  const known = terms.value(exponent);
  let result: Term | undefined;
  for (let bit = 0; bit < (known === undefined ? bits : bitLength(known)) && bit <= width; bit++) {
    const rest = terms.slice(exponent, bit, bit < width ? 1 : bits - bit);
    const product = result === undefined ? base : terms.binary('mul', result, base);
    if (terms.value(rest) !== 0n)
      result = terms.mux(terms.equals(rest, 0), result ?? terms.constant(width, 1), product);
    base = terms.binary('mul', base, base);
  }
  return result ?? terms.constant(width, 1);
}

function parity(terms: Terms, value: Term): Term {
  for (let width = terms.width(value); width > 1; width = terms.width(value)) {
    const half = Math.ceil(width / 2);
    const high = terms.resize(terms.slice(value, half, width - half), half);
    value = terms.binary('xor', terms.slice(value, 0, half), high);
  }
  return value;
}

function choose(terms: Terms, { table, arms }: Node<'select'>, args: readonly Term[]): Term {
  const matches = (labels: readonly bigint[]): Term =>
    terms.any(labels.map((label) => terms.equals(args[0], label)));
  const picks = (arm: number): Term =>
    arm < table.labels.length ? matches(table.labels[arm]) : terms.not(matches(table.labels.flat()));
  return arms.reduce((rest, arm, index) => terms.mux(picks(arm), args[index + 2], rest), args[1]);
}

/** A tree of muxes on the bits of the address, with nothing built for the parts that are all `fill`. */
export function lookUp(terms: Terms, { fill, words }: Contents, width: number, address: Term): Term {
  const rest = terms.constant(width, fill);
  let level = new Map([...words].map(([at, word]) => [at, terms.constant(width, word)]));
  for (let bit = 0; bit < terms.width(address); bit++) {
    const below = level;
    const isOdd = terms.slice(address, bit, 1);
    const pair = (at: bigint): Term =>
      terms.mux(isOdd, below.get(at | 1n) ?? rest, below.get(at & ~1n) ?? rest);
    level = new Map([...below.keys()].map((at) => [at >> 1n, pair(at)]));
  }
  return level.get(0n) ?? rest;
}

/** A function that copies terms of `from` into `to`, in primitive operations. */
export function primitives(from: Terms, to: Terms, opaque: Opaque): (term: Term) => Term {
  return bottomUpOn<TermNode, Term>(from.nodes, (node, args) => {
    const [a, b] = args;
    switch (node.op) {
      case 'udiv':
      case 'sdiv':
      case 'urem':
      case 'srem':
        return to.mux(to.equals(b, 0), to.constant(node.width, 0), to.binary(node.op, a, b));
      case 'shl':
      case 'lshr':
      case 'ashr':
        return shift(to, node.op, a, b);
      case 'pow':
        return power(to, a, b);
      case 'parity':
        return parity(to, a);
      case 'select':
        return choose(to, node, args);
      case 'load': {
        const array = to.nodes[a];
        return array.op === 'table' ? lookUp(to, array, node.width, b) : opaque(node, args);
      }
      case 'real':
        return opaque(node, args);
      default:
        return to.rebuild(node, args);
    }
  });
}
