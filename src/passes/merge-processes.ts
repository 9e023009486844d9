// Joins the clocked blocks that could not become flops, such as those written with `q <= #1 d`, into one process for
// each set of triggers. Waking a thread costs far more than such a block does.

import type { Graph, Instruction, Process } from '../lgraph/graph.js';
import { compareOrders } from '../lgraph/order.js';
import { addTo } from '../support/lists.js';

/** Its triggers, if it only waits, makes non-blocking writes and starts over: then no block can tell it from the next. */
function keyOf({ start, code }: Process): string | undefined {
  const [first, last] = [code[0], code[code.length - 1]];
  if (start !== 'always' || first?.kind !== 'wait' || first.count !== undefined) return undefined;
  if (last.kind !== 'jump' || last.to !== 0 || last.unless !== undefined) return undefined;
  const isPlain = (step: Instruction): boolean =>
    step.kind === 'defer' || (step.kind === 'jump' && step.to < code.length);
  return code.slice(1).every(isPlain) ? JSON.stringify(first.triggers) : undefined;
}

function join(members: readonly Process[]): Process {
  const code: Instruction[] = [members[0].code[0]];
  for (const member of members) {
    const shift = code.length - 1;
    const end = member.code.length - 1;
    for (const step of member.code.slice(1, -1)) {
      code.push(step.kind === 'jump' ? { ...step, to: shift + (step.to === 0 ? end : step.to) } : step);
    }
  }
  return { ...members[0], code: [...code, { kind: 'jump', to: 0 }] };
}

export function mergeProcesses(graph: Graph): Graph {
  const steps = graph.processes.flatMap(({ code }) => code);
  const disabled = new Set(
    steps.flatMap((step) => (step.kind === 'disable' ? step.ranges.map(({ process }) => process) : [])),
  );
  const groups = new Map<string, number[]>();
  graph.processes.forEach((process, index) => {
    const key = disabled.has(index) ? undefined : keyOf(process);
    if (key !== undefined) addTo(groups, key, index);
  });
  if (groups.size === 0) return graph;

  // The others keep their numbers and wait for ever, so a thread is where another build of the design expects it.
  const never: Instruction = { kind: 'wait', triggers: [{ edge: 'rise', signal: graph.nodes.length }] };
  const processes = [...graph.processes];
  for (const group of groups.values()) {
    group.sort((a, b) => compareOrders(processes[a].order, processes[b].order));
    processes[group[0]] = join(group.map((index) => processes[index]));
    for (const index of group.slice(1)) processes[index] = { ...processes[index], code: [never] };
  }
  return { ...graph, nodes: [...graph.nodes, { op: 'const', width: 1, args: [], value: 0n }], processes };
}
