// Plans what the root and the other stages have in common: the update, and the latches.

import type { Graph, NodeId, Trigger } from '../../lgraph/graph.js';
import { compareOrders } from '../../lgraph/order.js';
import { valuesOf, type Catalogue, type StageFacts } from './catalogue.js';
import { Draft } from './draft.js';
import { layOut } from './layout.js';
import type { GuardedCall, StagePlan, Transfer } from './plan.js';

/** A stage's plan, and what its parents must know of it. */
export interface PlannedStage {
  readonly plan: StagePlan;
  /** Its triggers, whose signals are the numbers of its inputs. */
  readonly triggers: readonly Trigger[];
  /** Whether it has an extra input for each trigger. If not, it is updated only when its one trigger has fired. */
  readonly takesFlags: boolean;
  /** The inputs that its latches depend on; absent if neither it nor a stage below it has a latch. */
  readonly latchInputs: readonly number[] | undefined;
}

/** A stage's graph, with the plans of its instances. */
export class StageDraft {
  readonly draft: Draft;

  constructor(
    graph: Graph,
    readonly children: readonly PlannedStage[],
  ) {
    this.draft = new Draft(graph);
  }

  /** Every trigger of its stores, effects and instances, with repeats. */
  clocking(): Trigger[] {
    const { stores, effects } = this.draft.graph;
    const own = [...stores, ...effects].flatMap(({ triggers }) => triggers);
    return [...own, ...this.children.flatMap((_, instance) => this.triggersOf(instance))];
  }

  /** The nodes that the latches in an instance depend on. */
  latchInputsOf(instance: number): NodeId[] {
    const { inputs } = this.draft.graph.instances[instance];
    return this.children[instance].latchInputs?.map((port) => inputs[port]) ?? [];
  }

  /** The nodes that any latch depends on directly. */
  latchRoots(): NodeId[] {
    const own = this.draft.follow('latch').map(({ value }) => value);
    return [...own, ...this.children.flatMap((_, instance) => this.latchInputsOf(instance))];
  }

  latch(): Transfer {
    const { graph, one } = this.draft;
    const calls = this.children.flatMap(({ latchInputs }, instance): GuardedCall[] =>
      latchInputs
        ? [{ kind: 'stage', instance, entry: 'latch', inputs: graph.instances[instance].inputs, enable: one }]
        : [],
    );
    return { calls, writes: this.draft.follow('latch') };
  }

  update(
    hasFired: (trigger: Trigger) => NodeId,
    siteOf: (effect: Graph['effects'][number]) => number,
  ): Transfer {
    const { draft } = this;
    const guard = ({ triggers, enable }: { triggers: readonly Trigger[]; enable: NodeId }): NodeId =>
      draft.logic.binary('and', draft.any(triggers.map(hasFired)), enable);
    const effects = draft.graph.effects.map((effect) => {
      const call: GuardedCall = {
        kind: 'task',
        site: siteOf(effect),
        operands: valuesOf(effect.call),
        enable: guard(effect),
      };
      return { order: effect.order, call };
    });
    const stages = draft.graph.instances.map(({ inputs, order }, instance) => {
      const { takesFlags, latchInputs } = this.children[instance];
      const flags = this.triggersOf(instance).map(hasFired);
      const enable = latchInputs ? draft.one : draft.any(flags);
      const call: GuardedCall = {
        kind: 'stage',
        instance,
        entry: 'update',
        inputs: takesFlags ? [...inputs, ...flags] : inputs,
        enable,
      };
      return { order, call };
    });
    const calls = [...effects, ...stages]
      .sort((a, b) => compareOrders(a.order, b.order))
      .map(({ call }) => call);
    const stores = draft.graph.stores.map((store) => ({ ...store, enable: guard(store) }));
    return { calls, writes: [...stores, ...draft.follow('latch')] };
  }

  /** Once nothing more is added to the draft. */
  layOut(isRoot: boolean): Pick<StagePlan, 'graph' | 'cells' | 'children' | 'layout'> {
    const { graph } = this.draft;
    const stages = this.children.map(({ plan }) => plan);
    return { graph, ...layOut(graph, stages, isRoot) };
  }

  private triggersOf(instance: number): Trigger[] {
    const { inputs } = this.draft.graph.instances[instance];
    return this.children[instance].triggers.map((trigger) => ({
      ...trigger,
      signal: inputs[trigger.signal],
    }));
  }
}

export function hasWork({ calls, writes }: Transfer): boolean {
  return calls.length + writes.length > 0;
}

/** Plans a stage other than the root. Its triggers are inputs or constants, and its processes never wait. */
export function planStage(stage: StageDraft, catalogue: Catalogue): PlannedStage {
  const { draft } = stage;
  const portOf = (id: NodeId): number[] => {
    const node = draft.graph.nodes[id];
    return node.op === 'input' ? [node.port] : [];
  };
  const keyOf = ({ edge, signal }: Trigger): string => `${edge} ${portOf(signal).join()}`;
  const distinct = new Map<string, Trigger>();
  for (const trigger of stage.clocking()) {
    const key = keyOf(trigger);
    const reset = trigger.reset === true && (distinct.get(key)?.reset ?? true);
    for (const signal of portOf(trigger.signal)) distinct.set(key, { edge: trigger.edge, signal, reset });
  }
  const latch = stage.latch();
  const takesFlags = distinct.size > 1 || hasWork(latch);
  const flags = new Map(
    [...distinct.keys()].map((key) => [key, takesFlags ? draft.addInput(`$${key}`) : draft.one]),
  );

  const facts: StageFacts = {
    draft,
    cells: () => plan.cells,
    eventOf: () => -1,
    reachOf: (written) => (written.length > 0 ? 'all' : []),
    samplesAmong: () => [],
  };
  const update = stage.update(
    (trigger) => flags.get(keyOf(trigger)) ?? draft.zero,
    ({ call }) => catalogue.addSite(facts, call),
  );
  const plan: StagePlan = {
    update,
    latch,
    programs: catalogue.addPrograms(facts, false),
    ...stage.layOut(false),
  };
  const latchInputs = hasWork(latch) ? draft.cone(stage.latchRoots()).flatMap(portOf) : undefined;
  return { plan, triggers: [...distinct.values()], takesFlags, latchInputs };
}
