// `initial`, `final` and the `always` blocks.

import type { Body, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { truthOf } from '../expressions/convert.js';
import { Exposure, readsIn, statementsIn } from '../logic/accesses.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { changesOf, triggersOf, waitFor, type Triggers } from './timing.js';

/** Whether a list of signals names all that a body depends on, so that the block is plain logic. */
function covers(triggers: Triggers, body: Body): boolean {
  const listed = new Set<Variable>();
  for (const { edge, signal } of triggers) {
    if (edge !== 'change' || signal.op !== 'ref' || signal.args.length > 0) return false;
    listed.add(signal.variable);
  }
  const isLogic = statementsIn(body).every(
    (statement) =>
      ['assign', 'if', 'case', 'while', 'repeat', 'block', 'exit'].includes(statement.kind) ||
      (statement.kind === 'defer' && !statement.delay),
  );
  if (!isLogic || readsIn(body).some((leaf) => leaf.op === 'time')) return false;
  const { exposed, written } = new Exposure(body);
  // A block that reads none of its signals is there to notice events.
  if (![...listed].every((variable) => exposed.has(variable) && !written.has(variable))) return false;
  return [...exposed].every((variable) => variable.kind === 'temporary' || listed.has(variable));
}

function elaborateTriggered(
  scope: Scope,
  event: ast.EventControl,
  statement: ast.Statement,
  loc: ast.Process['loc'],
): void {
  const { terms } = event;
  const hasEdge = terms !== '*' && terms.some((term) => term.edge);
  const code = Code.start(scope, 'live', terms === '*');
  const only = terms !== '*' && terms.length === 1 ? terms[0] : undefined;
  const listed =
    terms === '*'
      ? undefined
      : triggersOf(code, scope, only ? { ...event, terms: [{ ...only, iff: undefined }] } : event);
  const body = code.nested({
    clock: hasEdge ? { scope, event: { ...event, terms: terms.slice(0, 1) } } : undefined,
  });
  scope.design.execute(body, scope, statement);
  const { waits, forks } = code.around.process;
  const isDelayed = (): boolean =>
    statementsIn(body.body).some((inner) => inner.kind === 'defer' && inner.delay);
  if (!hasEdge && !waits && !forks && !only?.iff && (listed ? covers(listed, body.body) : !isDelayed()))
    return body.commit('comb', loc);
  waitFor(code, listed ?? changesOf(readsIn(body.body), event.loc), event.loc);
  if (only?.iff) code.when(truthOf(code, scope.bind(only.iff)), body.body);
  else code.append(body.body);
  code.commit('always', loc);
}

/** `begin @(...) body end` is the same as `@(...) body`. */
function unwrap(statement: ast.Statement): ast.Statement {
  const isWrapper =
    statement.kind === 'block' && !statement.name && !statement.join && statement.declarations.length === 0;
  return isWrapper && statement.body.length === 1 ? unwrap(statement.body[0]) : statement;
}

const RUNS = {
  initial: 'initial',
  final: 'final',
  always: 'always',
  always_ff: 'always',
  always_comb: 'comb',
  always_latch: 'latch',
} as const;

export function elaborateProcess(scope: Scope, { keyword, body: source, loc }: ast.Process): void {
  const body = unwrap(source);
  const runs = RUNS[keyword];
  if (runs === 'always' && body.kind === 'timed' && body.control.kind === 'event')
    return elaborateTriggered(scope, body.control, body.body, loc);
  const code = Code.start(scope, 'live', runs === 'comb' || runs === 'latch');
  scope.design.execute(code, scope, body);
  const { waits } = code.around.process;
  if (runs === 'always' && !waits)
    throw errorAt(loc, 'this always block never waits, so time could not advance');
  if (runs !== 'always' && runs !== 'initial' && waits)
    throw errorAt(loc, `'${keyword}' cannot wait or take time`);
  code.commit(runs, loc);
}
