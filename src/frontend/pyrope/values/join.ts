// Joins bits. A constant stays one however wide it is, and a loop that sets bit after bit nests no deeper.

import { bitsOf, concat, constant, isConstant } from '../../../lnast/build.js';
import type { Expression } from '../../../lnast/tree.js';
import { spend } from './effort.js';

/** Taking a slice recurses through concatenations, so those that are nested deeper than this are opened. */
const MAX_DEPTH = 64;

const depths = new WeakMap<Expression, number>();

function depthOf(node: Expression): number {
  if (node.op !== 'concat') return 0;
  let depth = depths.get(node);
  if (depth === undefined) {
    spend(node.args.length / 8);
    depths.set(node, (depth = 1 + node.args.reduce((most, part) => Math.max(most, depthOf(part)), 0)));
  }
  return depth;
}

function leavesOf(node: Expression, leaves: Expression[] = []): Expression[] {
  if (node.op !== 'concat') leaves.push(node);
  else for (const part of node.args) leavesOf(part, leaves);
  return leaves;
}

/** The least significant part first. */
export function joinBits(parts: readonly Expression[]): Expression {
  const node = concat(parts);
  if (node.op !== 'concat') return node;
  if (isConstant(node)) return constant(node.width, bitsOf(node));
  return depthOf(node) > MAX_DEPTH ? joinBits(leavesOf(node)) : node;
}
