// Chooses the size of a stage's words. Words of 64 bits save work on wide arithmetic, but cost shifts where a wide
// value is a row of 32-bit lanes.

import type { Graph } from '../../lgraph/graph.js';

/** The operations saved for each 64 bits of an operand. */
const SAVINGS: Readonly<Record<string, number>> = {
  ...{ add: 3, sub: 3, mul: 20, udiv: 100, sdiv: 100, urem: 100, srem: 100 },
  ...{ shl: 8, lshr: 8, ashr: 8, eq: 2, ult: 4, slt: 4, sext: 1 },
  ...{ mux: 1, select: 1, and: 1, or: 1, xor: 1, not: 1, parity: 1 },
};

export function prefersWideWords({ nodes }: Graph): boolean {
  let gain = 0;
  for (const node of nodes) {
    const widest = Math.max(node.width, node.args.length > 0 ? nodes[node.args[0]].width : 0);
    if (widest <= 32) continue;
    gain += (SAVINGS[node.op] ?? 0) * Math.ceil(widest / 64);
    if (node.op === 'slice' && node.offset % 32 === 0)
      gain -= node.offset % 64 === 0 ? 0 : Math.ceil(node.width / 32);
    if (node.op !== 'concat') continue;
    let offset = 0;
    for (const part of node.args) {
      if (offset % 64 === 32 && nodes[part].op !== 'const') gain -= 1 + Math.ceil(nodes[part].width / 32);
      offset += nodes[part].width;
    }
  }
  return gain >= 0;
}
