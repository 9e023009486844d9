// Generate constructs: which blocks they make.

import { bitsOf, constant } from '../../../lnast/build.js';
import { errorAt } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { fixSubject, matchContext, matches } from '../expressions/compare.js';
import { computeConstant, constantOf, holds } from '../expressions/constants.js';
import { computed } from '../expressions/operand.js';
import { lookUp, wrongKind } from '../scopes/lookup.js';
import type { Scope, ScopeArray, ScopeEntity } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { INTEGER } from '../types/types.js';
import { Mentions, mentionsOf } from './mentions.js';

export type Generate = ast.GenerateBlock | ast.GenerateIf | ast.GenerateCase | ast.GenerateFor;

export function isGenerate(item: ast.Item): item is Generate {
  return item.kind.startsWith('generate');
}

/** The `if` or `case` that is all there is to a block without `begin`. Such a block is no scope. */
function directlyNested({ bare, items }: ast.GenerateBlock): Generate | undefined {
  const [only] = items;
  return bare && items.length === 1 && (only.kind === 'generateIf' || only.kind === 'generateCase')
    ? only
    : undefined;
}

/** All the blocks that a construct could make. */
export function blocksOf(item: Generate): ast.GenerateBlock[] {
  if (item.kind === 'generateBlock') return [item];
  if (item.kind === 'generateFor') return [item.body];
  return [...item.arms.map((arm) => arm.body), ...(item.otherwise ? [item.otherwise] : [])].flatMap((block) =>
    blocksOf(directlyNested(block) ?? block),
  );
}

function chosenArm(
  scope: Scope,
  { subject: source, arms, loc }: ast.GenerateCase,
): ast.GenerateBlock | undefined {
  const subject = scope.bind(source);
  const labels = arms.map((arm) => arm.labels.map((label) => ({ value: scope.bind(label) })));
  const context = matchContext(subject, labels.flat());
  const fixed = fixSubject(
    subject,
    context,
    computeConstant(scope, loc, (code) => subject.emit(code, context)),
  );
  const at = labels.findIndex((own) =>
    own.some((label) =>
      bitsOf(computeConstant(scope, loc, (code) => matches(code, fixed, label, context, 'none'))),
    ),
  );
  return arms[at]?.body;
}

function choose(scope: Scope, item: Generate): ast.GenerateBlock | undefined {
  if (item.kind === 'generateBlock') return item;
  if (item.kind === 'generateFor') return item.body;
  const block =
    (item.kind === 'generateIf'
      ? item.arms.find((arm) => holds(scope, arm.condition))?.body
      : chosenArm(scope, item)) ?? item.otherwise;
  return block && choose(scope, directlyNested(block) ?? block);
}

/** After this many iterations a loop is suspected of having no end. */
const LONG_LOOP = 1024;

/** Whether it counts in equal steps toward a fixed bound. */
function isCounting({ variable: { name }, condition, next }: ast.GenerateFor): boolean {
  const relates = (expression: ast.Expression, operators: readonly string[]): boolean =>
    expression.kind === 'binary' &&
    operators.includes(expression.op) &&
    expression.left.kind === 'identifier' &&
    expression.left.name === name &&
    !expression.left.scope &&
    !new Mentions([expression.right]).used.has(name);
  return relates(condition, ['<', '<=', '>', '>=']) && relates(next, ['+', '-']);
}

/** For the block of a loop: how many like it there are sure to be, with those that the loops around it make. */
const copies = new WeakMap<Scope, number>();

/** The blocks of the loops around that are sure to hold this loop, with the same count. */
function copiesAround(start: Scope, loop: ast.GenerateFor): number {
  const count = copies.get(start) ?? 1;
  if (count === 1) return count;
  const { used } = mentionsOf(loop, [loop.init, loop.condition, loop.next]);
  for (let scope: Scope | undefined = start; scope && copies.has(scope); scope = scope.parent) {
    if (scope.table.imports.length > 0) return 1;
    for (const name of used) {
      if (name !== loop.variable.name && (scope.isResolved(name) || scope.table.entries.has(name))) return 1;
    }
  }
  return count;
}

function unroll(scope: Scope, loop: ast.GenerateFor, name: string): ScopeArray {
  const { variable, loc } = loop;
  const declared = loop.declares ? undefined : lookUp(scope, variable, 'genvar');
  if (declared && declared.kind !== 'genvar') throw wrongKind(variable.loc, declared, 'a genvar');
  const valueIn = (inner: Scope, source: ast.Expression): number =>
    Number(BigInt.asIntN(32, bitsOf(constantOf(inner, inner.bind(source), INTEGER))));
  const define = (inner: Scope, value: number): Scope => {
    inner.define(variable.name, { kind: 'value', operand: computed(INTEGER, loc, constant(32, value)) });
    return inner;
  };
  const around = copiesAround(scope, loop);
  const values = new Set<number>();
  const header = scope.extend();
  // A bound that a counter is still inside at the limit has not stopped it on the way, unless it wraps around.
  const passesLimit = (value: number): boolean => {
    const far = value + (valueIn(header, loop.next) - value) * (LIMITS.generateIterations - LONG_LOOP + 1);
    return far === (far | 0) && far < 0 === value < 0 && holds(define(scope.extend(), far), loop.condition);
  };
  for (
    let value = valueIn(scope, loop.init);
    holds(define(header, value), loop.condition);
    value = valueIn(header, loop.next)
  ) {
    if (values.has(value))
      throw errorAt(loc, `this generate loop does not end: '${variable.name}' is ${value} again`);
    if (
      values.add(value).size * around > LIMITS.generateIterations ||
      (values.size === LONG_LOOP && isCounting(loop) && passesLimit(value))
    ) {
      const together = around > 1 ? ', with those around it,' : '';
      throw errorAt(loc, `this generate loop${together} runs more than ${LIMITS.generateIterations} times`);
    }
  }
  const hasLoops = loop.body.items.some(({ kind }) => kind === 'generateFor');
  const block = (value: number): ScopeEntity => {
    const inner = define(scope.child(`${name}[${value}]`, loop.body), value);
    if (hasLoops) copies.set(inner, values.size * around);
    return { kind: 'scope', scope: inner };
  };
  return { kind: 'scopes', elements: new Map([...values].map((value) => [value, block(value)])) };
}

export function expandGenerate(
  scope: Scope,
  item: Generate,
): { name: string; entity: ScopeEntity | ScopeArray } | undefined {
  return scope.once(item, () => {
    const block = choose(scope, item);
    if (!block) return undefined;
    const name = block.name ?? scope.anonymousName(item) ?? '';
    return {
      name,
      entity:
        item.kind === 'generateFor'
          ? unroll(scope, item, name)
          : { kind: 'scope', scope: scope.child(name, block) },
    };
  });
}
