// Queues, dynamic arrays and associative arrays. Like strings they are values: a change gives a new handle.

import { RUN_LIMITS } from '../limits.js';
import { isOfType, type Call, type Datum, type Task, type TaskTable } from './call.js';
import {
  drop,
  entryAt,
  fromList,
  join,
  rankOf,
  repeated,
  sizeOf,
  splice,
  take,
  toList,
  type Entries,
  type Entry,
  type Key,
} from './entries.js';
import { MAX_BRANCHES } from './heap.js';
import type { Collection } from './state.js';

const bitsAt = (call: Call, index: number): bigint => call.variable(index).read();

function collectionAt(call: Call, index: number): Collection {
  return call.context.heap.collection(Number(bitsAt(call, index)));
}

function keyAt(call: Call, index: number): Key {
  const operand = call.operands[index];
  if (operand.kind === 'text' || isOfType(operand, 'string')) return call.text(operand);
  return isOfType(operand, 'real') ? call.real(operand) : call.integer(operand);
}

/** An index of any width. One that is too large to be exact is far outside any array. */
function numberAt(call: Call, index: number): number {
  return Number(call.integer(call.operands[index]));
}

function query(answer: (entries: Entries, call: Call) => Datum): Task {
  return (call) => () => answer(collectionAt(call, 0).entries, call);
}

function change(apply: (entries: Entries, call: Call) => Entries): Task {
  return (call) => () => {
    const before = collectionAt(call, 0);
    const entries = apply(before.entries, call);
    if (entries === before.entries) return bitsAt(call, 0);
    if (sizeOf(entries) > RUN_LIMITS.elements)
      throw call.error(`the array would have more than ${RUN_LIMITS.elements} elements`);
    return call.context.heap.collectionHandle({ ...before, entries });
  };
}

/** The entries one by one. They may share their memory until then. */
function listed(entries: Entries, call: Call): Entry[] {
  if (sizeOf(entries) > MAX_BRANCHES)
    throw call.error(`this cannot be done to more than ${MAX_BRANCHES} elements`);
  return toList(entries);
}

function reorder(apply: (list: Entry[], call: Call) => Entry[]): Task {
  return change((entries, call) => fromList(apply(listed(entries, call), call)));
}

/** Replaces `count` entries by the value, if one is given. With `spare` 1, the position may be the end. */
function edit(count: number, spare: number): Task {
  return change((entries, call) => {
    const [position, size] = [numberAt(call, 1), sizeOf(entries)];
    const entry = call.operands.length > 2 ? { value: bitsAt(call, 2) } : undefined;
    if (position >= 0 && position < size + spare) return splice(entries, position, count, entry);
    call.warn(
      size === 0
        ? 'the array is empty, so this is ignored'
        : `the index ${position} is outside [0:${size - 1}], so this is ignored`,
    );
    return entries;
  });
}

/** The position of the key, or -1. */
function positionOf(entries: Entries, key: Key): number {
  const rank = rankOf(entries, key);
  return entryAt(entries, rank)?.key === key ? rank : -1;
}

function putOrErase(entries: Entries, call: Call): Entries {
  const key = keyAt(call, 1);
  const entry = call.operands.length > 2 ? { key, value: bitsAt(call, 2) } : undefined;
  return splice(entries, rankOf(entries, key), Number(positionOf(entries, key) >= 0), entry);
}

function resize(entries: Entries, call: Call): Entries {
  const size = numberAt(call, 1);
  if (size < 0 || size > RUN_LIMITS.elements)
    throw call.error(`the size must be from 0 to ${RUN_LIMITS.elements}, but it is ${size}`);
  return join(take(entries, size), repeated({ value: bitsAt(call, 2) }, Math.max(size - sizeOf(entries), 0)));
}

function limit(entries: Entries, call: Call): Entries {
  const most = call.int(1);
  if (sizeOf(entries) > most) call.warn(`the queue holds at most ${most} elements, so the last are dropped`);
  return take(entries, most);
}

