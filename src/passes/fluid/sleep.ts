// Lets a stage sleep. A cycle in which it moved no token, changed no state and called no task will repeat itself
// until one of its ports changes, so until then one bit turns off its stores and effects. The back ends compute
// only what is used, and so skip its logic.

import type { Effect, Graph, NodeId, StorageId, Store, Trigger } from '../../lgraph/graph.js';
import { isInput } from '../../lgraph/links.js';
import { isRestless } from '../../lgraph/restless.js';
import { backward, graphsOf, joinPath } from '../../lgraph/traverse.js';
import { forceRegisters } from '../force.js';
import { flatten } from '../inline.js';
import { loopsOf, resolveLoops } from '../loops.js';
import { bottomUp } from '../rebuild.js';
import { givenZero } from './assume.js';
import { registerChanges, writeChanges, written } from './changes.js';
import { Extension } from './extension.js';

/** The register that is 1 after a cycle in which the stage did something. Setting it wakes the stage. */
export const ACTIVE = '$active';

/** A stage must be flattened to sleep, so one with more operations than this stays awake and keeps its hierarchy. */
const MAX_NODES = 200_000;

export interface Handshakes {
  /** The number of an input. */
  readonly clock: number;
  readonly plainInputs: readonly number[];
  /** For each fluid port, whether it is empty or stopped. Its data changes only with this, or when a token moves. */
  readonly blocked: readonly NodeId[];
  /** Whether any token moves. */
  readonly moves: NodeId;
  isLinkState(storage: StorageId): boolean;
  /** The scope of the registers that are added, and the other scopes in which `ACTIVE` is a signal. */
  readonly scope: string;
  readonly aliases: readonly string[];
}

function flatSize(top: Graph): number {
  const sizes = new Map<Graph, number>();
  for (const graph of graphsOf(top)) {
    const below = graph.instances.reduce((sum, instance) => sum + (sizes.get(instance.graph) ?? 0), 0);
    sizes.set(graph, graph.nodes.length + below);
  }
  return sizes.get(top) ?? 0;
}

class Sleeper {
  private readonly draft: Extension;
  private readonly awake: NodeId;
  private readonly active: StorageId;
  /** What the ports were when the stage last did nothing, and what they are. */
  private readonly views: { readonly storage: StorageId; readonly now: NodeId }[] = [];
  /** Each is 1 if the stage does something other than move a token. */
  private readonly deeds: NodeId[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly handshakes: Handshakes,
  ) {
    const draft = (this.draft = new Extension(graph, handshakes.clock));
    const { blocked, plainInputs, scope, aliases } = handshakes;
    const remember = (name: string, now: NodeId): NodeId => {
      const { storage, value } = draft.register(`${name}$seen`, draft.logic.width(now));
      this.views.push({ storage, now });
      return draft.differs(now, value);
    };
    const news = plainInputs.map((port) => remember(graph.inputs[port].name, draft.input(port)));
    if (blocked.length > 0) news.push(remember(scope && `${scope}.`, draft.logic.concat(blocked)));
    const active = draft.register(joinPath(scope, ACTIVE), 1, 1n);
    this.active = active.storage;
    for (const name of [scope, ...aliases]) draft.name(joinPath(name, ACTIVE), active.value);
    this.awake = draft.logic.mux(active.value, draft.one, draft.any(news));
  }

  finish(): Graph {
    const { draft, graph, awake } = this;
    const { logic } = draft;
    const { moves } = this.handshakes;
    const stores = this.guardStores();
    const effects = graph.effects.map((effect) => this.guardEffect(effect));

    draft.stores = [];
    const deeds = loopsOf(graph).length > 0 ? this.deeds : givenZero(logic, this.deeds, moves);
    draft.store(this.active, logic.mux(moves, draft.one, draft.any(deeds)), awake);
    for (const { storage, now } of this.views)
      draft.store(storage, logic.mux(moves, draft.read(storage), now), awake);
    draft.stores = draft.stores.concat(stores);
    // State that changes between two rises of the clock, as by an asynchronous reset, wakes the stage.
    const others = graph.stores
      .flatMap((store) => store.triggers)
      .filter((trigger) => !this.isClock(trigger));
    const distinct = new Map(others.map((trigger) => [`${trigger.edge} ${trigger.signal}`, trigger]));
    if (distinct.size > 0)
      draft.stores.push({
        storage: this.active,
        value: draft.one,
        enable: draft.one,
        triggers: [...distinct.values()],
      });
    return { ...draft.graph(), effects };
  }

