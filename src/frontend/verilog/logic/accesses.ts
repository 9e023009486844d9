// What a piece of LNAST reads and writes.

import type { Body, Expression, Statement, Variable } from '../../../lnast/tree.js';

function bodiesOf(statement: Statement): readonly Body[] {
  switch (statement.kind) {
    case 'if':
      return [...statement.branches.map((branch) => branch.body), statement.otherwise];
    case 'case':
      return statement.arms;
    case 'fork':
      return statement.branches;
    default:
      return 'body' in statement ? [statement.body] : [];
  }
}

/** The expressions of a statement itself, not those of the statements in it. */
export function expressionsOf(statement: Statement): readonly (Expression | undefined)[] {
  switch (statement.kind) {
    case 'assign':
      return [statement.value, statement.target.index, statement.target.offset];
    case 'defer':
      return [statement.value, statement.target.index, statement.target.offset, statement.delay];
    case 'if':
      return statement.branches.map((branch) => branch.condition);
    case 'case':
      return [statement.selector];
    case 'while':
      return [statement.condition];
    case 'repeat':
      return [statement.count];
    case 'delay':
      return [statement.ticks];
    case 'wait':
      return statement.triggers.map((trigger) => trigger.signal);
    case 'call':
      return statement.call.args.map((arg) => (arg.kind === 'value' ? arg.value : undefined));
    default:
      return [];
  }
}

/** The references to variables and to the time in some expressions. */
export function leavesOf(roots: readonly (Expression | undefined)[]): Expression[] {
  const seen = new Set(roots.filter((root) => root !== undefined));
  for (const node of seen) for (const arg of node.args) seen.add(arg);
  return [...seen].filter((node) => node.op === 'ref' || node.op === 'time');
}

export function variablesIn(roots: readonly (Expression | undefined)[]): Variable[] {
  return leavesOf(roots).flatMap((leaf) => (leaf.op === 'ref' ? [leaf.variable] : []));
}

export function statementsIn(body: Body, all: Statement[] = []): Statement[] {
  for (const statement of body) {
    all.push(statement);
    for (const inner of bodiesOf(statement)) statementsIn(inner, all);
  }
  return all;
}

export function readsIn(body: Body): Expression[] {
  return leavesOf(statementsIn(body).flatMap(expressionsOf));
}
