// Who uses each word of a job, and what it costs.

import type { NodeId } from '../../lgraph/graph.js';
import type { Action, Job, Word } from '../words/word.js';
import type { Slot, Use } from './scope.js';

function ownCost({ op, args }: Word): number {
  if (op === 'const') return 0;
  if (op === 'call') return 50;
  if (op === 'udiv' || op === 'sdiv' || op === 'urem' || op === 'srem') return 20;
  if (op === 'concat') return 2 * (args.length - 1);
  return op === 'select' ? args.length : 1;
}

function operandsOf(action: Action): (NodeId | undefined)[] {
  return action.kind === 'invoke'
    ? [action.enable, ...action.args]
    : [action.enable, action.address, action.value, action.mask];
}

export class Usage {
  /** How many live nodes and actions name each node. */
  readonly users: Int32Array;
  /** The operations in each node and in all that only it uses. */
  readonly cost: Float64Array;
  private readonly uses: (Use[] | undefined)[];

  constructor({ words: { nodes }, calls, registers, memoryWrites }: Job) {
    this.users = new Int32Array(nodes.length);
    this.cost = new Float64Array(nodes.length);
    this.uses = nodes.map(() => undefined);
    const { users, cost } = this;
    for (const { value } of registers) users[value]++;
    for (const id of [...calls, ...memoryWrites].flatMap(operandsOf)) if (id !== undefined) users[id]++;
    for (let id = nodes.length - 1; id >= 0; id--)
      if (users[id] > 0) for (const arg of nodes[id].args) users[arg]++;
    nodes.forEach((node, id) => {
      cost[id] = node.args.reduce((sum, arg) => sum + (users[arg] === 1 ? cost[arg] : 0), ownCost(node));
    });
  }

  /** Asks for a node's value in a slot. */
  use(node: NodeId, slot: Slot, repeated = false): Use {
    const use: Use = { node, slot, repeated, value: undefined, alias: undefined };
    (this.uses[node] ??= []).push(use);
    return use;
  }

  usesOf(node: NodeId): readonly Use[] {
    return this.uses[node] ?? [];
  }
}
