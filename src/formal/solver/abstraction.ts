// Replaces products and quotients by variables of which only one thing is known: equal operands give equal results.
//
// That is all that most proofs need of them, and a solver that looks inside two multipliers seldom comes back. What
// cannot be 1 in this form cannot be 1 at all; values that make it 1 may be of no use.

import type { Operation } from '../../lgraph/ops.js';
import { bottomUpOn, type Term, type TermNode, type Terms } from '../formula/terms.js';

const COSTLY: ReadonlySet<string> = new Set(['mul', 'udiv', 'sdiv', 'urem', 'srem']);
/** Narrower ones cost a solver little. */
const MIN_WIDTH = 8;
/** Each two are related, so the formula grows with the square of their number. */
const MAX_USES = 96;

interface Use {
  readonly op: string;
  readonly args: readonly Term[];
  readonly result: Term;
}

function isCostly(terms: Terms, node: TermNode): node is Operation<Term> {
  if (!COSTLY.has(node.op) || node.width < MIN_WIDTH) return false;
  const constant = terms.value(node.args[1]);
  return constant === undefined || (constant & (constant - 1n)) !== 0n;
}

/** The low bits of a product follow from those of its factors. Zeros in front change no unsigned quotient. */
function contradicts(terms: Terms, a: Use, b: Use): Term {
  const widths = [a, b].map(({ result }) => terms.width(result));
  if (a.op !== b.op || (a.op.startsWith('s') && widths[0] !== widths[1])) return terms.false;
  const width = a.op === 'mul' ? Math.min(...widths) : Math.max(...widths);
  const same = (x: Term, y: Term): Term => terms.binary('eq', terms.resize(x, width), terms.resize(y, width));
  const orders = a.op === 'mul' ? [b.args, b.args.toReversed()] : [b.args];
  const match = terms.any(orders.map(([x, y]) => terms.and(same(a.args[0], x), same(a.args[1], y))));
  // What a division by zero gives depends on the width.
  const isDefined = a.op === 'mul' ? terms.true : terms.not(terms.equals(a.args[1], 0));
  return terms.all([match, isDefined, terms.not(same(a.result, b.result))]);
}

/** A goal in primitive terms that is 1 wherever this one is. Nothing if there is nothing to gain. */
export function abstracted(terms: Terms, goal: Term): Term | undefined {
  const count = terms.cone([goal]).filter((term) => isCostly(terms, terms.nodes[term])).length;
  if (count === 0 || count > MAX_USES) return undefined;
  const uses: Use[] = [];
  const copy = bottomUpOn<TermNode, Term>(terms.nodes, (node, args) => {
    if (!isCostly(terms, node)) return terms.rebuild(node, args);
    const result = terms.variable(`$result ${uses.length}`, node.width);
    uses.push({ op: node.op, args, result });
    return result;
  });
  const abstract = copy(goal);
  const faults = uses.flatMap((use, index) =>
    uses.slice(0, index).map((other) => contradicts(terms, use, other)),
  );
  return terms.and(abstract, terms.not(terms.any(faults)));
}
