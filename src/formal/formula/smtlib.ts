// Prints primitive terms in the oldest and plainest SMT-LIB 2, which every solver reads: no `define-fun`, no
// constant array, and no operator with more than two operands.

import type { Term, Terms } from './terms.js';

/** Up to this width a constant is written in binary. */
const MAX_BINARY_WIDTH = 8;

export function sortOf(terms: Terms, term: Term): string {
  const word = `(_ BitVec ${terms.width(term)})`;
  const addressWidth = terms.addressWidth(term);
  return addressWidth === undefined ? word : `(Array (_ BitVec ${addressWidth}) ${word})`;
}

export function literal(value: bigint, width: number): string {
  return width > MAX_BINARY_WIDTH ? `(_ bv${value} ${width})` : `#b${value.toString(2).padStart(width, '0')}`;
}

function expression(terms: Terms, term: Term, nameOf: (term: Term) => string): string {
  const node = terms.nodes[term];
  const args = node.args.map(nameOf);
  const [a, b, c] = args;
  switch (node.op) {
    case 'eq':
      return `(ite (= ${a} ${b}) #b1 #b0)`;
    case 'ult':
    case 'slt':
      return `(ite (bv${node.op} ${a} ${b}) #b1 #b0)`;
    case 'slice':
      return `((_ extract ${node.offset + node.width - 1} ${node.offset}) ${a})`;
    case 'concat':
      return args.reduce((low, high) => `(concat ${high} ${low})`);
    case 'sext':
      return `((_ sign_extend ${node.width - terms.width(node.args[0])}) ${a})`;
    case 'mux':
      return `(ite (= ${a} #b1) ${b} ${c})`;
    case 'load':
      return `(select ${a} ${b})`;
    case 'write': {
      const [, , , value, mask] = args;
      const old = `(select ${a} ${c})`;
      const merged = `(bvor (bvand ${old} (bvnot ${mask})) (bvand ${value} ${mask}))`;
      return `(store ${a} ${c} (ite (= ${b} #b1) ${merged} ${old}))`;
    }
    default:
      return `(bv${node.op} ${args.join(' ')})`;
  }
}

/** One `assert`, of what `claim` says about the roots. It is given a function that names them. */
export function assertion(
  terms: Terms,
  roots: readonly Term[],
  variableName: (variable: Term) => string,
  claim: (nameOf: (term: Term) => string) => string,
): string {
  const nameOf = (term: Term): string => {
    const node = terms.nodes[term];
    if (node.op === 'const') return literal(node.value, node.width);
    return node.op === 'variable' ? variableName(term) : `?${term}`;
  };
  const bindings = terms
    .cone(roots)
    .filter((term) => terms.nodes[term].args.length > 0)
    .map((term) => `(let ((${nameOf(term)} ${expression(terms, term, nameOf)}))\n`);
  return `(assert\n${bindings.join('')}${claim(nameOf)}\n${')'.repeat(bindings.length)})\n`;
}
