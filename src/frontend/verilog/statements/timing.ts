// Delays, event controls and `wait`.

import type { Trigger } from '../../../lgraph/graph.js';
import { elementCount } from '../../../lgraph/names.js';
import type { Expression, Variable } from '../../../lnast/tree.js';
import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import type { Location } from '../../../support/source.js';
import { truthOf } from '../expressions/convert.js';
import { emit, integral } from '../expressions/operand.js';
import { leavesOf, readsIn, variablesIn } from '../logic/accesses.js';
import { binary, constant, not, plus, real, realConstant, ref, resize, slice } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { resolve } from '../scopes/lookup.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { EVENT, isReal, vector } from '../types/types.js';
import { loopWhile, countOf } from './loops.js';

export type Triggers = Trigger<Expression>[];

export function ticksOf(code: Code, scope: Scope, source: ast.Expression): Expression {
  const operand = scope.bind(source);
  const { unit, precision } = scope.home.timescale;
  const inTicks = (value: Expression, exponent: number): Expression =>
    binary('mul', value, constant(64, 10n ** BigInt(exponent - code.design.precision)));
  if (!isReal(operand.type))
    return inTicks(resize(emit(code, integral(operand)), 64, operand.type.signed), unit);
  return inTicks(
    real('round', [real('mul', [emit(code, operand), realConstant(10 ** (unit - precision))])]),
    precision,
  );
}

export function suspends(code: Code, loc: Location): void {
  const { activation, inFork, process } = code.around;
  if (activation?.routine.declaration.kind === 'function' && !inFork)
    throw errorAt(loc, 'a function cannot wait or take time');
  process.waits = true;
}

function wordsOf(variable: Variable, loc: Location): Expression[] {
  const count = elementCount(variable.dimensions);
  if (count > LIMITS.watchedWords)
    throw errorAt(
      loc,
      `waiting for a change anywhere in '${variable.name}', which has more than ${LIMITS.watchedWords} words, is not supported`,
    );
  return Array.from({ length: count }, (_, word) => ref(variable, constant(32, word)));
}

/** Triggers that fire when any of some references changes. */
export function changesOf(leaves: readonly Expression[], loc: Location): Triggers {
  const watched = new Map<Variable | Expression, Expression[]>();
  for (const leaf of leaves) {
    if (leaf.op !== 'ref' || leaf.variable.kind === 'temporary') continue;
    if (leaf.args.length === 0) watched.set(leaf.variable, [leaf]);
    else if (variablesIn(leaf.args).some(({ kind }) => kind === 'temporary'))
      watched.set(leaf.variable, wordsOf(leaf.variable, loc));
    else watched.set(leaf, [leaf]);
  }
  return [...watched.values()].flat().map((signal) => ({ edge: 'change', signal }));
}

/** A value that can be watched. If computing it takes statements, they go into a net of its own. */
export function watchable(code: Code, loc: Location, compute: (code: Code) => Expression): Expression {
  const own = Code.start(code, code.around.mode, true);
  const value = compute(own);
  if (own.body.length === 0 || !code.live) return value;

  const net = code.unit.hidden('watched', vector(value.width), 'net', loc);
  own.set(net, value, loc);
  own.commit('assign', loc);
  return ref(net);
}

function termTriggers(code: Code, scope: Scope, { edge, value: source, loc }: ast.EventTerm): Triggers {
  const named = source.kind === 'identifier' || source.kind === 'member' ? resolve(scope, source) : undefined;
  if (named?.kind === 'clocking' && named.declaration.event)
    return triggersOf(code, named.scope, named.declaration.event);
  const operand = scope.bind(source);
  const signal = watchable(code, loc, (own) => emit(own, edge ? integral(operand) : operand));
  if (!edge)
    return (signal.op === 'concat' ? signal.args : [signal]).map((part) => ({
      edge: 'change',
      signal: part,
    }));
  return [
    {
      edge: edge === 'posedge' ? 'rise' : edge === 'negedge' ? 'fall' : 'change',
      signal: slice(signal, 0, 1),
    },
  ];
}

/** Counts the times that a term with `iff` fires, so that it can be watched beside others. */
function qualifiedTrigger(
  code: Code,
  scope: Scope,
  term: ast.EventTerm,
  condition: ast.Expression,
): Triggers {
  const own = Code.start(code, code.around.mode);
  const count = code.unit.hidden('iff', EVENT, 'variable', term.loc);
  own.push({ kind: 'wait', triggers: termTriggers(own, scope, term), loc: term.loc });
  own.when(truthOf(own, scope.bind(condition)), [
    { kind: 'assign', target: { variable: count, width: count.width }, value: plus(ref(count), 1) },
  ]);
  own.commit('always', term.loc);
  return [{ edge: 'change', signal: ref(count) }];
}

export function triggersOf(code: Code, scope: Scope, { terms, loc }: ast.EventControl): Triggers {
  if (terms === '*') throw errorAt(loc, "'@*' needs a statement to take its signals from");
  return terms.flatMap((term) =>
    term.iff ? qualifiedTrigger(code, scope, term, term.iff) : termTriggers(code, scope, term),
  );
}

export function waitFor(code: Code, triggers: Triggers, loc: Location): void {
  code.effort.spend(triggers.length, loc);
  suspends(code, loc);
  code.push({ kind: 'wait', triggers, loc });
}

/** Waits as an event control does: the first value of a signal is a change. */
export function waitForEvent(code: Code, triggers: Triggers, loc: Location, fromStart = false): void {
  if (code.live) code.unit.watches.push({ triggers, fromStart });
  waitFor(code, triggers, loc);
}

export function executeControl(
  code: Code,
  scope: Scope,
  control: ast.DelayControl | ast.EventControl | ast.RepeatControl,
): void {
  const { loc } = control;
  if (control.kind === 'event') return waitForEvent(code, triggersOf(code, scope, control), loc);
  if (control.kind === 'delay') {
    suspends(code, loc);
    return code.push({ kind: 'delay', ticks: ticksOf(code, scope, control.values[0]), loc });
  }
  const count = countOf(code, scope, control.count);
  const body = code.nested();
  executeControl(body, scope, control.event);
  code.push({ kind: 'repeat', count, body: body.body, loc });
}

export function executeTimed(code: Code, scope: Scope, { control, body: statement }: ast.Timed): void {
  if (control.kind !== 'event' || control.terms !== '*') {
    executeControl(code, scope, control);
    return code.design.execute(code, scope, statement);
  }
  const body = code.nested();
  code.design.execute(body, scope, statement);
  waitForEvent(code, changesOf(readsIn(body.body), control.loc), control.loc);
  code.append(body.body);
}

export function executeWait(code: Code, scope: Scope, { condition, body, loc }: ast.Wait): void {
  const operand = scope.bind(condition);
  let triggers: Triggers = [];
  const isFalse = (inner: Code): Expression => {
    const truth = truthOf(inner, operand);
    const leaves = leavesOf([truth]);
    // Of several signals one may be a net that has yet to follow another, and then the condition never changes.
    const isPlain = inner.body.length === 0 && leaves.length === 1 && leaves[0].op === 'ref';
    triggers = isPlain
      ? [{ edge: 'change', signal: truth }]
      : changesOf([...readsIn(inner.body), ...leaves], loc);
    return not(truth);
  };
  loopWhile(code, isFalse, (inner) => waitFor(inner, triggers, loc), loc);
  code.around.process.waits = true;
  code.design.execute(code, scope, body);
}
