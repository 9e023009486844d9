// The rewrites that building a graph cannot do without: constants, wiring, and muxes with nothing to choose.

import { ones } from '../support/bits.js';
import { armCount, evaluate, selected } from './evaluate.js';
import type { NodeId } from './graph.js';
import type { Leaf, Logic } from './logic.js';
import type { Operation } from './ops.js';
import { piecesWithin } from './parts.js';

type Node<Op> = Operation<NodeId> & { readonly op: Op };

function foldSlice(logic: Logic<Leaf>, { args: [whole], offset, width }: Node<'slice'>): NodeId | undefined {
  if (width === logic.width(whole)) return whole;
  const inner = logic.operation(whole);
  if (inner?.op === 'slice') return logic.slice(inner.args[0], inner.offset + offset, width);
  if (logic.isDeep) return undefined;
  if (inner?.op === 'concat') {
    const pieces = piecesWithin(inner.args, (part) => logic.width(part), offset, width);
    return logic.concat(pieces.map((piece) => logic.slice(piece.part, piece.offset, piece.width)));
  }
  if (inner?.op !== 'sext') return undefined;
  const available = logic.width(inner.args[0]);
  const start = Math.min(offset, available - 1);
  return logic.resize(logic.slice(inner.args[0], start, Math.min(width, available - start)), width, true);
}

/** Whether two neighbouring parts are both constants, or slices that continue each other. */
function continues(logic: Logic<Leaf>, low: NodeId, high: NodeId): boolean {
  const a = logic.operation(low);
  const b = logic.operation(high);
  if (a?.op === 'const') return b?.op === 'const';
  return a?.op === 'slice' && b?.op === 'slice' && a.args[0] === b.args[0] && a.offset + a.width === b.offset;
}

/** One node for parts that each continue the one before. */
function join(logic: Logic<Leaf>, run: readonly NodeId[]): NodeId {
  const first = logic.operation(run[0]);
  if (first?.op !== 'slice') return logic.concat(run);
  const width = run.reduce((sum, part) => sum + logic.width(part), 0);
  return logic.slice(first.args[0], first.offset, width);
}

/** A concatenation inside another is opened only up to this many parts, or a chain of them would be quadratic. */
const MAX_OPENED_PARTS = 64;

function foldConcat(logic: Logic<Leaf>, { args }: Node<'concat'>): NodeId | undefined {
  if (args.length === 1) return args[0];
  const opened: NodeId[] = [];
  for (const arg of args) {
    const inner = logic.nodes[arg];
    if (inner.op === 'concat' && inner.args.length <= MAX_OPENED_PARTS) opened.push(...inner.args);
    else opened.push(arg);
  }
  const parts: NodeId[] = [];
  for (let start = 0, end = 1; start < opened.length; start = end++) {
    while (end < opened.length && continues(logic, opened[end - 1], opened[end])) end++;
    parts.push(end - start === 1 ? opened[start] : join(logic, opened.slice(start, end)));
  }
  const same = parts.length === args.length && parts.every((part, index) => part === args[index]);
  // The copy has no spare room.
  return same ? undefined : logic.concat(parts.slice());
}

function foldMux(logic: Logic<Leaf>, { args: [condition, yes, no] }: Node<'mux'>): NodeId | undefined {
  const known = logic.value(condition);
  if (known !== undefined || yes === no) return known === 0n ? no : yes;
  const test = logic.operation(condition);
  return test?.op === 'not' ? logic.mux(test.args[0], no, yes) : undefined;
}

/** Leaves each `select` with arms that differ from `otherwise`, and at least one arm that takes `otherwise`. */
function foldSelect(logic: Logic<Leaf>, node: Node<'select'>): NodeId | undefined {
  const { args, arms, table } = node;
  const [selector] = args;
  const known = logic.value(selector);
  if (known !== undefined) return selected(node, known);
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
