// The rewrites that building a graph cannot do without: constants, wiring, and muxes with nothing to choose.

import { ones } from '../support/bits.js';
import { armCount, armOf, evaluate } from './evaluate.js';
import type { NodeId } from './graph.js';
import type { Leaf, Logic } from './logic.js';
import type { Operation } from './ops.js';

type Node<Op> = Operation<NodeId> & { readonly op: Op };

const partOffsets = new WeakMap<readonly NodeId[], number[]>();

/** The pieces of a concatenation's parts that make up a range of its bits. */
function partsWithin(logic: Logic<Leaf>, parts: readonly NodeId[], from: number, to: number): NodeId[] {
  let offsets = partOffsets.get(parts);
  if (!offsets) {
    offsets = [0];
    for (const part of parts) offsets.push(offsets[offsets.length - 1] + logic.width(part));
    partOffsets.set(parts, offsets);
  }
  let index = 0;
  for (let step = 1 << 20; step > 0; step >>= 1) if (offsets[index + step] <= from) index += step;
  const pieces: NodeId[] = [];
  for (; offsets[index] < to; index++) {
    const start = Math.max(from, offsets[index]);
    pieces.push(logic.slice(parts[index], start - offsets[index], Math.min(to, offsets[index + 1]) - start));
  }
  return pieces;
}

function foldSlice(logic: Logic<Leaf>, { args: [whole], offset, width }: Node<'slice'>): NodeId | undefined {
  if (width === logic.width(whole)) return whole;
  const inner = logic.operation(whole);
  if (inner?.op === 'slice') return logic.slice(inner.args[0], inner.offset + offset, width);
  if (inner?.op === 'concat') return logic.concat(partsWithin(logic, inner.args, offset, offset + width));
  if (inner?.op !== 'sext') return undefined;
  const available = logic.width(inner.args[0]);
  const start = Math.min(offset, available - 1);
  return logic.resize(logic.slice(inner.args[0], start, Math.min(width, available - start)), width, true);
}

/** One node for two neighbouring parts, if both are constants or they continue each other. */
function join(logic: Logic<Leaf>, low: NodeId, high: NodeId): NodeId | undefined {
  const a = logic.operation(low);
  const b = logic.operation(high);
  if (a?.op === 'const' && b?.op === 'const') {
    return logic.constant(a.width + b.width, a.value | (b.value << BigInt(a.width)));
  }
  if (a?.op === 'slice' && b?.op === 'slice' && a.args[0] === b.args[0] && a.offset + a.width === b.offset) {
    return logic.slice(a.args[0], a.offset, a.width + b.width);
  }
  return undefined;
}

/** A concatenation inside another is opened only up to this many parts, or a chain of them would be quadratic. */
const MAX_OPENED_PARTS = 64;

function foldConcat(logic: Logic<Leaf>, { args }: Node<'concat'>): NodeId | undefined {
  if (args.length === 1) return args[0];
  const parts: NodeId[] = [];
  for (const arg of args) {
    const inner = logic.operation(arg);
    for (const part of inner?.op === 'concat' && inner.args.length <= MAX_OPENED_PARTS ? inner.args : [arg]) {
      const joined = parts.length > 0 ? join(logic, parts[parts.length - 1], part) : undefined;
      if (joined === undefined) parts.push(part);
      else parts[parts.length - 1] = joined;
    }
  }
  const same = parts.length === args.length && parts.every((part, index) => part === args[index]);
  return same ? undefined : logic.concat(parts);
}

function foldMux(logic: Logic<Leaf>, { args: [condition, yes, no] }: Node<'mux'>): NodeId | undefined {
  const known = logic.value(condition);
  if (known !== undefined || yes === no) return known === 0n ? no : yes;
  const test = logic.operation(condition);
  return test?.op === 'not' ? logic.mux(test.args[0], no, yes) : undefined;
}

/** Leaves each `select` with arms that differ from `otherwise`, and at least one arm that takes `otherwise`. */
function foldSelect(logic: Logic<Leaf>, { args, arms, table }: Node<'select'>): NodeId | undefined {
  const [selector] = args;
  const known = logic.value(selector);
  if (known !== undefined) return args[arms.indexOf(armOf(table, known)) + 2];
  const count = armCount(table, logic.width(selector));
  const listed = arms.map((arm, index) => [arm, args[index + 2]] as const).filter(([arm]) => arm < count);
  const otherwise = listed.length === count ? listed[count - 1][1] : args[1];
  const values = new Map(listed.filter(([, value]) => value !== otherwise));
  if (values.size === 0) return otherwise;
  return values.size === arms.length ? undefined : logic.select(selector, table, values, otherwise);
}

function foldGate(logic: Logic<Leaf>, { op, width, args: [a, b] }: Operation<NodeId>): NodeId | undefined {
  if (a === b) return a;
  const [constant, other] = logic.value(a) === undefined ? [b, a] : [a, b];
  const value = logic.value(constant);
  if (value === undefined || (value !== 0n && value !== ones(width))) return undefined;
  return (value === 0n) === (op === 'and') ? constant : other;
}

export function fold(logic: Logic<Leaf>, node: Operation<NodeId>): NodeId | undefined {
  if (node.args.every((arg) => logic.value(arg) !== undefined)) {
    const valueOf = (arg: NodeId): bigint => logic.value(arg) ?? 0n;
    return logic.constant(
      node.width,
      evaluate(node, valueOf, (arg) => logic.width(arg)),
    );
  }
  switch (node.op) {
    case 'slice':
      return foldSlice(logic, node);
    case 'concat':
      return foldConcat(logic, node);
    case 'sext':
      return node.width === logic.width(node.args[0]) ? node.args[0] : undefined;
    case 'mux':
      return foldMux(logic, node);
    case 'select':
      return foldSelect(logic, node);
    case 'and':
    case 'or':
      return foldGate(logic, node);
    case 'not': {
      const inner = logic.operation(node.args[0]);
      return inner?.op === 'not' ? inner.args[0] : undefined;
    }
    default:
      return undefined;
  }
}
