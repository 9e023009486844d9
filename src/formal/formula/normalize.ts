// Brings terms to a common form, so that more of what is equal is also identical.
//
// The optimizer's rewrites are left out on purpose: a checker that shared them could not find a fault in them.

import { fold } from '../../lgraph/fold.js';
import type { NodeId } from '../../lgraph/graph.js';
import type { Leaf, Logic, Rewrite } from '../../lgraph/logic.js';
import type { Operation } from '../../lgraph/ops.js';
import { bitLength, ones } from '../../support/bits.js';

type Node = Operation<NodeId>;
type Nodes = Logic<Leaf>;

const COMMUTATIVE: ReadonlySet<string> = new Set(['and', 'or', 'xor', 'add', 'mul', 'eq']);
/** Rewrites lead to rewrites, as down a chain of products. Past this depth they only fold. */
const MAX_DEPTH = 100;

function negates(logic: Nodes, a: NodeId, b: NodeId): boolean {
  const isNot = (x: NodeId, y: NodeId): boolean =>
    logic.nodes[x].op === 'not' && logic.nodes[x].args[0] === y;
  return isNot(a, b) || isNot(b, a);
}

/** How many of the low bits can be 1. */
function significantBits(logic: Nodes, id: NodeId): number {
  const node = logic.operation(id);
  if (node?.op === 'const') return bitLength(node.value);
  const top = node?.op === 'concat' ? node.args[node.args.length - 1] : undefined;
  const value = top === undefined ? undefined : logic.value(top);
  if (top === undefined || value === undefined) return logic.width(id);
  return logic.width(id) - logic.width(top) + bitLength(value);
}

/** Solvers are at their worst on two multipliers or dividers that differ in nothing but their widths. */
function narrowed(logic: Nodes, node: Node): NodeId | undefined {
  const [a, b] = node.args.map((arg) => significantBits(logic, arg));
  const width = Math.max(node.op === 'mul' ? a + b : Math.max(a, b), 1);
  if (width >= node.width) return undefined;
  const args = node.args.map((arg) => logic.slice(arg, 0, width));
  return logic.resize(logic.add({ ...node, width, args }), node.width);
}

function normalizeSlice(logic: Nodes, { args, offset, width }: Node & { op: 'slice' }): NodeId | undefined {
  const whole = logic.operation(args[0]);
  if (whole?.op === 'not') return logic.not(logic.slice(whole.args[0], offset, width));
  if (whole?.op !== 'mul' || offset > 0 || width === 1) return undefined;
  const [a, b] = whole.args.map((arg) => logic.slice(arg, 0, width));
  return logic.binary('mul', a, b);
}

/** What a term comes to where one bit has a known value, as far as its outermost mux shows. */
function given(logic: Nodes, id: NodeId, bit: NodeId, isSet: boolean): NodeId {
  const { op, args } = logic.nodes[id];
  if (op !== 'mux') return id;
  const facts = isSet && logic.nodes[bit].op === 'and' ? [bit, ...logic.nodes[bit].args] : [bit];
  for (const fact of facts) {
    if (fact === args[0]) return args[isSet ? 1 : 2];
    if (negates(logic, fact, args[0])) return args[isSet ? 2 : 1];
  }
  return id;
}

function normalizeMux(logic: Nodes, { width, args: [condition, yes, no] }: Node): NodeId | undefined {
  const [whenSet, whenClear] = [given(logic, yes, condition, true), given(logic, no, condition, false)];
  if (whenSet !== yes || whenClear !== no) return logic.mux(condition, whenSet, whenClear);
  if (width > 1) return undefined;
  if (logic.value(yes) === 1n) return logic.binary('or', condition, no);
  if (logic.value(yes) === 0n) return logic.binary('and', logic.not(condition), no);
  if (logic.value(no) === 1n) return logic.binary('or', logic.not(condition), yes);
  return logic.value(no) === 0n ? logic.binary('and', condition, yes) : undefined;
}

function normalizeCommutative(logic: Nodes, node: Node): NodeId | undefined {
  const { op, width } = node;
  const [a, b] = node.args;
  const right = logic.value(b);
  if (right === undefined && (a > b || logic.value(a) !== undefined))
    return logic.add({ ...node, args: [b, a] });
  switch (op) {
    case 'and':
    case 'or':
      return negates(logic, a, b) ? logic.constant(width, op === 'and' ? 0 : -1) : undefined;
    case 'xor':
      if (a === b) return logic.constant(width, 0);
      if (right === ones(width)) return logic.not(a);
      return right === 0n ? a : undefined;
    case 'eq':
      if (a === b) return logic.constant(1, 1);
      return logic.width(a) === 1 ? logic.not(logic.binary('xor', a, b)) : undefined;
    case 'add':
      return right === 0n ? a : undefined;
    default:
      return right === 0n ? b : narrowed(logic, node);
  }
}

function normalize(logic: Nodes, node: Node): NodeId | undefined {
  const folded = fold(logic, node);
  if (folded !== undefined) return folded;
  if (COMMUTATIVE.has(node.op)) return normalizeCommutative(logic, node);
  switch (node.op) {
    case 'mux':
      return normalizeMux(logic, node);
    case 'slice':
      return normalizeSlice(logic, node);
    case 'udiv':
    case 'urem':
      return narrowed(logic, node);
    default:
      return undefined;
  }
}

/** The rewrite for one list of terms. */
export function normalizer(): Rewrite {
  let depth = 0;
  return (logic, node) => {
    const result = (++depth > MAX_DEPTH ? fold : normalize)(logic, node);
    depth--;
    return result;
  };
}
