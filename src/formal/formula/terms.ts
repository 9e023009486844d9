// Formulas over bit vectors and arrays: LGraph's operations on variables, with no term twice.

import { Logic } from '../../lgraph/logic.js';
import type { Operation } from '../../lgraph/ops.js';
import { postOrder } from '../../lgraph/traverse.js';
import { ones } from '../../support/bits.js';
import type { Location } from '../../support/source.js';
import { normalizer } from './normalize.js';

/** An index into `Terms.nodes`. A truth value is one bit. */
export type Term = number;

/** The words of a memory. */
export interface Contents {
  /** Equal for equal contents. */
  readonly digest: string;
  /** What each word that is not in `words` holds. */
  readonly fill: bigint;
  readonly words: ReadonlyMap<bigint, bigint>;
}

interface Shape<Op> {
  readonly op: Op;
  /** Of an array, that of one word. */
  readonly width: number;
  readonly args: readonly Term[];
}

type Source =
  /** With an `addressWidth`, an array. */
  | (Shape<'variable'> & { readonly name: string; readonly addressWidth?: number })
  /** A constant array. */
  | (Shape<'table'> & Contents & { readonly addressWidth: number })
  /** `[array, enable, address, value, mask]`: the array, with those bits of one word replaced if enabled. */
  | (Shape<'write'> & { readonly addressWidth: number })
  /** `[array, address]`. The array is a variable or a table. */
  | Shape<'load'>;

export type TermNode = (Operation<Term> | Source) & { readonly loc?: Location };

export class Terms extends Logic<Source> {
  readonly false = this.constant(1, 0);
  readonly true = this.constant(1, 1);

  constructor() {
    super(normalizer());
  }

  variable(name: string, width: number, addressWidth?: number): Term {
    return this.add({ op: 'variable', width, args: [], name, addressWidth });
  }

  table({ digest, fill, words }: Contents, width: number, addressWidth: number): Term {
    return this.add({ op: 'table', width, args: [], digest, fill, words, addressWidth });
  }

  /** Nothing unless the term is an array. */
  addressWidth(term: Term): number | undefined {
    const node = this.nodes[term];
    return 'addressWidth' in node ? node.addressWidth : undefined;
  }

  write(array: Term, enable: Term, address: Term, value: Term, mask: Term): Term {
    if (enable === this.false) return array;
    const args = [array, enable, address, value, mask];
    return this.add({ op: 'write', width: this.width(array), args, addressWidth: this.width(address) });
  }

  /** Reads through the writes, so that arrays are only ever read where they begin. */
  load(array: Term, address: Term): Term {
    const writes: (readonly Term[])[] = [];
    for (; this.nodes[array].op === 'write'; array = this.nodes[array].args[0])
      writes.push(this.nodes[array].args);
    const base = this.nodes[array];
    const known = this.value(address);
    const first =
      base.op === 'table' && (known !== undefined || base.words.size === 0)
        ? this.constant(base.width, base.words.get(known ?? 0n) ?? base.fill)
        : this.add({ op: 'load', width: base.width, args: [array, address] });
    return writes.reduceRight(
      (old, [, enable, at, value, mask]) =>
        this.blend(old, this.and(enable, this.binary('eq', at, address)), value, mask),
      first,
    );
  }

  /** `old`, with the bits of `mask` taken from `value` if `enable` is 1. */
  blend(old: Term, enable: Term, value: Term, mask: Term): Term {
    const known = this.value(mask);
    if (known === undefined) {
      const merged = this.or(this.and(old, this.not(mask)), this.and(value, mask));
      return this.mux(enable, merged, old);
    }
    if (known === ones(this.width(old))) return this.mux(enable, value, old);
    let offset = 0;
    const runs = known.toString(2).padStart(this.width(old), '0').match(/0+|1+/g) ?? [];
    const parts = runs.reverse().map((run) => {
      const [before, after] = [old, value].map((word) => this.slice(word, offset, run.length));
      offset += run.length;
      return run[0] === '1' ? this.mux(enable, after, before) : before;
    });
    return this.concat(parts);
  }

  and(a: Term, b: Term): Term {
    return this.binary('and', a, b);
  }

  or(a: Term, b: Term): Term {
    return this.binary('or', a, b);
  }

  all(bits: readonly Term[]): Term {
    return bits.reduce((all, bit) => this.and(all, bit), this.true);
  }

  any(bits: readonly Term[]): Term {
    return bits.reduce((any, bit) => this.or(any, bit), this.false);
  }

  differs(a: Term, b: Term): Term {
    return this.not(this.binary('eq', a, b));
  }

  /** The roots and all that they are made of, operands first. */
  cone(roots: Iterable<Term>): Term[] {
    return postOrder(roots, (term) => this.nodes[term].args);
  }

  /** A node of any list of terms, on operands of this one. */
  rebuild(node: TermNode, args: readonly Term[]): Term {
    if (node.op === 'load') return this.load(args[0], args[1]);
    if (node.op === 'write') return this.write(args[0], args[1], args[2], args[3], args[4]);
    return this.add({ ...node, args });
  }
}

/**
 * A function on the nodes of a graph or formula that computes each once, operands first, and only on demand.
 * `known` is where it keeps its results.
 */
export function bottomUpOn<Node extends { readonly args: readonly number[] }, Result>(
  nodes: readonly Node[],
  compute: (node: Node, args: Result[], id: number) => Result,
  known: (Result | undefined)[] = new Array<Result | undefined>(nodes.length),
): (root: number) => Result {
  return (root) => {
    for (const stack = [root]; stack.length > 0;) {
      const height = stack.length;
      const id = stack[height - 1];
      if (known[id] === undefined) {
        const { args } = nodes[id];
        for (const arg of args) if (known[arg] === undefined) stack.push(arg);
        if (stack.length > height) continue;
        known[id] = compute(
          nodes[id],
          args.map((arg) => known[arg] as Result),
          id,
        );
      }
      stack.pop();
    }
    return known[root] as Result;
  };
}

/** Copies terms from one list to another, or within one, with some variables replaced. */
export function substitution(from: Terms, to: Terms, values: ReadonlyMap<Term, Term>): (term: Term) => Term {
  return bottomUpOn<TermNode, Term>(from.nodes, (node, args, id) => values.get(id) ?? to.rebuild(node, args));
}
