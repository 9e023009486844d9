// Copies a node. A spread would be slower, and would give nodes of one kind many hidden classes.

import type { Location } from '../support/source.js';
import type { NodeId } from './graph.js';
import type { Leaf } from './node-table.js';
import { isOperation, type Operation } from './ops.js';

const NO_ARGS: readonly NodeId[] = [];

function copyOperation(
  node: Operation<NodeId>,
  args: readonly NodeId[],
  width: number,
  loc: Location | undefined,
): Operation<NodeId> & { readonly loc?: Location } {
  switch (node.op) {
    case 'const':
      return { op: node.op, width, args: NO_ARGS, loc, value: node.value };
    case 'slice':
      return { op: node.op, width, args, loc, offset: node.offset };
    case 'select':
      return { op: node.op, width, args, loc, table: node.table, arms: node.arms };
    case 'real':
      return { op: node.op, width, args, loc, fn: node.fn };
    default:
      return { op: node.op, width, args, loc };
  }
}

export function copyNode<Node extends Leaf>(
  node: Node,
  args: readonly NodeId[],
  loc: Location | undefined,
  width = node.width,
): Node & { readonly loc?: Location } {
  if (isOperation<NodeId, Leaf>(node)) return copyOperation(node, args, width, loc) as Leaf as Node;
  return Object.assign({ op: node.op, width, args, loc }, node, { width, args, loc });
}
