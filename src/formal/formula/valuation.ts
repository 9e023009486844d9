// The values of terms, given those of their variables.

import { evaluate } from '../../lgraph/evaluate.js';
import type { Term, Terms } from './terms.js';

/** Values for variables and for words of array variables. What is not listed is 0. */
export interface Assignment {
  readonly values: Map<Term, bigint>;
  readonly words: Map<Term, Map<bigint, bigint>>;
}

/** Gives a variable, or a word of one, that has no value yet its value. */
export type Choose = (width: number, variable: Term, address?: bigint) => bigint;

export function emptyAssignment(): Assignment {
  return { values: new Map(), words: new Map() };
}

export function wordsOf({ words }: Assignment, array: Term): Map<bigint, bigint> {
  const known = words.get(array) ?? new Map<bigint, bigint>();
  words.set(array, known);
  return known;
}

/**
 * The value of each term of a cone, by term. Arrays have none.
 * What `choose` decides is added to the assignment.
 */
export function valuate(
  terms: Terms,
  cone: readonly Term[],
  assignment: Assignment,
  choose: Choose = () => 0n,
): bigint[] {
  const values = new Array<bigint>(terms.nodes.length);
  const valueOf = (term: Term): bigint => values[term];
  const widthOf = (term: Term): number => terms.nodes[term].width;
  for (const term of cone) {
    const node = terms.nodes[term];
    if (node.op === 'variable') {
      if (node.addressWidth !== undefined) continue;
      values[term] = assignment.values.get(term) ?? choose(node.width, term);
      assignment.values.set(term, values[term]);
    } else if (node.op === 'load') {
      const [array, address] = [terms.nodes[node.args[0]], values[node.args[1]]];
      if (array.op === 'table') values[term] = array.words.get(address) ?? array.fill;
      else {
        const words = wordsOf(assignment, node.args[0]);
        values[term] = words.get(address) ?? choose(node.width, node.args[0], address);
        words.set(address, values[term]);
      }
    } else if (node.op !== 'table' && node.op !== 'write') values[term] = evaluate(node, valueOf, widthOf);
  }
  return values;
}
