// Plans the two edges of the clock. Each gets only the latches and triggers that depend on the clock, so with
// one clock and one edge a cycle is an update and nothing else.

import type { Node, NodeId } from '../../lgraph/graph.js';
import type { FreeClock } from './free-clock.js';
import { headerName } from './layout.js';
import type { CyclePlan, EdgePlan } from './plan.js';
import type { StageDraft } from './stage.js';
import type { TriggerTable, WatchedTrigger } from './triggers.js';

export function planCycle(stage: StageDraft, table: TriggerTable, clock: FreeClock): CyclePlan {
  const { draft } = stage;
  const { logic, graph } = draft;
  const signals = table.triggers.map(({ signal }) => signal);
  const isClock = (node: Node): boolean => node.op === 'read' && node.storage === clock.storage;
  const followsClock = draft.dependents([...signals, ...stage.latchRoots()], isClock);
  const stored = new Set(graph.stores.map(({ storage }) => storage));
  const followsState = draft.dependents(
    signals,
    (node) => node.op === 'output' || (node.op === 'read' && stored.has(node.storage)),
  );

  const latch = stage.latch();
  const latchCalls = latch.calls.filter(
    (call) => call.kind === 'stage' && stage.latchInputsOf(call.instance).some((id) => followsClock.has(id)),
  );
  const latchWrites = latch.writes.filter(({ value }) => followsClock.has(value));
  const triggers = table.triggers.filter(({ signal }) => followsClock.has(signal));
  const time = draft.addRegister(headerName('time'), 64);

  const planEdge = (direction: 'rise' | 'fall', ticks: number): EdgePlan => {
    const level = direction === 'rise' ? draft.one : draft.zero;
    const later = logic.binary('add', draft.read(time), logic.constant(64, ticks));
    const writes = [...latchWrites, draft.write(time, later), draft.write(clock.storage, level)];
    const edgeOf = (trigger: WatchedTrigger): NodeId => {
      if (!isClock(graph.nodes[trigger.signal])) return table.edgeOf(trigger);
      return trigger.edge === direction || trigger.edge === 'change' ? draft.one : draft.zero;
    };
    const possible = triggers.filter((trigger) => edgeOf(trigger) !== draft.zero);
    const clocking = possible.filter(({ clocks }) => clocks);
    const certain = clocking.some((trigger) => edgeOf(trigger) === draft.one);
    return {
      toggle: { calls: latchCalls, writes },
      detect: { calls: [], writes: triggers.flatMap((trigger) => table.record(trigger, edgeOf(trigger))) },
      fires: certain ? 'always' : clocking.length > 0 ? 'sometimes' : 'never',
      awaited: possible.some(({ counter }) => counter !== undefined),
    };
  };

  const unsteady = table.triggers.filter(({ signal }) => followsState.has(signal));
  return {
    rise: planEdge('rise', clock.lowTicks),
    fall: planEdge('fall', clock.highTicks),
    redetect: { calls: [], writes: unsteady.flatMap((trigger) => table.record(trigger)) },
  };
}
