// Merges logic that was written a bit or a lane at a time, as by a generate loop or a netlist, back into words.

import type { NodeId } from '../../lgraph/graph.js';
import type { Leaf, Logic } from '../../lgraph/logic.js';
import type { Operation } from '../../lgraph/ops.js';

const LANEWISE: ReadonlySet<string> = new Set(['and', 'or', 'xor', 'not', 'mux']);
const MAX_DEPTH = 6;

/** Whether the two side by side take no more operations than one of them. */
function continues(logic: Logic<Leaf>, low: NodeId, high: NodeId, depth: number): boolean {
  const [a, b] = [logic.operation(low), logic.operation(high)];
  if (low === high && logic.width(low) === 1) return true;
  if (!a || !b || a.op !== b.op) return false;
  if (a.op === 'slice' && b.op === 'slice') return a.args[0] === b.args[0] && a.offset + a.width === b.offset;
  if (a.op === 'const') return true;
  if (!LANEWISE.has(a.op) || depth === 0) return false;
  return a.args.every((arg, index) =>
    a.op === 'mux' && index === 0 ? arg === b.args[0] : continues(logic, arg, b.args[index], depth - 1),
  );
}

export function mergeBits(logic: Logic<Leaf>, { op, args }: Operation<NodeId>): NodeId | undefined {
  if (op !== 'concat') return undefined;
  const runs: NodeId[][] = [];
  args.forEach((part, index) => {
    const last = args[index - 1];
    const joins =
      index > 0 &&
      last !== part &&
      LANEWISE.has(logic.nodes[part].op) &&
      continues(logic, last, part, MAX_DEPTH);
    if (joins) runs[runs.length - 1].push(part);
    else runs.push([part]);
  });
  if (runs.length === args.length) return undefined;
  const merged = (run: NodeId[]): NodeId => {
    const first = logic.operation(run[0]);
    if (!first || run.length === 1) return run[0];
    const operands = first.args.map((arg, index) =>
      first.op === 'mux' && index === 0
        ? arg
        : logic.concat(run.map((part) => logic.nodes[part].args[index])),
    );
    return logic.add({ ...first, width: logic.width(operands[operands.length - 1]), args: operands });
  };
  return logic.concat(runs.map(merged));
}
