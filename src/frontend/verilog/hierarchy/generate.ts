// Generate constructs: which blocks they make.

import { Obstacle } from '../../../lnast/evaluate.js';
import { errorAt, SluiceError } from '../../../support/diagnostics.js';
import { LIMITS } from '../../../support/limits.js';
import { fixSubject, matchContext, matches } from '../expressions/compare.js';
import { computeConstant, constantOf, evaluateCode, holds } from '../expressions/constants.js';
import { convert, truthOf } from '../expressions/convert.js';
import { computed } from '../expressions/operand.js';
import { and, binary, bitsOf, constant, plus, ref } from '../../../lnast/build.js';
import { Code } from '../scopes/code.js';
import { lookUp, wrongKind } from '../scopes/lookup.js';
import type { Scope, ScopeArray, ScopeEntity } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { INTEGER } from '../types/types.js';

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
const LONG_LOOP = 4096;

/** Runs the header alone, bound just once, which is far faster than unrolling. */
function exceedsLimit(
  scope: Scope,
  { variable, condition, next, loc }: ast.GenerateFor,
  start: number,
): boolean {
  const code = Code.start(scope, 'constant');
  const body = code.nested();
  const [value, count] = ['genvar', 'count'].map((hint) => code.temporary(hint, INTEGER));
  const header = scope.extend();
  header.define(variable.name, { kind: 'value', operand: computed(INTEGER, loc, ref(value)) });
  const isShort = binary('ult', ref(count), constant(32, LIMITS.generateIterations));
  try {
    code.set(value, constant(32, start));
    const goesOn = and(isShort, truthOf(body, header.bind(condition)));
    if (body.body.length > 0) return false;
    body.set(value, convert(body, header.bind(next), INTEGER));
    body.set(count, plus(ref(count), 1));
    code.push({ kind: 'while', condition: goesOn, body: body.body });
    const ended = evaluateCode(code, isShort);
    return !(ended instanceof Obstacle) && bitsOf(ended) === 0n;
  } catch (error) {
    // The header needs the genvar as a constant, so only unrolling can tell.
    if (error instanceof SluiceError) return false;
    throw error;
  }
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
  const values = new Set<number>();
  const header = scope.extend();
  for (
    let value = valueIn(scope, loop.init);
    holds(define(header, value), loop.condition);
    value = valueIn(header, loop.next)
  ) {
    if (values.has(value))
      throw errorAt(loc, `this generate loop does not end: '${variable.name}' is ${value} again`);
    if (
      values.add(value).size > LIMITS.generateIterations ||
      (values.size === LONG_LOOP && exceedsLimit(scope, loop, value))
    )
      throw errorAt(loc, `this generate loop runs more than ${LIMITS.generateIterations} times`);
  }
  const block = (value: number): ScopeEntity => ({
    kind: 'scope',
    scope: define(scope.child(`${name}[${value}]`, loop.body), value),
  });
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

/** The scopes of an entity, in order. */
export function scopesIn(entity: ScopeEntity | ScopeArray): Scope[] {
  return entity.kind === 'scope' ? [entity.scope] : [...entity.elements.values()].flatMap(scopesIn);
}
