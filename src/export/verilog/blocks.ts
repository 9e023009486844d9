// The `always` blocks of a module's latches, flops and prints.

import type { NodeId, Trigger } from '../../lgraph/graph.js';
import { compareOrders } from '../../lgraph/order.js';
import { forward } from '../../lgraph/traverse.js';
import { guarded } from './branches.js';
import { ALWAYS_COMB } from './combinational.js';
import { merge, type Item } from './merge.js';
import { splitByResets } from './resets.js';
import { operandsOf, statementsIn, type Body, type Operand } from './statements.js';
import type { Writers } from './writers.js';

export interface Block {
  readonly head: string;
  readonly body: Body;
  /** Hidden from synthesis. */
  readonly simulated: boolean;
  /** It reads the time, or wakes before nets have settled, so it computes its own operands. */
  readonly computes: boolean;
}

interface Triggered {
  readonly triggers: readonly Trigger[];
  readonly enable: NodeId;
  readonly subject: number;
  readonly body: Body;
}

function latches({ legal, writes }: Writers): Block[] {
  return legal.graph.storage.flatMap(({ kind, driver }, subject) => {
    if (driver === undefined || kind === 'sample') return [];
    const body = merge(writes.latch(subject, driver).map((statement) => ({ subject, statement })));
    return body.length > 0 ? [{ head: ALWAYS_COMB, body, simulated: false, computes: false }] : [];
  });
}

function flops({ legal, writes }: Writers): Triggered[] {
  return legal.graph.stores
    .flatMap((store) => splitByResets(legal.logic, store))
    .map((store) => ({ ...store, subject: store.storage, body: writes.store(store) }));
}

function effects({ legal, calls }: Writers): Triggered[] {
  return legal.graph.effects
    .toSorted((a, b) => compareOrders(a.order, b.order))
    .map((effect) => ({ ...effect, subject: 0, body: calls.lines(effect.call) }));
}

/** One block for each set of triggers. `timed` has the nodes that depend on the time. */
function triggered(
  { legal, writes, events }: Writers,
  parts: readonly Triggered[],
  timed: ReadonlySet<NodeId>,
  simulated: boolean,
): Block[] {
  const groups = new Map<string, { triggers: readonly Trigger[]; items: Item[] }>();
  for (const { triggers, enable, subject, body } of parts) {
    if (body.length === 0) continue;
    const key = triggers
      .map(({ edge, signal }) => `${edge} ${signal}`)
      .sort()
      .join();
    const group = groups.get(key) ?? { triggers, items: [] };
    groups.set(key, group);
    for (const statement of guarded(legal.logic, writes.isNamed, enable, body))
      group.items.push({ subject, statement });
  }
  // A node that a writer has added may depend on it too.
  const mayBeTimed = ({ node }: Operand): boolean => timed.has(node) || legal.uses[node] === undefined;
  return [...groups.values()].map(({ triggers, items }) => {
    const edges = triggers.map(({ edge, signal }): Operand => ({
      node: signal,
      as: edge === 'fall' ? 'false' : 'bits',
    }));
    const body = merge(items, triggers.length > 1 ? edges : []);
    const isTimed = timed.size > 0 && statementsIn(body).flatMap(operandsOf).some(mayBeTimed);
    const computes = isTimed || triggers.some(({ edge }) => edge === 'change');
    return { head: `always ${events.control(triggers)}`, body, simulated, computes };
  });
}

export function alwaysBlocks(writers: Writers): Block[] {
  const { graph } = writers.legal;
  const time = graph.nodes.findIndex(({ op }) => op === 'time');
  const timed = new Set(time < 0 ? [] : forward(graph, [time]));
  return [
    ...latches(writers),
    ...triggered(writers, flops(writers), timed, false),
    ...triggered(writers, effects(writers), timed, true),
  ];
}
