// Algebraic rewrites, each of which looks at one node and its operands.
//
// Muxes are left as muxes, even of one bit: the scheduler turns them back into the source's branches.

import { selected } from '../lgraph/evaluate.js';
import { fold } from '../lgraph/fold.js';
import type { NodeId } from '../lgraph/graph.js';
import type { Leaf, Logic } from '../lgraph/logic.js';
import type { BinaryOp, Operation } from '../lgraph/ops.js';
import { bitField, bitLength, ones } from '../support/bits.js';
import { narrowExtended } from './narrow.js';

type Node = Operation<NodeId>;
type Nodes = Logic<Leaf>;

const COMMUTATIVE: ReadonlySet<string> = new Set<BinaryOp>(['and', 'or', 'xor', 'add', 'mul', 'eq']);

/** A concatenation of more parts is compared as a whole. */
const MAX_TESTED_PARTS = 64;

function log2(value: bigint): number | undefined {
  return value > 0n && (value & (value - 1n)) === 0n ? bitLength(value) - 1 : undefined;
}

function shiftByConstant(logic: Nodes, op: 'shl' | 'lshr' | 'ashr', a: NodeId, by: bigint | number): NodeId {
  const width = logic.width(a);
  const amount = Math.min(Number(by), op === 'ashr' ? width - 1 : width);
  if (amount === 0) return a;
  if (amount === width) return logic.constant(width, 0);
  if (op === 'shl') return logic.concat([logic.constant(amount, 0), logic.slice(a, 0, width - amount)]);
  return logic.resize(logic.slice(a, amount, width - amount), width, op === 'ashr');
}

function equalsConstant(logic: Nodes, a: NodeId, value: bigint): NodeId | undefined {
  if (logic.width(a) === 1) return value ? a : logic.not(a);
  const inner = logic.operation(a);
  if (inner?.op === 'not') return logic.equals(inner.args[0], ~value);
  if (inner?.op === 'mux' && inner.args.slice(1).every((arm) => logic.value(arm) !== undefined)) {
    return logic.mux(inner.args[0], logic.equals(inner.args[1], value), logic.equals(inner.args[2], value));
  }
  if (inner?.op !== 'concat' || inner.args.length > MAX_TESTED_PARTS || logic.isDeep) return undefined;
  // Testing the parts one by one saves putting them together, and can stop at the first that differs.
  let offset = 0;
  const tests = inner.args.map((part) => {
    const width = logic.width(part);
    offset += width;
    return logic.equals(part, bitField(value, offset - width, width));
  });
  return tests.reduce((all, test) => logic.binary('and', all, test));
}

function withConstantRight(logic: Nodes, { op, width }: Node, a: NodeId, value: bigint): NodeId | undefined {
  const power = log2(value);
  switch (op) {
    case 'xor':
      if (value === ones(width)) return logic.not(a);
      return value === 0n ? a : undefined;
    case 'add': {
      const inner = logic.operation(a);
      const earlier = inner?.op === 'add' ? logic.value(inner.args[1]) : undefined;
      if (inner && earlier !== undefined) {
        return logic.binary('add', inner.args[0], logic.constant(width, earlier + value));
      }
      return value === 0n ? a : undefined;
    }
    case 'sub':
      return logic.binary('add', a, logic.constant(width, -value));
    case 'mul':
    case 'udiv':
      if (value === 0n) return logic.constant(width, 0);
      return power === undefined
        ? undefined
        : shiftByConstant(logic, op === 'mul' ? 'shl' : 'lshr', a, power);
    case 'urem':
      if (value <= 1n) return logic.constant(width, 0);
      return power === undefined ? undefined : logic.resize(logic.slice(a, 0, power), width);
    case 'shl':
    case 'lshr':
    case 'ashr':
      return shiftByConstant(logic, op, a, value);
    case 'pow':
      if (value === 0n) return logic.constant(width, 1);
      return value > 4n
        ? undefined
        : logic.binary('mul', a, logic.binary('pow', a, logic.constant(3, value - 1n)));
    case 'eq':
      return equalsConstant(logic, a, value);
    case 'ult':
      return value === 0n ? logic.constant(1, 0) : undefined;
    case 'slt':
      return value === 0n ? logic.slice(a, logic.width(a) - 1, 1) : undefined;
    default:
      return undefined;
  }
}

function withConstantLeft(logic: Nodes, node: Node, value: bigint, b: NodeId): NodeId | undefined {
  const { op, width, args } = node;
  if (COMMUTATIVE.has(op)) return logic.add({ ...node, args: [b, args[0]] });
  if (op === 'pow') return value === 2n ? logic.binary('shl', logic.constant(width, 1), b) : undefined;
  if (op === 'ult' && value === ones(logic.width(b))) return logic.constant(1, 0);
  if (value !== 0n || op === 'sub' || op === 'slt') return undefined;
  return op === 'ult' ? logic.not(logic.equals(b, 0)) : args[0];
}

