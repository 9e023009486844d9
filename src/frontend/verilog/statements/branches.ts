// `if`, `case` and `randcase`.

import type { Body, Expression } from '../../../lnast/tree.js';
import { bitLength, ones, toSigned, truncate } from '../../../support/bits.js';
import type { Location } from '../../../support/source.js';
import {
  bindLabel,
  caredBits,
  fixSubject,
  matchContext,
  matches,
  type Label,
  type Wildcards,
} from '../expressions/compare.js';
import { toReal, truthOf } from '../expressions/convert.js';
import { emit, integral, selfDetermined, type Context, type Operand } from '../expressions/operand.js';
import { binary, concat, constant, FALSE, or, resize, valueOf } from '../../../lnast/build.js';
import { mayBeUnknown } from '../expressions/unknowns.js';
import type { Code } from '../scopes/code.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { isIntegral, isReal, REAL } from '../types/types.js';
import { appendLabelled } from './blocks.js';

interface Arm {
  condition(code: Code): Expression;
  readonly body: ast.Statement;
}

export function bodyOf(
  code: Code,
  scope: Scope,
  statement: ast.Statement | undefined,
  reachable = true,
): Body {
  const inner = reachable ? code.nested() : code.dead();
  if (statement) code.design.execute(inner, scope, statement);
  return inner.body;
}

/** Runs the first arm whose condition holds. A condition's side effects happen only if it is reached. */
function executeChain(
  code: Code,
  scope: Scope,
  arms: readonly Arm[],
  otherwise: ast.Statement | undefined,
  loc: Location,
): void {
  const label = { name: 'decided' };
  const chain = code.nested();
  let branches: { condition: Expression; body: Body }[] = [];
  let last: Body | undefined;
  for (const arm of arms) {
    const before = last ? code.dead() : code.nested();
    const condition = arm.condition(before);
    if (!last && before.body.length > 0) {
      const leaving = branches.map((branch) => ({
        ...branch,
        body: [...branch.body, { kind: 'exit', label } as const],
      }));
      if (leaving.length > 0) chain.push({ kind: 'if', branches: leaving, otherwise: [], loc });
      chain.append(before.body);
      branches = [];
    }
    const known = last ? 0n : valueOf(condition);
    const body = bodyOf(code, scope, arm.body, known !== 0n);
    if (known === 1n) last = body;
    else if (known === undefined) branches.push({ condition, body });
  }
  const rest = bodyOf(code, scope, otherwise, !last);
  const isSplit = chain.body.length > 0;
  if (branches.length > 0) chain.push({ kind: 'if', branches, otherwise: last ?? rest, loc });
  else chain.append(last ?? rest);
  if (isSplit) appendLabelled(code, label, chain.body);
  else code.append(chain.body);
}

export function executeIf(code: Code, scope: Scope, { arms, otherwise, loc }: ast.If): void {
  const chain = arms.map(({ condition, body }): Arm => ({
    body,
    condition: (inner) => truthOf(inner, scope.bind(condition)),
  }));
  executeChain(code, scope, chain, otherwise, loc);
}

/** Draws a number below the sum of the weights. If they are all 0, no arm runs. */
export function executeRandCase(code: Code, scope: Scope, { arms, loc }: ast.RandCase): void {
  const weights = arms.map(({ weight }) => integral(scope.bind(weight)));
  const context = { width: weights.reduce((most, { type }) => Math.max(most, type.width), 1), signed: false };
  const width = context.width + bitLength(BigInt(arms.length));
  let total = constant(width, 0);
  const bounds = weights.map(
    (weight) => (total = code.hold(binary('add', total, resize(weight.emit(code, context), width)))),
  );
  // A word more than the sum has keeps the remainder even.
  const words = Array.from({ length: Math.ceil(width / 32) + 1 }, () =>
    emit(code, scope.bind({ kind: 'systemCall', name: '$urandom', args: [], loc })),
  );
  const random = concat(words);
  const drawn = code.hold(resize(binary('urem', random, resize(total, random.width)), width));
  const chain = arms.map(({ body }, at): Arm => ({
    body,
    condition: () => binary('ult', drawn, bounds[at]),
  }));
  executeChain(code, scope, chain, undefined, loc);
}

/** Wildcards and ranges are expanded to at most this many labels in one `case`. */
const MAX_EXPANDED_LABELS = 256;

/** All the values with the given bits where `cared` is 1. */
function expand(value: bigint, cared: bigint, width: number): bigint[] | undefined {
  let values = [value & cared];
  for (let free = ones(width) & ~cared; free !== 0n; free &= free - 1n) {
    const bit = free & -free;
    values = values.flatMap((low) => [low, low | bit]);
    if (values.length > MAX_EXPANDED_LABELS) return undefined;
  }
  return values;
}

