// Width narrowing. Verilog widens operands to the widest in sight, so many operations are wider than their
// values (known from the operands) or than their uses (known from the users).

import { copyNode } from '../lgraph/copy-node.js';
import { fold } from '../lgraph/fold.js';
import type { Graph, Node, NodeId } from '../lgraph/graph.js';
import { Logic, type Leaf } from '../lgraph/logic.js';
import type { Operation } from '../lgraph/ops.js';
import { referencesOf, renumber } from '../lgraph/renumber.js';
import { bitLength } from '../support/bits.js';

/** Narrowing arithmetic that already fits a machine word would only add masking. */
const WORD = 32;

/** The width that a node has without the zeros on top of it. */
function significantWidth(logic: Logic<Leaf>, id: NodeId): number {
  const node = logic.operation(id);
  if (node?.op === 'const') return Math.max(1, bitLength(node.value));
  if (node?.op !== 'concat') return logic.width(id);
  const top = node.args[node.args.length - 1];
  const value = logic.value(top);
  return value === undefined ? node.width : node.width - logic.width(top) + bitLength(value);
}

/** Rewrites an operation on zero-extended operands as a narrower one. */
export function narrowExtended(logic: Logic<Leaf>, node: Operation<NodeId>): NodeId | undefined {
  if (node.args.length !== 2) return undefined;
  const [a, b] = node.args;
  const full = logic.width(a);
  const [left, right] = [significantWidth(logic, a), significantWidth(logic, b)];
  const widest = Math.max(left, right);
  const at = (width: number, op: typeof node.op = node.op): NodeId | undefined => {
    if (width >= full) return undefined;
    const args = [logic.slice(a, 0, width), logic.slice(b, 0, width)];
    const narrow = logic.add({ op, width: Math.min(width, node.width), args } as Operation<NodeId>);
    return logic.resize(narrow, node.width);
  };
  switch (node.op) {
    case 'eq':
      return at(widest);
    case 'ult':
      return logic.value(b) !== undefined && right > left ? logic.constant(1, 1) : at(widest);
    case 'slt':
      return at(widest, 'ult');
    case 'udiv':
    case 'sdiv':
      return at(widest, 'udiv');
    case 'urem':
    case 'srem':
      return at(widest, 'urem');
    case 'add':
      return full > WORD ? at(widest + 1) : undefined;
    case 'mul':
      return full > WORD ? at(left + right) : undefined;
    case 'shl':
    case 'lshr':
    case 'ashr':
      return right < logic.width(b) ? logic.binary(node.op, a, logic.slice(b, 0, right)) : undefined;
    default:
      return undefined;
  }
}

/** Whether the low bits of a node depend only on the same low bits of this operand. */
function passesLowBits({ op }: Node, operand: number): boolean {
  if (op === 'mux' || op === 'select') return operand > 0;
  if (op === 'shl' || op === 'pow') return operand === 0;
  return (
    op === 'not' ||
    op === 'and' ||
    op === 'or' ||
    op === 'xor' ||
    op === 'add' ||
    op === 'sub' ||
    op === 'mul'
  );
}

/** How many low bits of each node are used. The graph has no wires. */
function usedWidths(graph: Graph, roots: readonly NodeId[]): number[] {
  const { nodes } = graph;
  const used = nodes.map(() => 0);
  for (const root of roots) used[root] = nodes[root].width;
  for (let id = nodes.length - 1; id >= 0; id--) {
    const node = nodes[id];
    if (used[id] === 0) continue;
    node.args.forEach((arg, index) => {
      let width = passesLowBits(node, index) ? used[id] : nodes[arg].width;
      if (node.op === 'slice') width = node.offset + used[id];
      used[arg] = Math.max(used[arg], width);
    });
  }
  return used;
}

/** Computes no bit above the highest that is used. The graph has no wires. */
export function narrowUnused(graph: Graph): Graph {
  const used = usedWidths(graph, referencesOf(graph).nodes);
  const logic = new Logic(fold);
  const copies = new Array<NodeId>(graph.nodes.length);
  graph.nodes.forEach((node, id) => {
    const width = used[id];
    if (width === 0) return;
    logic.loc = node.loc;
    const args = node.args.map((arg, index) =>
      passesLowBits(node, index) ? logic.resize(copies[arg], width) : copies[arg],
    );
    const narrows = node.op === 'slice' || node.args.some((_, index) => passesLowBits(node, index));
    copies[id] = logic.add(copyNode(node, args, node.loc, narrows ? width : node.width));
  });
  return { ...renumber(graph, { node: (id) => copies[id] }), nodes: logic.nodes };
}