function simplifyBinary(logic: Nodes, node: Node): NodeId | undefined {
  const { op, width } = node;
  const [a, b] = node.args;
  // The term of an AND-OR mux. As a mux, its value is computed only when it is picked.
  const isMask = (id: NodeId): boolean =>
    logic.nodes[id].op === 'sext' && logic.width(logic.nodes[id].args[0]) === 1;
  if (op === 'and' && (isMask(a) || isMask(b))) {
    const [mask, value] = isMask(a) ? [a, b] : [b, a];
    return logic.mux(logic.nodes[mask].args[0], value, logic.constant(width, 0));
  }
  const [left, right] = [logic.value(a), logic.value(b)];
  if (right !== undefined) return withConstantRight(logic, node, a, right);
  if (left !== undefined) return withConstantLeft(logic, node, left, b);
  if (a === b && ['xor', 'sub', 'ult', 'slt', 'eq'].includes(op))
    return logic.constant(width, op === 'eq' ? 1 : 0);
  const inverts = (x: NodeId, y: NodeId): boolean =>
    logic.nodes[x].op === 'not' && logic.nodes[x].args[0] === y;
  if ((op === 'and' || op === 'or') && (inverts(a, b) || inverts(b, a))) {
    return logic.constant(width, op === 'and' ? 0 : -1);
  }
  if ((op === 'and' || op === 'or') && logic.nodes[a].op === 'not' && logic.nodes[b].op === 'not') {
    return logic.not(
      logic.binary(op === 'and' ? 'or' : 'and', logic.nodes[a].args[0], logic.nodes[b].args[0]),
    );
  }
  return undefined;
}

function simplifyMux(logic: Nodes, { width, args: [condition, yes, no] }: Node): NodeId | undefined {
  const given = (arm: NodeId, side: 1 | 2): NodeId => {
    const { op, args } = logic.nodes[arm];
    return op === 'mux' && args[0] === condition ? args[side] : arm;
  };
  if (given(yes, 1) !== yes || given(no, 2) !== no) return logic.mux(condition, given(yes, 1), given(no, 2));
  if (logic.value(yes) === 1n && logic.value(no) === 0n) return logic.resize(condition, width);
  if (logic.value(yes) === 0n && logic.value(no) === 1n) return logic.resize(logic.not(condition), width);
  return undefined;
}

function simplifySelect(logic: Nodes, node: Node & { op: 'select' }): NodeId | undefined {
  const { args, arms, table } = node;
  const only = arms.length === 1 ? table.labels.at(arms[0]) : undefined;
  if (only?.length === 1 && table.labels.length === 1)
    return logic.mux(logic.equals(args[0], only[0]), args[2], args[1]);
  if (logic.width(args[0]) > 1) return undefined;
  return logic.mux(args[0], selected(node, 1n), selected(node, 0n));
}

/** Generated Verilog spells out sign extension bit by bit. */
function mergeRepeats(logic: Nodes, { args }: Node): NodeId | undefined {
  const bitOf = (id: NodeId): NodeId => (logic.nodes[id].op === 'sext' ? logic.nodes[id].args[0] : id);
  const parts: NodeId[] = [];
  for (const part of args) {
    const last = parts.at(-1);
    const repeats = last !== undefined && logic.width(bitOf(part)) === 1 && bitOf(part) === bitOf(last);
    if (repeats)
      parts[parts.length - 1] = logic.resize(bitOf(part), logic.width(last) + logic.width(part), true);
    else parts.push(part);
  }
  return parts.length < args.length ? logic.concat(parts) : undefined;
}

function simplifyAlgebra(logic: Nodes, node: Node): NodeId | undefined {
  switch (node.op) {
    case 'mux':
      return simplifyMux(logic, node);
    case 'select':
      return simplifySelect(logic, node);
    case 'parity':
      return logic.width(node.args[0]) === 1 ? node.args[0] : undefined;
    case 'sext': {
      const inner = logic.operation(node.args[0]);
      return inner?.op === 'sext' ? logic.resize(inner.args[0], node.width, true) : undefined;
    }
    case 'concat':
      return mergeRepeats(logic, node);
    case 'const':
    case 'not':
    case 'slice':
    case 'real':
      return undefined;
    default:
      return simplifyBinary(logic, node);
  }
}

export function simplify(logic: Nodes, node: Node): NodeId | undefined {
  return fold(logic, node) ?? narrowExtended(logic, node) ?? simplifyAlgebra(logic, node);
}
