// Plans a whole design. The root stage owns all that has to do with events: triggers, threads, loops, the clock.

import type { Model } from '../../../runtime/model.js';
import type { Graph, Order, StorageId } from '../../lgraph/graph.js';
import { compareOrders } from '../../lgraph/order.js';
import { graphsOf } from '../../lgraph/traverse.js';
import { ALL_OPTIMIZATIONS } from '../../support/optimizations.js';
import { formatLocation } from '../../support/source.js';
import { Catalogue, type StageFacts } from './catalogue.js';
import { planCycle } from './cycle.js';
import type { Draft } from './draft.js';
import { findFreeClock } from './free-clock.js';
import { headerName } from './layout.js';
import type { Plan, StagePlan, Transfer } from './plan.js';
import { indexOf, readsOf, sectionsOf } from './sections.js';
import { hasWork, planStage, StageDraft, type PlannedStage } from './stage.js';
import { TriggerTable } from './triggers.js';

function planIteration(draft: Draft): Transfer {
  const { logic } = draft;
  const cuts = draft.follow('loop');
  const unsettled = draft.addRegister(headerName('unsettled'), 1);
  const changes = cuts.map(({ storage, value }) => logic.not(logic.binary('eq', value, draft.read(storage))));
  return { calls: [], writes: [...cuts, draft.write(unsettled, draft.any(changes))] };
}

/** Once every trigger is in the table. Those that threads wait for come in the order of their events. */
function planSections(
  stage: StageDraft,
  table: TriggerTable,
): Pick<Plan, 'detects' | 'samples'> &
  Pick<Model, 'firstEvents'> &
  Pick<StageFacts, 'reachOf' | 'samplesAmong'> {
  const { draft } = stage;
  const ordered = table.triggers.toSorted((a, b) => (a.counter?.event ?? -1) - (b.counter?.event ?? -1));
  const triggers = sectionsOf(draft, ordered, ({ signal }) => signal);
  const samples = sectionsOf(draft, draft.follow('sample'), ({ value }) => value);
  const loops = draft.follow('loop').map(({ value }) => value);
  const followed = new Set(readsOf(draft, draft.cone([...stage.latchRoots(), ...loops])));
  const triggersOn = indexOf(triggers.map(({ reads }) => reads));
  let events = 0;
  return {
    detects: triggers.map(({ items }) => ({
      calls: [],
      writes: items.flatMap((trigger) => table.record(trigger)),
    })),
    samples: samples.map(({ items }) => ({ calls: [], writes: items })),
    firstEvents: [
      0,
      ...triggers.map(({ items }) => (events += items.filter(({ counter }) => counter).length)),
    ],
    reachOf(written) {
      const sections = triggersOn(written);
      return sections.length === triggers.length || written.some((id) => followed.has(id)) ? 'all' : sections;
    },
    samplesAmong: indexOf(samples.map(({ items }) => items.map(({ storage }) => storage))),
  };
}

function processesOf(root: StagePlan): Model['processes'] {
  const found: { program: number; base: number; order: Order }[] = [];
  const stack = [{ stage: root, base: 0, order: [] as Order }];
  for (let place = stack.pop(); place; place = stack.pop()) {
    const { stage, base, order } = place;
    stage.programs.forEach(({ number }, index) => {
      found.push({ program: number, base, order: [...order, ...stage.graph.processes[index].order] });
    });
    stage.children.forEach((child, index) => {
      stack.push({
        stage: child.stage,
        base: base + child.offset,
        order: [...order, ...stage.graph.instances[index].order],
      });
    });
  }
  return found
    .sort((a, b) => compareOrders(a.order, b.order))
    .map(({ program, base }) => ({ program, base }));
}

function describeEvents(
  root: StagePlan,
  table: TriggerTable,
): Pick<Model, 'events' | 'firedFlags' | 'resets' | 'loops'> {
  const at = (storage: StorageId): number => root.cells[storage].offset;
  const counters = table.triggers.flatMap(({ counter }) => counter ?? []).sort((a, b) => a.event - b.event);
  return {
    events: counters.map(({ count, alarm }) => ({ count: at(count), alarm: at(alarm) })),
    firedFlags: table.triggers.flatMap(({ flag }) => (flag === undefined ? [] : [at(flag)])),
    resets: table.triggers
      .filter(({ clocks, reset, wakesReset }) => (clocks ? reset : wakesReset))
      .map(({ last, edge }) => ({ last: at(last), asserted: edge === 'rise' ? 1 : 0 })),
    loops: root.graph.storage.flatMap(({ kind, cycle = [], loc }, id) =>
      kind === 'loop' ? [{ cell: root.cells[id], cycle, where: formatLocation(loc) }] : [],
    ),
  };
}

/** `top` is what `passes/pipeline.ts` gives to run. `drivenClock` names the input that a process of ours drives. */
export function planDesign(
  top: Graph,
  drivenClock: string | undefined,
  optimizations = ALL_OPTIMIZATIONS,
): Plan {
  const catalogue = new Catalogue(top.processes.length);
  const planned = new Map<Graph, PlannedStage>();
  const draftOf = (graph: Graph): StageDraft =>
    new StageDraft(
      graph,
      graph.instances.flatMap((instance) => planned.get(instance.graph) ?? []),
    );
  for (const graph of graphsOf(top).slice(0, -1)) planned.set(graph, planStage(draftOf(graph), catalogue));

  const stage = draftOf(top);
  const { draft } = stage;
  const table = new TriggerTable(draft, stage.clocking());
  const facts: StageFacts = {
    draft,
    cells: () => root.cells,
    eventOf: (trigger) => table.eventOf(trigger),
    reachOf: (written) => sections.reachOf(written),
    samplesAmong: (read) => sections.samplesAmong(read),
  };
  const { calls, writes } = stage.update(
    (trigger) => table.hasFired(trigger),
    ({ call }) => catalogue.addSite(facts, call),
  );
  const programs = catalogue.addPrograms(facts, true);
  const clock = findFreeClock(top, drivenClock);
  const hasLoops = top.storage.some(({ kind }) => kind === 'loop');
  const iterate = planIteration(draft);
  const sections = planSections(stage, table);
  const entries = {
    iterate,
    detects: sections.detects,
    samples: sections.samples,
    cycle: clock && !hasLoops ? planCycle(stage, table, clock) : undefined,
  };
  const update = { calls, writes: [...writes, ...table.forget()] };
  const root: StagePlan = { update, latch: stage.latch(), programs, ...stage.layOut(true) };

  const model: Model = {
    top: top.name,
    layout: root.layout,
    ...catalogue.describe(),
    processes: processesOf(root),
    ...describeEvents(root, table),
    firstEvents: sections.firstEvents,
    hasLatches: hasWork(root.latch),
    clock: clock && {
      ...clock,
      offset: root.cells[clock.storage].offset,
      heldOffset: clock.held === undefined ? undefined : root.cells[clock.held].offset,
    },
  };
  const stages = [...[...planned.values()].map(({ plan }) => plan), root];
  return { model, root, stages, ...entries, operandLimbs: catalogue.operandLimbs, optimizations };
}
