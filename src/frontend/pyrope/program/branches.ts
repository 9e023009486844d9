// `if`, `unique if`, `match`, `and` and `or`.

import type { Expression as Node } from '../../../lnast/tree.js';
import { truncate } from '../../../support/bits.js';
import { and, FALSE, not, or, TRUE } from '../../../lnast/build.js';
import type { Arm, Block, Comparison, Expression, Of } from '../syntax/ast.js';
import { booleanOf, comparand, compare, conjunction, disjunction } from '../values/compare.js';
import { spend } from '../values/effort.js';
import { greatest, least, naturalBits } from '../values/integers.js';
import { Fault, isConstant, NEVER, NOTHING, type Fact, type Integer, type Value } from '../values/value.js';
import type { Context } from './context.js';
import { failWhen } from './reports.js';

/** A longer range in an arm is compared instead of being listed. */
const MAX_LISTED = 256n;

interface Test {
  readonly op: Comparison;
  readonly value: Value;
}

/** Takes the first body whose test holds. Each test is evaluated on the path on which those before it failed. */
function firstOf(
  context: Context,
  bodies: readonly Block[],
  testAt: (at: number) => Integer,
  otherwise: () => Value,
): Value {
  const { flow } = context;
  const { depth } = flow;
  for (const [at, body] of bodies.entries()) {
    const test = testAt(at);
    if (test.min === 1n) return flow.ascend(depth, context.evaluate(body));
    if (test.max === 0n) continue;
    const taken = flow.branch(test.node, context.factsOf(test, true), () => context.evaluate(body));
    flow.descend(not(test.node), context.factsOf(test, false), taken);
  }
  return flow.ascend(depth, otherwise());
}

function checkUnique(context: Context, tests: readonly Integer[], what: string): void {
  let [any, several]: Node[] = [FALSE, FALSE];
  for (const { node } of tests) [any, several] = [or(any, node), or(several, and(any, node))];
  failWhen(context, several, `more than one ${what} holds`);
}

export function evaluateIf(context: Context, { isUnique, branches, otherwise }: Of<'if'>): Value {
  const tests = isUnique ? branches.map(({ condition }) => context.condition(condition)) : undefined;
  if (tests) checkUnique(context, tests, "condition of this 'unique if'");
  return firstOf(
    context,
    branches.map(({ body }) => body),
    (at) => tests?.[at] ?? context.condition(branches[at].condition),
    () => (otherwise ? context.evaluate(otherwise) : NOTHING),
  );
}

/** The values that pass a test, if they are few and constant. */
function labelsOf(subject: Integer, { op, value }: Test): bigint[] | undefined {
  if ((op !== '==' && op !== 'in') || !isConstant(value)) return undefined;
  spend(1);
  const label = comparand(subject, value);
  if (label.kind === 'integer') return [label.min];
  if (op === '==') return undefined;
  if (label.kind === 'tuple') {
    const lists = label.items.map((item) => labelsOf(subject, { op, value: item }));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }
  if (label.kind !== 'range' || !label.to || label.to.min - label.from.min >= MAX_LISTED) return undefined;
  const length = Number(greatest(0n, label.to.min - label.from.min + 1n));
  spend(length);
  return Array.from({ length }, (_, at) => label.from.min + BigInt(at));
}

/** For each arm, the values that the subject may have and that pick it; or nothing if some test is not a list. */
function tableOf(
  context: Context,
  subject: Integer,
  arms: readonly Arm[],
  tests: readonly Test[][],
): bigint[][] | undefined {
  const seen = new Set<bigint>();
  const table: bigint[][] = [];
  for (const [at, { loc }] of arms.entries()) {
    const lists = context.at(loc, () => tests[at].map((test) => labelsOf(subject, test)));
    if (!lists.every((list) => list !== undefined)) return undefined;
    const labels = [...new Set(lists.flat())];
    for (const label of labels) {
      if (seen.has(label)) throw new Fault(`an earlier arm also matches ${label}`, loc);
      seen.add(label);
    }
    table.push(labels.filter((label) => subject.min <= label && label <= subject.max));
  }
  return table;
}

function switchOn(
  context: Context,
  subject: Integer,
  table: readonly bigint[][],
  arms: readonly Arm[],
  otherwise: () => Value,
): Value {
  const possible = arms
    .map(({ body }, at) => ({ body, labels: table[at] }))
    .filter(({ labels }) => labels.length > 0);
  if (possible.length === 0) return otherwise();
  const selector = naturalBits(subject);
  const labels = possible.map(({ labels }) => labels.map((label) => truncate(label, selector.width)));
  const taken = possible.map((_, at) => at);
  if (labels.flat().length <= subject.max - subject.min) taken.push(possible.length);
  const factsOf = (arm: number): readonly Fact[] => {
    const values = possible[arm]?.labels;
    if (!values || values.length > MAX_LISTED) return [];
    const fact = {
      node: subject.node,
      signed: subject.min < 0n,
      min: least(...values),
      max: greatest(...values),
    };
    return context.factsOf({ ...subject, implies: [[fact], []] }, true);
  };
  const body = (arm: number): Value => (possible[arm] ? context.evaluate(possible[arm].body) : otherwise());
  return context.flow.cases({ selector, table: { labels } }, taken, body, factsOf);
}

export function evaluateMatch(context: Context, match: Of<'match'>): Value {
  const { arms } = match;
  const subject = context.value(match.subject);
  const tests = arms.map((arm) =>
    arm.tests.map(({ op, operand }) => ({ op, value: context.value(operand) })),
  );
  const otherwise = (): Value => {
    if (match.otherwise) return context.evaluate(match.otherwise);
    failWhen(context, TRUE, "no arm of this 'match' holds");
    return NEVER;
  };
  const table = subject.kind === 'integer' ? tableOf(context, subject, arms, tests) : undefined;
  if (table && subject.kind === 'integer' && !isConstant(subject))
    return switchOn(context, subject, table, arms, otherwise);
  const outcomes = tests.map((list, at) =>
    context.at(arms[at].loc, () =>
      list.map(({ op, value }) => compare(op, subject, value)).reduce(disjunction),
    ),
  );
  checkUnique(context, outcomes, "arm of this 'match'");
  return firstOf(
    context,
    arms.map(({ body }) => body),
    (at) => outcomes[at],
    otherwise,
  );
}

/** Each operand is evaluated on the path on which those before it leave the outcome open. */
export function evaluateLogical(
  context: Context,
  op: 'and' | 'or',
  operands: readonly Expression[],
): Integer {
  const { flow } = context;
  const isAnd = op === 'and';
  let all = context.condition(operands[0]);
  for (const operand of operands.slice(1)) {
    if (all.min === all.max && (all.min === 1n) !== isAnd) break;
    const { depth } = flow;
    if (all.min !== all.max) flow.descend(isAnd ? all.node : not(all.node), context.factsOf(all, isAnd));
    const next = context.condition(operand);
    flow.ascend(depth, NOTHING);
    context.goesOn();
    all = (isAnd ? conjunction : disjunction)(all, next);
  }
  return booleanOf(all);
}