/** Appends the `count` elements of `width` bits that a vector holds, the leftmost first. */
function unpack(entries: Entries, call: Call): Entries {
  const [width, count] = [call.int(2), call.int(3)];
  const digits = bitsAt(call, 1)
    .toString(2)
    .padStart(width * count, '0');
  const element = (_: unknown, at: number): Entry => ({
    value: BigInt(`0b${digits.slice(at * width, (at + 1) * width)}`),
  });
  return join(entries, fromList(Array.from({ length: count }, element)));
}

function pack(entries: Entries, call: Call): bigint {
  const [width, count] = [call.int(1), call.int(2)];
  if (sizeOf(entries) !== count)
    throw call.error(`an array of ${sizeOf(entries)} elements cannot be assigned to one of ${count}`);
  return BigInt(
    `0b${toList(entries)
      .map(({ value }) => value.toString(2).padStart(width, '0'))
      .join('')}`,
  );
}

function equal(entries: Entries, call: Call): number {
  const others = collectionAt(call, 1).entries;
  if (sizeOf(entries) !== sizeOf(others)) return 0;
  const [a, b] = [listed(entries, call), listed(others, call)];
  return Number(a.every(({ key, value }, at) => key === b[at].key && value === b[at].value));
}

function commaList(entries: Entries, call: Call): string {
  const texts = listed(entries, call).map(({ value }) => call.context.heap.text(Number(value)));
  call.checkLength(texts.reduce((length, text) => length + text.length + ', '.length, 0));
  return texts.join(', ');
}

const withoutKey = ({ value }: Entry): Entry => ({ value });

function sort(list: Entry[], call: Call): Entry[] {
  const direction = call.int(1);
  return list
    .sort(({ key: a = 0 }, { key: b = 0 }) => direction * (Number(a > b) - Number(a < b)))
    .map(withoutKey);
}

function unique(list: Entry[]): Entry[] {
  const seen = new Set<Key | undefined>();
  return list.filter(({ key }) => seen.size < seen.add(key).size).map(withoutKey);
}

/** The front end's `collections/calls.ts` says what each takes and gives. */
export const COLLECTION_TASKS: TaskTable = {
  'array.size': query(sizeOf),
  'array.get': (call) => () => {
    const { entries, fallback } = collectionAt(call, 0);
    return entryAt(entries, numberAt(call, 1))?.value ?? fallback ?? bitsAt(call, 2);
  },
  'array.set': edit(1, 0),
  'array.setOrPush': edit(1, 1),
  'array.insert': edit(0, 1),
  'array.delete': edit(1, 0),
  'array.push': change((entries, call) =>
    splice(entries, sizeOf(entries), 0, {
      value: bitsAt(call, 1),
      key: call.operands.length > 2 ? keyAt(call, 2) : undefined,
    }),
  ),
  'array.slice': change((entries, call) => drop(take(entries, numberAt(call, 2) + 1), numberAt(call, 1))),
  'array.join': change((entries, call) => join(entries, collectionAt(call, 1).entries)),
  'array.resize': change(resize),
  'array.limit': change(limit),
  'array.unpack': change(unpack),
  'array.pack': query(pack),
  'array.equal': query(equal),
  'array.reverse': reorder((list) => list.reverse()),
  'array.sort': reorder(sort),
  'array.unique': reorder(unique),
  'array.list': query(commaList),
  'array.position': query((entries, call) => positionOf(entries, keyAt(call, 1))),
  'array.before': query((entries, call) => rankOf(entries, keyAt(call, 1)) - 1),
  'array.after': query(
    (entries, call) => rankOf(entries, keyAt(call, 1)) + Number(positionOf(entries, keyAt(call, 1)) >= 0),
  ),
  'array.key': query((entries, call) => entryAt(entries, call.int(1))?.key ?? 0n),
  'array.put': change(putOrErase),
  'array.erase': change(putOrErase),
  'array.default': (call) => () =>
    call.context.heap.collectionHandle({ ...collectionAt(call, 0), fallback: bitsAt(call, 1) }),
};
