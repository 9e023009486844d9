// Who uses each word of a job, and what it costs.

import type { NodeId } from '../../lgraph/graph.js';
import { usersIn, type Job, type Word } from '../words/word.js';
import type { Slot, Use } from './scope.js';

export function ownCost({ op, args }: Word): number {
  if (op === 'const') return 0;
  if (op === 'call') return 50;
  if (op === 'udiv' || op === 'sdiv' || op === 'urem' || op === 'srem') return 20;
  if (op === 'concat') return 2 * (args.length - 1);
  return op === 'select' ? args.length : 1;
}

export class Usage {
  /** How many live nodes and actions name each node. */
  readonly users: Int32Array;
  /** The operations in each node and in all that only it uses. */
  readonly cost: Float64Array;
  private readonly uses: (Use[] | undefined)[];

  constructor(job: Job) {
    const { nodes } = job.words;
    this.users = usersIn(job);
    this.cost = new Float64Array(nodes.length);
    this.uses = nodes.map(() => undefined);
    const { users, cost } = this;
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
