// One value out of several, chosen at run time.

import type { CaseTable } from '../../../lgraph/ops.js';
import type { Expression } from '../../../lnast/tree.js';
import { and, mux, not, or, valueOf } from '../../../lnast/build.js';
import { spend } from './effort.js';
import { bitsOf, commonSize, hull, literal, widthOfInterval, within } from './integers.js';
import { Fault, mapIntegers, mismatch, tuple, type Integer, type Interval, type Value } from './value.js';

/** With no table the selector is a condition: arm 0 if it holds, and arm 1 if not. */
export interface Choice {
  readonly selector: Expression;
  readonly table?: CaseTable;
}

/** Values for some of the arms, in ascending order of arm. */
type Picks<Item> = readonly (readonly [arm: number, item: Item])[];

/** A mux, or on single bits a gate whose left operand is the condition. */
export function either(condition: Expression, yes: Expression, no: Expression): Expression {
  if (yes === no) return yes;
  if (yes.width === 1) {
    if (no.op === 'const' && no.value === valueOf(yes)) return yes;
    if (no.op === 'const') return no.value ? or(not(condition), yes) : and(condition, yes);
    if (yes.op === 'const') return yes.value ? or(condition, no) : and(not(condition), no);
  }
  return condition.op === 'not' ? mux(condition.args[0], no, yes) : mux(condition, yes, no);
}

export function chooseNode(
  { selector, table }: Choice,
  picks: Picks<Expression>,
  rest: Expression,
): Expression {
  const differing = picks.filter(([, node]) => node !== rest);
  if (differing.length === 0) return rest;
  if (!table) {
    const [yes, no] = [0, 1].map((side) => differing.find(([arm]) => arm === side)?.[1] ?? rest);
    return either(selector, yes, no);
  }
  const args = [selector, rest, ...differing.map(([, node]) => node)];
  return { op: 'select', width: rest.width, args, table, arms: differing.map(([arm]) => arm) };
}

function chooseInteger(choice: Choice, picks: Picks<Integer>, rest: Integer): Integer {
  const all = [rest, ...picks.map(([, value]) => value)];
  const interval = all.reduce<Interval>(hull, rest);
  const width = widthOfInterval(interval);
  const restNode = bitsOf(rest, width);
  const nodes = picks.map(([arm, value]) => [arm, value === rest ? restNode : bitsOf(value, width)] as const);
  return within(chooseNode(choice, nodes, restNode), interval, commonSize(all));
}

/** The value of the arm that is taken, or `rest` if it has none. */
export function choose(choice: Choice, picks: Picks<Value>, rest: Value): Value {
  spend(picks.length);
  const stray = picks.find(([, value]) => value.kind !== rest.kind);
  if (stray) {
    if (rest.kind === 'nothing') throw mismatch('a value', rest);
    throw mismatch(`the same kind of value on each path`, stray[1]);
  }
  if (picks.every(([, value]) => value === rest)) return rest;
  if (rest.kind === 'integer') return chooseInteger(choice, picks as Picks<Integer>, rest);
  if (
    rest.kind === 'string' &&
    picks.every(([, value]) => value.kind === 'string' && value.text === rest.text)
  ) {
    return rest;
  }
  if (rest.kind === 'nothing') return rest;
  if (rest.kind !== 'tuple') throw new Fault('only integers and tuples of them can be chosen at run time');
  const tuples = picks as Picks<typeof rest>;
  const names = rest.items.map(
    (_, at) => rest.names[at] ?? tuples.find(([, { names }]) => names[at])?.[1].names[at],
  );
  for (const [, other] of tuples) {
    if (
      other.items.length !== rest.items.length ||
      other.names.some((name, at) => name && name !== names[at])
    ) {
      throw new Fault('the paths give tuples with different fields');
    }
  }
  const items = rest.items.map((item, at) =>
    choose(
      choice,
      tuples.map(([arm, { items }]) => [arm, items[at]]),
      item,
    ),
  );
  return tuple(items, names, tuples.every(([, { types }]) => types) ? rest.types : undefined);
}

export function chooseBy(condition: Expression, yes: Value, no: Value): Value {
  if (condition.op === 'const') return condition.value ? yes : no;
  return choose({ selector: condition }, [[0, yes]], no);
}

export function zeroLike(value: Value): Value {
  return mapIntegers(value, ({ size }) => literal(0, size));
}

/** A choice among the values from 0 up that an index may have, with a last arm for the others. */
export function choiceByIndex(selector: Expression, length: number): Required<Choice> {
  const labels = Array.from({ length: Math.min(length, 2 ** selector.width) }, (_, at) => [BigInt(at)]);
  return { selector, table: { labels } };
}
