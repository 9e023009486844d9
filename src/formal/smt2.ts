// Writes a model as SMT-LIB 2: constants for the inputs, state, next state and outputs, and what relates them.

import { lookUp } from './formula/primitives.js';
import { assertion, sortOf } from './formula/smtlib.js';
import type { Term } from './formula/terms.js';
import type { Model } from './model.js';

/** With no constant arrays, first contents take a term a word. */
const MAX_LISTED_WORDS = 1024;

/** The role keeps apart an output and the register of that name, and a user's name from the solver's own. */
function symbol(role: string, name: string): string {
  const escape = (character: string): string => `%${character.codePointAt(0)?.toString(16)};`;
  return `|${role} ${name.replace(/[^ -~]|[|\\%]/gu, escape)}|`;
}

/** Whether the state has its first value. Of a large memory, whether the words that this cycle reads have. */
function isFirst({ terms, state }: Model, roots: readonly Term[]): Term {
  const loads = terms.cone(roots).filter((term) => terms.nodes[term].op === 'load');
  const claims = state.flatMap(({ variable, first }) => {
    const table = terms.nodes[first];
    if (table.op !== 'table') return [terms.binary('eq', variable, first)];
    const words = 2 ** table.addressWidth;
    const addresses =
      words <= MAX_LISTED_WORDS
        ? Array.from({ length: words }, (_, word) => terms.constant(table.addressWidth, word))
        : loads.flatMap((load) =>
            terms.nodes[load].args[0] === variable ? [terms.nodes[load].args[1]] : [],
          );
    const expected = (address: Term): Term =>
      terms.value(address) === undefined
        ? lookUp(terms, table, table.width, address)
        : terms.load(first, address);
    return addresses.map((address) => terms.binary('eq', terms.load(variable, address), expected(address)));
  });
  return terms.all(claims);
}

export function writeSmt2(model: Model): string {
  const { terms, inputs, state, outputs, failures } = model;
  const variables = new Map([
    ...inputs.map(({ name, variable }) => [variable, symbol('in', name)] as const),
    ...state.map(({ name, variable }) => [variable, symbol('state', name)] as const),
  ]);
  const results = [
    ...state.map(({ name, next }) => [next, symbol('next', name)] as const),
    ...outputs.map(({ name, term }) => [term, symbol('out', name)] as const),
    [terms.any(failures.map(({ term }) => term)), 'fails'] as const,
  ];
  const roots = results.map(([term]) => term);
  results.push([isFirst(model, roots), 'initial']);

  const relation = assertion(
    terms,
    results.map(([term]) => term),
    (variable) => variables.get(variable) as string,
    (nameOf) => `(and true\n${results.map(([term, name]) => `(= ${name} ${nameOf(term)})`).join('\n')})`,
  );
  const hasArrays = state.some(({ variable }) => terms.addressWidth(variable) !== undefined);
  return [
    ...model.heading.map((line) => `; ${line}\n`),
    '; Add your own assertions, and then (check-sat).\n',
    `(set-logic ${hasArrays ? 'QF_ABV' : 'QF_BV'})\n`,
    ...[...variables, ...results].map(([term, name]) => `(declare-fun ${name} () ${sortOf(terms, term)})\n`),
    relation,
  ].join('');
}
