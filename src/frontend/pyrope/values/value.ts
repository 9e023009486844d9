// What a Pyrope expression gives at compile time. Only an integer can vary at run time; a tuple may hold such.

import type { Expression } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import type { Scope } from '../program/scope.js';
import type { Definition, Lambda } from '../syntax/ast.js';
import { spend } from './effort.js';
import { Fault } from './fault.js';

export { Fault };

export interface IntegerType {
  readonly kind: 'type';
  readonly form: 'integer';
  readonly signed: boolean;
  readonly width?: number;
  /** `bits:N`. */
  readonly wraps?: boolean;
}

export type SizedType = IntegerType & { readonly width: number };

export interface EnumType {
  readonly kind: 'type';
  readonly form: 'enum';
  readonly members: ReadonlyMap<string, bigint>;
  readonly width: number;
}

/** How big a tuple or a type is with all that it holds, since a loop can double either in each turn. */
export interface Bulk {
  readonly leaves: number;
  readonly depth: number;
}

export type Names = readonly (string | undefined)[];

export type Type =
  | IntegerType
  | EnumType
  | ({ readonly kind: 'type' } & (
      | (Bulk & { readonly form: 'tuple'; readonly items: readonly Type[]; readonly names: Names })
      | (Bulk & { readonly form: 'array'; readonly element: Type; readonly length?: number })
      | (Bulk & {
          readonly form: 'lambda';
          readonly isProc: boolean;
          readonly inputs: readonly (Type | undefined)[];
          readonly outputs: readonly (Type | undefined)[];
        })
      | { readonly form: 'string' | 'type' }
    ));

export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

/** That a node, read as signed or not, lies in an interval. */
export interface Fact extends Interval {
  readonly node: Expression;
  readonly signed: boolean;
}

/** An integer of unlimited precision, in a known interval. It is a constant if that has one value. */
export interface Integer extends Interval {
  readonly kind: 'integer';
  /** Two's complement if `min` is negative, and otherwise unsigned. At least as wide as the interval needs. */
  readonly node: Expression;
  /** The type that it was last given. */
  readonly size?: SizedType | EnumType;
  /** Of a boolean: what follows from its being true, and false. */
  readonly implies?: readonly [readonly Fact[], readonly Fact[]];
}

export interface Tuple extends Bulk {
  readonly kind: 'tuple';
  readonly items: readonly Value[];
  /** May be shorter than `items`. */
  readonly names: Names;
  /** The types of the fields that have one, which a later write to a field must fit. */
  readonly types?: readonly (Type | undefined)[];
}

export interface Range {
  readonly kind: 'range';
  readonly from: Integer;
  /** The last value. Absent in an open range. */
  readonly to?: Integer;
  /** Known even if `from` is not, for `from..+count`. */
  readonly count?: bigint;
}

export interface Closure {
  readonly kind: 'function';
  readonly syntax: Lambda;
  readonly scope: Scope;
  /** Both come from the variable that it was first assigned to. */
  readonly name?: string;
  readonly attributes?: ReadonlyMap<string, Value>;
  /** The type that it was assigned to, which its arguments and results must fit. */
  readonly type?: Type & { readonly form: 'lambda' };
}

export interface BlockValue {
  readonly kind: 'block';
  readonly syntax: Definition;
  readonly scope: Scope;
}

export type Value =
  | Integer
  | Tuple
  | Range
  | Type
  | Closure
  | BlockValue
  /** `loc` is that of its literal, beside which a file that it names is looked for. */
  | { readonly kind: 'string'; readonly text: string; readonly loc?: Location }
  /** `_`. */
  | { readonly kind: 'blank' }
  /** What a statement gives. Using it is an error. */
  | { readonly kind: 'nothing'; readonly reason: string }
  /** What a path gives that has returned or failed, so that any value will do for it. */
  | { readonly kind: 'never' };

export const NOTHING: Value = { kind: 'nothing', reason: 'this gives no value' };
export const NEVER: Value = { kind: 'never' };