  private isClock({ edge, signal }: Trigger): boolean {
    return edge === 'rise' && isInput(this.graph, signal, this.handshakes.clock);
  }

  private isSynchronous({ triggers }: Store | Effect): boolean {
    return triggers.length > 0 && triggers.every((trigger) => this.isClock(trigger));
  }

  private guard<Action extends Store | Effect>(action: Action): Action {
    return this.isSynchronous(action)
      ? { ...action, enable: this.draft.and(this.awake, action.enable) }
      : action;
  }

  private guardEffect(effect: Effect): Effect {
    // One on the clock's fall, or on a gated clock, also goes on for as long as it is enabled.
    const { graph } = this;
    const signals = effect.triggers.map(({ signal }) => signal);
    const isPeriodic = backward(graph, signals).some((id) => isInput(graph, id, this.handshakes.clock));
    if (isPeriodic) this.deeds.push(effect.enable);
    return this.guard(effect);
  }

  /** A register's stores become one whose enable is just the awake bit, so that all share one branch on it. */
  private guardStores(): Store[] {
    const { draft, graph } = this;
    const apart = new Set(
      graph.stores
        .filter((store) => store.address !== undefined || !this.isSynchronous(store))
        .map(({ storage }) => storage),
    );
    const next = new Map<StorageId, NodeId>();
    const stores: Store[] = [];
    for (const store of graph.stores) {
      if (apart.has(store.storage)) {
        if (store.triggers.some((trigger) => this.isClock(trigger)))
          this.deeds.push(draft.logic.mux(store.enable, writeChanges(draft, store), draft.zero));
        stores.push(this.guard(store));
      } else {
        const earlier = next.get(store.storage) ?? draft.read(store.storage);
        next.set(store.storage, draft.logic.mux(store.enable, written(draft, store, earlier), earlier));
      }
    }
    for (const [storage, value] of next) {
      if (!this.handshakes.isLinkState(storage)) this.deeds.push(registerChanges(draft, storage, value));
      stores.push({ storage, value, enable: this.awake, triggers: draft.triggers });
    }
    return stores;
  }
}

export function isSmallEnoughToFlatten(stage: Graph): boolean {
  return stage.instances.length === 0 || flatSize(stage) <= MAX_NODES;
}

/** A stage that cannot be known to rest is left as it is, without an `ACTIVE` register. */
export function letSleep(stage: Graph, handshakes: Handshakes): Graph {
  if (!isSmallEnoughToFlatten(stage)) return stage;
  const flat = flatten(stage);
  // A true combinational loop may hold state that no store tells of.
  const hasLoop = resolveLoops(flat).storage.some(({ kind }) => kind === 'loop');
  return hasLoop || isRestless(flat) ? stage : new Sleeper(flat, handshakes).finish();
}

/** A stage tells what it changes from its own logic, so it must stay awake while a net of that is overridden. */
export function stayAwakeWhileForced(top: Graph): Graph {
  return bottomUp(top, (graph) => {
    const nodes = [...graph.nodes];
    const forced = graph.storage.flatMap(({ name }, storage) =>
      name.endsWith(forceRegisters('').enable)
        ? [nodes.push({ op: 'read', width: 1, args: [], storage }) - 1]
        : [],
    );
    const wakes = graph.stores
      .filter(({ storage }) => `.${graph.storage[storage].name}`.endsWith(`.${ACTIVE}`))
      .flatMap((store) => forced.map((enable) => ({ ...store, value: enable, enable })));
    return { ...graph, nodes, stores: [...graph.stores, ...wakes] };
  });
}