/** The values of the subject, in the shared context, that a constant label matches. */
function valuesOf(
  code: Code,
  subject: Operand,
  label: Label,
  context: Context,
  wildcards: Wildcards,
): bigint[] | undefined {
  const known = (operand: Operand | undefined): bigint | undefined => {
    const scratch = code.dead();
    const value = operand && isIntegral(operand.type) ? valueOf(operand.emit(scratch, context)) : undefined;
    return scratch.body.length === 0 ? value : undefined;
  };
  if ('value' in label) {
    const value = known(label.value);
    if (value === undefined) return undefined;
    if (!mayBeUnknown(label.value)) return [value];
    const compared = caredBits(code.dead(), subject, label.value, context, wildcards);
    const [cared, canMatch] = [compared.cared, compared.canMatch].map(valueOf);
    if (cared === undefined || canMatch === undefined) return undefined;
    return canMatch === 1n ? expand(value, cared, context.width) : [];
  }
  const [low, high] = [known(label.low), known(label.high)].map((end) =>
    end !== undefined && context.signed ? toSigned(end, context.width) : end,
  );
  if (low === undefined || high === undefined || high - low > MAX_EXPANDED_LABELS) return undefined;
  return Array.from({ length: Math.max(Number(high - low) + 1, 0) }, (_, step) =>
    truncate(low + BigInt(step), context.width),
  );
}

/** The values that pick each arm, if they are all constant and not too many. */
function tabulate(
  code: Code,
  subject: Operand,
  arms: readonly (readonly Label[])[],
  context: Context,
  wildcards: Wildcards,
): bigint[][] | undefined {
  const taken = new Set<bigint>();
  const table: bigint[][] = [];
  let expanded = 0;
  for (const labels of arms) {
    const values: bigint[] = [];
    for (const label of labels) {
      const matched = valuesOf(code, subject, label, context, wildcards);
      if (!matched || (expanded += matched.length - 1) > MAX_EXPANDED_LABELS) return undefined;
      for (const value of matched) if (taken.size < taken.add(value).size) values.push(value);
    }
    table.push(values);
  }
  return table;
}

/** A subject that unsized labels have widened is cut back to its own width, and so are the labels. */
function narrowed(selector: Expression, table: bigint[][], width: number): [Expression, bigint[][]] {
  const signed = selector.op === 'sext' && selector.args[0].width === width;
  const isPadded =
    selector.op === 'concat' &&
    selector.args[0].width === width &&
    selector.args.slice(1).every((part) => valueOf(part) === 0n);
  if (!signed && !isPadded) return [selector, table];
  const occurs = (label: bigint): boolean =>
    label === (signed ? truncate(toSigned(label, width), selector.width) : truncate(label, width));
  return [
    selector.args[0],
    table.map((labels) => labels.filter(occurs).map((label) => truncate(label, width))),
  ];
}

const WILDCARDS = { case: 'none', casez: 'z', casex: 'xz', inside: 'right' } as const;

export function executeCase(
  code: Code,
  scope: Scope,
  { subject: source, match, arms, otherwise, loc }: ast.Case,
): void {
  const written = scope.bind(source);
  const labels = arms.map((arm) => arm.labels.map((label) => bindLabel(scope, label, written.type)));
  // One real label makes every comparison one of reals.
  const hasReal = labels.flat().some((label) => 'value' in label && isReal(label.value.type));
  const subject = hasReal ? selfDetermined(REAL, written.loc, (inner) => toReal(inner, written)) : written;
  const context = matchContext(subject, labels.flat());
  const value = subject.emit(code, context);
  const wildcards = WILDCARDS[match];
  const isTabular =
    value.op !== 'const' &&
    isIntegral(subject.type) &&
    !subject.unknown &&
    labels.flat().every((label) => !('value' in label) || isIntegral(label.value.type));
  const table = isTabular && tabulate(code, subject, labels, context, wildcards);
  if (!table) {
    const fixed = fixSubject(subject, context, value);
    const condition = (inner: Code, at: number): Expression =>
      labels[at].map((label) => matches(inner, fixed, label, context, wildcards)).reduce(or, FALSE);
    return executeChain(
      code,
      scope,
      arms.map(({ body }, at) => ({ body, condition: (inner) => condition(inner, at) })),
      otherwise,
      loc,
    );
  }
  const [selector, values] = narrowed(value, table, subject.type.width);
  const isUsed = (_: unknown, at: number): boolean => values[at].length > 0;
  const bodies = arms.map(({ body }, at) => bodyOf(code, scope, body, isUsed(body, at))).filter(isUsed);
  const rest = bodyOf(code, scope, otherwise);
  if (bodies.length === 0) code.append(rest);
  else
    code.push({
      kind: 'case',
      selector,
      table: { labels: values.filter(isUsed) },
      arms: [...bodies, rest],
      loc,
    });
}
