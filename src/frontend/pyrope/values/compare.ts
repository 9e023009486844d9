// Comparisons and boolean logic, and what their outcomes tell about the intervals of their operands.

import type { Expression } from '../../../lnast/tree.js';
import { and, binary, FALSE, not, or, TRUE } from '../../../lnast/build.js';
import type { Comparison, Relation } from '../syntax/ast.js';
import { spend } from './effort.js';
import { bitsOf, greatest, hull, isSameEnum, least, truth, widthOfInterval } from './integers.js';
import { alignedTo, itemsOf } from './tuples.js';
import { describeType, memberOf } from './types.js';
import { expectKind, Fault, mismatch, type Fact, type Integer, type Interval, type Value } from './value.js';

/** Kept for one boolean, so that a long chain of conditions takes linear time. */
const MAX_FACTS = 16;

export function booleanOf(value: Value): Integer {
  if (value.kind !== 'integer') throw mismatch('a boolean', value);
  if (value.min < 0n || value.max > 1n) {
    throw new Fault("expected a boolean, found a wider integer; compare it, as in 'x != 0'");
  }
  const test = value.node.width === 1 ? value : truth(bitsOf(value, 1));
  return test.implies ? test : { ...test, implies: [bounded(test, { min: 1n }), bounded(test, { max: 0n })] };
}

export function negation(test: Integer): Integer {
  return { ...truth(not(test.node)), implies: test.implies && [test.implies[1], test.implies[0]] };
}

export function conjunction(a: Integer, b: Integer): Integer {
  const facts = [...(a.implies?.[0] ?? []), ...(b.implies?.[0] ?? [])].slice(-MAX_FACTS);
  return { ...truth(and(a.node, b.node)), implies: [facts, []] };
}

export function disjunction(a: Integer, b: Integer): Integer {
  const facts = [...(a.implies?.[1] ?? []), ...(b.implies?.[1] ?? [])].slice(-MAX_FACTS);
  return { ...truth(or(a.node, b.node)), implies: [[], facts] };
}

function bounded(value: Integer, { min = value.min, max = value.max }: Partial<Interval>): Fact[] {
  if (value.node.op === 'const') return [];
  return [
    { node: value.node, signed: value.min < 0n, min: greatest(value.min, min), max: least(value.max, max) },
  ];
}

function operands(a: Integer, b: Integer): [Expression, Expression] {
  const width = widthOfInterval(hull(a, b));
  return [bitsOf(a, width), bitsOf(b, width)];
}

export function less(a: Integer, b: Integer): Integer {
  if (a.max < b.min || a.min >= b.max) return truth(a.max < b.min ? TRUE : FALSE);
  const whenTrue = [...bounded(a, { max: b.max - 1n }), ...bounded(b, { min: a.min + 1n })];
  const whenFalse = [...bounded(a, { min: b.min }), ...bounded(b, { max: a.max })];
  const node = binary(a.min < 0n || b.min < 0n ? 'slt' : 'ult', ...operands(a, b));
  return { ...truth(node), implies: [whenTrue, whenFalse] };
}

/** What is known of `a` if it differs from `b`. */
function differing(a: Integer, b: Integer): Fact[] {
  if (b.min !== b.max) return [];
  if (b.min === a.min) return bounded(a, { min: a.min + 1n });
  return b.min === a.max ? bounded(a, { max: a.max - 1n }) : [];
}

/** `b`, as the member that it names if `a` is of an enum. */
export function comparand(a: Value, b: Value): Value {
  if (a.kind !== 'integer' || a.size?.form !== 'enum') return b;
  if (b.kind === 'string') return memberOf(a.size, b.text);
  if (b.kind === 'integer' && b.size?.form === 'enum' && !isSameEnum(a.size, b.size)) {
    throw new Fault(`${describeType(a.size)} and ${describeType(b.size)} are different enums`);
  }
  return b;
}

function equal(left: Value, right: Value): Integer {
  spend(left.kind === 'string' ? left.text.length / 512 : 4);
  const [a, b] = [comparand(right, left), comparand(left, right)];
  if (a.kind === 'string') return truth(a.text === expectKind(b, 'string').text ? TRUE : FALSE);
  if (a.kind === 'type') return truth(describeType(a) === describeType(expectKind(b, 'type')) ? TRUE : FALSE);
  if (a.kind === 'tuple') {
    const others = alignedTo(a.names, a.items.length, b);
    return a.items.reduce<Integer>((all, item, at) => conjunction(all, equal(item, others[at])), truth(TRUE));
  }
  const [x, y] = [expectKind(a, 'integer'), expectKind(b, 'integer')];
  if (x.max < y.min || y.max < x.min) return truth(FALSE);
  return {
    ...truth(binary('eq', ...operands(x, y))),
    implies: [
      [...bounded(x, y), ...bounded(y, x)],
      [...differing(x, y), ...differing(y, x)],
    ],
  };
}

function relation(op: Relation, a: Value, b: Value): Integer {
  if (op === '==' || op === '!=') return op === '==' ? equal(a, b) : negation(equal(a, b));
  const [x, y] = [expectKind(a, 'integer'), expectKind(b, 'integer')];
  if (op === '<' || op === '>') return op === '<' ? less(x, y) : less(y, x);
  return negation(op === '>=' ? less(x, y) : less(y, x));
}

function membership(value: Value, set: Value): Integer {
  if (set.kind === 'range') {
    spend(2);
    const above = relation('>=', value, set.from);
    return set.to ? conjunction(above, relation('<=', value, set.to)) : above;
  }
  if (set.kind !== 'tuple') return equal(value, set);
  return itemsOf(set).reduce<Integer>(
    (any, item) => disjunction(any, item.kind === 'range' ? membership(value, item) : equal(value, item)),
    truth(FALSE),
  );
}

export function compare(op: Comparison, a: Value, b: Value): Integer {
  if (op === 'in') return membership(a, b);
  return op === 'not in' ? negation(membership(a, b)) : relation(op, a, b);
}
