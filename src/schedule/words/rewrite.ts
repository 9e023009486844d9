// Copies a job word by word, so that a pass can replace some words and have the rest simplified again.

import { copyNode } from '../../lgraph/copy-node.js';
import type { NodeId } from '../../lgraph/graph.js';
import { usersIn, Words, type Action, type Job } from './word.js';

/** Gives what word `id` becomes. `copy` makes it from its operands' copies. */
export type Replace = (id: NodeId, copy: () => NodeId, words: Words, copies: readonly NodeId[]) => NodeId;

export function rewriteJob(job: Job, replace: Replace): { job: Job; copies: readonly NodeId[] } {
  const words = new Words(job.words.size, job.words.mergesBits);
  const users = usersIn(job, true);
  const copies: NodeId[] = [];
  job.words.nodes.forEach((node, id) => {
    if (users[id] === 0) return;
    words.loc = node.loc;
    const copy = (): NodeId =>
      words.add(
        copyNode(
          node,
          node.args.map((arg) => copies[arg]),
          node.loc,
        ),
      );
    copies[id] = replace(id, copy, words, copies);
  });
  words.loc = undefined;

  const optional = (id: NodeId | undefined): NodeId | undefined => (id === undefined ? id : copies[id]);
  const copyAction = (action: Action): Action[] => {
    const enable = copies[action.enable];
    if (words.value(enable) === 0n) return [];
    if (action.kind === 'invoke') return [{ ...action, enable, args: action.args.map((id) => copies[id]) }];
    const { address, value, mask } = action;
    return [{ ...action, enable, address: copies[address], value: copies[value], mask: optional(mask) }];
  };
  const registers = job.registers
    .map(({ site, value, held }) => ({ site, value: copies[value], held: optional(held) }))
    .filter(({ value, held }) => value !== held);
  return {
    job: {
      words,
      guard: job.guard && { ...job.guard, fails: copies[job.guard.fails] },
      calls: job.calls.flatMap(copyAction),
      registers,
      memoryWrites: job.memoryWrites.flatMap(copyAction),
      gates: new Set([...job.gates].flatMap((id) => copies[id] ?? [])),
    },
    copies,
  };
}