const MAX_LEAVES = 2 ** 20;
const MAX_DEPTH = 100;

const LEAF: Bulk = { leaves: 1, depth: 0 };

export function bulkOfPart(part: Value | undefined): Bulk {
  return part !== undefined && 'leaves' in part ? part : LEAF;
}

/** `depth` is that of the deepest part. */
export function checkBulk(leaves: number, depth: number): Bulk {
  checkLength(leaves - 1);
  if (depth >= MAX_DEPTH) throw new Fault(`this tuple is nested more than ${MAX_DEPTH} deep`);
  return { leaves, depth: depth + 1 };
}

export function bulkOf(parts: readonly (Value | undefined)[]): Bulk {
  spend(parts.length / 8);
  let [leaves, deepest] = [1, 0];
  for (const part of parts) {
    const bulk = bulkOfPart(part);
    leaves += bulk.leaves;
    deepest = Math.max(deepest, bulk.depth);
  }
  return checkBulk(leaves, deepest);
}

export function checkLength(length: number | bigint): number {
  if (length > MAX_LEAVES) throw new Fault(`this has more than ${MAX_LEAVES} elements`);
  return Number(length);
}

export function tuple(items: readonly Value[], names: Names = [], types?: Tuple['types']): Tuple {
  return { kind: 'tuple', items, names, types, ...bulkOf(items) };
}

/** The value with each integer in it replaced. `path` is such as `.pc` or `[2].rd`. */
export function mapIntegers(
  value: Value,
  change: (leaf: Integer, path: string) => Integer,
  path = '',
): Value {
  if (value.kind === 'integer') return change(value, path);
  if (value.kind !== 'tuple') return value;
  spend(value.items.length / 4);
  const items = value.items.map((item, at) =>
    mapIntegers(item, change, path + stepText(value.names[at] ?? at)),
  );
  return items.every((item, at) => item === value.items[at]) ? value : { ...value, items };
}

export function stepText(key: string | number | bigint): string {
  return typeof key === 'string' ? `.${key}` : `[${key}]`;
}

const constancy = new WeakMap<Tuple, boolean>();

export function isConstant(value: Value): boolean {
  if (value.kind === 'integer') return value.min === value.max;
  if (value.kind === 'range') return isConstant(value.from) && (!value.to || isConstant(value.to));
  if (value.kind !== 'tuple') return true;
  let known = constancy.get(value);
  if (known === undefined) {
    spend(value.items.length / 16);
    constancy.set(value, (known = value.items.every(isConstant)));
  }
  return known;
}

const NOUNS: Readonly<Record<Value['kind'], string>> = {
  integer: 'an integer',
  tuple: 'a tuple',
  range: 'a range',
  type: 'a type',
  function: 'a function',
  block: 'a stage or pipe',
  string: 'a string',
  blank: "'_'",
  nothing: 'no value',
  never: 'no value',
};

export function mismatch(expected: string, value: Value): Fault {
  return new Fault(
    value.kind === 'nothing' ? value.reason : `expected ${expected}, found ${NOUNS[value.kind]}`,
  );
}

export function expectKind<Kind extends Value['kind']>(
  value: Value,
  kind: Kind,
): Extract<Value, { kind: Kind }> {
  if (value.kind !== kind) throw mismatch(NOUNS[kind], value);
  return value as Extract<Value, { kind: Kind }>;
}

export function expectValue(value: Value): Value {
  if (value.kind === 'nothing' || value.kind === 'never') throw mismatch('a value', value);
  return value;
}

/** `what` is such as `a width`. */
export function constantOf(value: Value, what: string): bigint {
  const { min, max } = expectKind(value, 'integer');
  if (min !== max) throw new Fault(`${what} must be known at compile time`);
  return min;
}

/** A string that names a file, as the system spells it. */
export function pathOf(value: Value): string {
  return Buffer.from(expectKind(value, 'string').text, 'latin1').toString();
}
