// `initial`, `final` and the `always` blocks.

import type { Body, Statement } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { truthOf } from '../expressions/convert.js';
import { readsIn, statementsIn, variablesIn } from '../logic/accesses.js';
import { Exposure } from '../logic/exposure.js';
import { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { changesOf, triggersOf, waitForEvent, type Triggers } from './timing.js';

const LOGIC_STATEMENTS: ReadonlySet<Statement['kind']> = new Set([
  'assign',
  'if',
  'case',
  'while',
  'repeat',
  'block',
  'exit',
]);

/**
 * What a block with a list of signals is. It is `logic` if the list names all that it depends on, and `partial`
 * if it is logic but for the list. Any other block is there to notice events.
 */
function classify(triggers: Triggers, body: Body): 'logic' | 'partial' | 'watcher' {
  const isLogic = statementsIn(body).every(
    (statement) => LOGIC_STATEMENTS.has(statement.kind) || (statement.kind === 'defer' && !statement.delay),
  );
  const reads = readsIn(body);
  if (!isLogic || reads.some((leaf) => leaf.op === 'time')) return 'watcher';
  const { exposed, written } = new Exposure(body);
  const listed = new Set(variablesIn(triggers.map((trigger) => trigger.signal)));
  const inputs = [...exposed].filter((variable) => variable.kind !== 'temporary');
  if (inputs.some((variable) => written.has(variable)) || !inputs.some((variable) => listed.has(variable)))
    return 'watcher';
  const isWhole = triggers.every(({ signal }) => signal.op === 'ref' && signal.args.length === 0);
  return isWhole && inputs.every((variable) => listed.has(variable)) ? 'logic' : 'partial';
}

function elaborateTriggered(
  scope: Scope,
  event: ast.EventControl,
  statement: ast.Statement,
  { keyword, loc }: ast.Process,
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
  if (keyword === 'always_ff' && waits) throw errorAt(loc, "'always_ff' can wait only at its start");
  const isDelayed = (): boolean =>
    statementsIn(body.body).some((inner) => inner.kind === 'defer' && inner.delay);
  const isLevel = !hasEdge && !waits && !forks && !only?.iff;
  const kind = !isLevel
    ? 'watcher'
    : listed
      ? classify(listed, body.body)
      : isDelayed()
        ? 'partial'
        : 'logic';
  if (kind === 'logic') return body.commit('comb', loc);
  // Signals start at 0 instead of X, so the change that would first run it may never come.
  if (kind === 'partial') code.append(body.body);
  waitForEvent(
    code,
    listed ?? changesOf(readsIn(body.body), event.loc),
    event.loc,
    kind === 'watcher' && !hasEdge,
  );
  if (only?.iff) code.when(truthOf(code, scope.bind(only.iff)), body.body);
  else if (kind === 'watcher') code.append(body.body);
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

export function elaborateProcess(scope: Scope, process: ast.Process): void {
  const { keyword, body: source, loc } = process;
  if (keyword.startsWith('always') && scope.home.module?.kind === 'program')
    throw errorAt(loc, `a program cannot have an '${keyword}' block`);
  const body = unwrap(source);
  const runs = RUNS[keyword];
  if (runs === 'always' && body.kind === 'timed' && body.control.kind === 'event')
    return elaborateTriggered(scope, body.control, body.body, process);
  if (keyword === 'always_ff')
    throw errorAt(loc, "'always_ff' must start with an event control, such as @(posedge clk)");
  const code = Code.start(scope, 'live', runs === 'comb' || runs === 'latch').nested({
    runsOnce: runs === 'initial',
  });
  scope.design.execute(code, scope, body);
  const { waits } = code.around.process;
  if (runs === 'always' && !waits)
    throw errorAt(loc, 'this always block never waits, so time could not advance');
  if (runs !== 'always' && runs !== 'initial' && waits)
    throw errorAt(loc, `'${keyword}' cannot wait or take time`);
  code.commit(runs, loc);
}
