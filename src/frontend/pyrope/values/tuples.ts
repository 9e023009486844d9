// The items of tuples and ranges: finding, matching and joining them.

import { suggestion } from '../../../support/diagnostics.js';
import { choiceByIndex, choose, zeroLike } from './choice.js';
import { itemOf, lengthOf } from './edits.js';
import { spend } from './effort.js';
import { addressOf, literal } from './integers.js';
import {
  checkLength,
  constantOf,
  Fault,
  mismatch,
  type Integer,
  type Names,
  type Tuple,
  type Value,
} from './value.js';

export function itemsOf(value: Value): readonly Value[] {
  if (value.kind === 'tuple') return value.items;
  if (value.kind !== 'range') throw mismatch('a tuple or a range', value);
  if (!value.to) throw new Fault('this range has no end');
  const [from, to] = [value.from, value.to].map((end) => constantOf(end, 'each end of this range'));
  const length = checkLength(to < from ? 0n : to - from + 1n);
  spend(2 * length);
  return Array.from({ length }, (_, at) => literal(from + BigInt(at)));
}

export function positionOf(names: Names, name: string): number {
  const position = names.indexOf(name);
  spend(Math.max(position, 0) / 64);
  if (position >= 0) return position;
  const known = names.filter((other) => other !== undefined);
  throw new Fault(`there is no field '${name}'${suggestion(name, known)}`);
}

export function checkIndex(index: bigint, length: number): number {
  if (index >= 0n && index < length) return Number(index);
  throw new Fault(`index ${index} is out of range: the length is ${length}`);
}

export function checkDistinct(names: Names): void {
  spend(names.length / 4);
  const seen = new Set<string>();
  for (const name of names) {
    if (name === undefined) continue;
    if (seen.has(name)) throw new Fault(`there are two fields named '${name}'`);
    seen.add(name);
  }
}

/** The items of `value` in the order of the given fields: by name where both have one, and otherwise by position. */
export function alignedTo(names: Names, length: number, value: Value): readonly Value[] {
  const items = itemsOf(value);
  const aligned: Value[] = [];
  const byName = value.kind === 'tuple' && names.some((name) => name !== undefined);
  items.forEach((item, at) => {
    const name = byName ? value.names[at] : undefined;
    const position = name === undefined || name === names[at] ? at : positionOf(names, name);
    if (aligned[position]) throw new Fault(`field '${names[position] ?? position}' is given twice`);
    aligned[position] = item;
  });
  if (items.length === length) return aligned;
  const missing = names.find((name, at) => name !== undefined && !aligned[at]);
  throw new Fault(
    missing ? `field '${missing}' is missing` : `expected ${length} items, found ${items.length}`,
  );
}

export function itemAt(whole: Tuple, index: Integer): Value {
  const length = lengthOf(whole);
  if (index.min === index.max || length === 0) return itemOf(whole, checkIndex(index.min, length));
  const { items } = whole;
  spend(items.length / 2);
  const choice = choiceByIndex(addressOf(index, items.length), items.length);
  const picks = choice.table.labels
    .map((_, at) => [at, items[at]] as const)
    .filter(([at]) => at <= index.max);
  const staysInside = index.min >= 0n && index.max < items.length;
  return choose(choice, picks, staysInside ? items[Number(index.max)] : zeroLike(items[0]));
}

/** The names of two tuples, one after the other. */
export function joinedNames(first: Names, length: number, second: Names): Names {
  if (second.length === 0) return first;
  const names = Array.from({ length }, (_, at) => first[at]).concat(second);
  checkDistinct(names);
  return names;
}
