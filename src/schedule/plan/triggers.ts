// Turns the root's triggers into state: each remembers its signal's last value, whether it has fired for the
// flops, and how often it has fired for the threads.

import type { NodeId, StorageId, Trigger } from '../../lgraph/graph.js';
import type { Draft } from './draft.js';
import { headerName } from './layout.js';
import type { GuardedWrite } from './plan.js';

export interface WatchedTrigger {
  readonly edge: Trigger['edge'];
  readonly signal: NodeId;
  readonly last: StorageId;
  /** It triggers stores or effects. */
  clocks: boolean;
  /** It is an asynchronous reset wherever it triggers them. */
  reset: boolean;
  /** It is the asynchronous reset of a clocked block that runs as a process. */
  wakesReset?: boolean;
  flag?: StorageId;
  counter?: { readonly event: number; readonly count: StorageId; readonly alarm: StorageId };
}

export class TriggerTable {
  readonly triggers: WatchedTrigger[] = [];
  readonly fired: StorageId;
  private readonly alert: StorageId;
  private readonly known = new Map<string, WatchedTrigger>();
  private events = 0;

  /** `clocking` has every trigger of stores, effects and stages. */
  constructor(
    private readonly draft: Draft,
    clocking: readonly Trigger[],
  ) {
    this.fired = draft.addRegister(headerName('fired'), 1);
    this.alert = draft.addRegister(headerName('alert'), 1);
    for (const trigger of clocking) {
      if (draft.logic.value(trigger.signal) !== undefined) continue;
      const watched = this.watch(trigger);
      watched.clocks = true;
      watched.reset &&= trigger.reset === true;
    }
    if (this.triggers.length === 1) return;
    this.triggers.forEach(
      (trigger, index) => (trigger.flag = draft.addRegister(`$trigger${index} fired`, 1)),
    );
  }

  /** During an update: whether this trigger is among those that fired. With only one, it must be. */
  hasFired(trigger: Trigger): NodeId {
    const { draft } = this;
    if (draft.logic.value(trigger.signal) !== undefined) return draft.zero;
    const { flag } = this.watch(trigger);
    return flag === undefined ? draft.one : draft.read(flag);
  }

  /** The number of the event that counts this trigger for waiting threads. */
  eventOf(trigger: Trigger): number {
    const watched = this.watch(trigger);
    watched.wakesReset ||= trigger.reset;
    watched.counter ??= {
      count: this.draft.addRegister(`$event${this.events} count`, 32),
      alarm: this.draft.addRegister(`$event${this.events} alarm`, 32),
      event: this.events++,
    };
    return watched.counter.event;
  }

  /** One bit: whether the signal has just had the trigger's edge. */
  edgeOf({ edge, signal, last }: WatchedTrigger): NodeId {
    const { logic } = this.draft;
    const before = this.draft.read(last);
    if (edge === 'change') return logic.not(logic.binary('eq', signal, before));
    return edge === 'rise' ? logic.binary('ult', before, signal) : logic.binary('ult', signal, before);
  }

  /** The writes that record a trigger's new value, and its firing if `edge` is 1. */
  record(trigger: WatchedTrigger, edge = this.edgeOf(trigger)): GuardedWrite[] {
    const { draft } = this;
    const { logic, one } = draft;
    const writes = [draft.write(trigger.last, trigger.signal)];
    if (trigger.clocks) writes.push(draft.write(this.fired, one, edge));
    if (trigger.flag !== undefined) writes.push(draft.write(trigger.flag, one, edge));
    if (trigger.counter) {
      const count = logic.binary('add', draft.read(trigger.counter.count), logic.constant(32, 1));
      const due = logic.binary('and', edge, logic.binary('eq', count, draft.read(trigger.counter.alarm)));
      writes.push(draft.write(trigger.counter.count, count, edge), draft.write(this.alert, one, due));
    }
    return writes;
  }

  /** The writes with which an update ends. */
  forget(): GuardedWrite[] {
    const flags = [this.fired, ...this.triggers.flatMap(({ flag }) => flag ?? [])];
    return flags.map((flag) => this.draft.write(flag, this.draft.zero));
  }

  private watch({ edge, signal }: Trigger): WatchedTrigger {
    const key = `${edge} ${signal}`;
    let watched = this.known.get(key);
    if (!watched) {
      const last = this.draft.addRegister(
        `$trigger${this.triggers.length} last`,
        this.draft.logic.width(signal),
      );
      watched = { edge, signal, last, clocks: false, reset: edge !== 'change' };
      this.known.set(key, watched);
      this.triggers.push(watched);
    }
    return watched;
  }
}
