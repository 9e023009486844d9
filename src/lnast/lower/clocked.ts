// Lowers a module's clocked blocks to stores.

import type { NodeId, Store, Trigger } from '../../lgraph/graph.js';
import type { Warn } from '../../support/diagnostics.js';
import { listIn } from '../../support/lists.js';
import type { Block, Variable } from '../tree.js';
import { ElementMap } from './element-map.js';
import { Execution, NotDataflow, type GuardedCall } from './execution.js';
import { Expressions } from './expressions.js';
import type { Nets } from './nets.js';
import { overlay, widened, type Patch } from './patches.js';
import { elementName, isArray, type Places } from './places.js';
import { edgesOf, withResets, type Plan } from './plan.js';
import { Spans } from './spans.js';
import type { Usage } from './usage.js';
import { Values, type Slot } from './values.js';

/** Stores to memories in one block. */
const MAX_MEMORY_WRITES = 4096;
/** Wider registers get muxes only on the bits that a branch assigns. */
const MAX_WHOLE_WIDTH = 64;

/** What one block shares with the others. */
interface Registers {
  /** Whether all writes to the variable go into one store, whose value is then kept in `next`. */
  hasOneStore(variable: Variable): boolean;
  readonly next: ElementMap<Slot>;
  /** Takes note of any write. */
  record(patch: Patch): void;
}

type PendingStore = Omit<Store, 'triggers'>;

class ClockedBlock extends Execution {
  readonly blocking = new Map<Variable, PendingStore[]>();
  readonly deferred: PendingStore[] = [];
  /** The block's own view of registers that it assigns but that have several stores. */
  private readonly current = new ElementMap((variable) =>
    this.values.slot(variable.width, this.places.read(variable)),
  );
  private memoryWrites = 0;

  constructor(
    places: Places,
    usage: Usage,
    private readonly registers: Registers,
  ) {
    super(places, usage);
  }

  protected readShared(variable: Variable, index: NodeId | undefined, offset: number, width: number): NodeId {
    if (!this.usage.assigned.has(variable)) return this.places.read(variable, index, offset, width);
    if (index !== undefined) return this.logic.slice(this.forwarded(variable, index), offset, width);
    const slots = this.registers.hasOneStore(variable) ? this.registers.next : this.current;
    return this.values.read(slots.get(variable, 0), offset, offset + width);
  }

  protected writeShared(patch: Patch, deferred: boolean): void {
    const { variable, index } = patch;
    this.registers.record(patch);
    if (this.registers.hasOneStore(variable)) return this.writeSlots(this.registers.next, patch);
    if (index !== undefined && ++this.memoryWrites > MAX_MEMORY_WRITES) throw new NotDataflow();
    const storage = this.places.storageOf(variable);
    const store = { storage, address: index, ...widened(this.logic, patch), enable: this.path.node };
    if (deferred) return void this.deferred.push(store);
    if (index === undefined) this.writeSlots(this.current, patch);
    const stores = listIn(this.blocking, variable);
    const last = stores.at(-1);
    // Of the values that a loop index goes through, only the last needs a store.
    if (last?.enable === store.enable && last.address === index && store.mask === undefined) stores.pop();
    stores.push(store);
  }

  /** A word of a memory, after the block's blocking writes so far. */
  private forwarded(variable: Variable, index: NodeId): NodeId {
    const { logic, places } = this;
    const known = logic.value(index);
    let word = places.read(variable, index);
    for (const store of this.blocking.get(variable) ?? []) {
      const address = store.address as NodeId;
      this.values.work++;
      if (known !== undefined && (logic.value(address) ?? known) !== known) continue;
      const enable = store.enable === this.path.node ? this.values.always : store.enable;
      const hit = logic.binary('and', enable, this.sameWord(variable, address, index));
      word = logic.mux(hit, overlay(logic, word, store), word);
    }
    return word;
  }

  private sameWord(variable: Variable, a: NodeId, b: NodeId): NodeId {
    const { logic, places } = this;
    const width = Math.max(logic.width(a), logic.width(b));
    const same =
      a === b ? this.values.always : logic.binary('eq', logic.resize(a, width), logic.resize(b, width));
    const reach = places.reach(variable, b);
    if (reach === 2 ** logic.width(b)) return same;
    return logic.binary('and', same, logic.binary('ult', b, logic.constant(logic.width(b), reach)));
  }
}

interface Clocking {
  readonly triggers: readonly Trigger[];
  /** Equal for equal sets of triggers. */
  readonly key: string;
  /** The same, without the resets. */
  readonly clock: string;
}

function keyOf(triggers: readonly Trigger[]): string {
  return triggers
    .map(({ edge, signal }) => `${edge} ${signal}`)
    .sort()
    .join();
}

export class ClockedBlocks {
  private readonly clockings = new Map<Block, Clocking>();
  private readonly oneStore = new Map<Variable, Clocking | undefined>();
  private readonly handedOn = new Map<Variable, boolean>();
  private readonly values: Values;
  private readonly next = new ElementMap((variable) => this.startSlot(variable));
  private readonly blocking: Store[] = [];
  private readonly deferred: Store[] = [];
  /** For variables with several stores, the block that last wrote each bit. */
  private readonly owners = new ElementMap(({ width }) => new Spans<Block | undefined>(width, undefined));
  private readonly clashes = new Map<Variable, { element: number; block: Block }>();

  constructor(
    private readonly places: Places,
    private readonly plan: Plan,
    private readonly nets: Nets,
  ) {
    this.values = new Values(places.logic);
    const expressions = new Expressions(places.logic, places);
    for (const block of plan.blocks.clocked) this.clockings.set(block, this.findClocking(block, expressions));
  }

  /** Gives the block's calls, and what triggers them. */
  lower(block: Block): { triggers: readonly Trigger[]; calls: readonly GuardedCall[] } {
    const { triggers } = this.clockingOf(block);
    const usage = this.plan.usageOf(block);
    if ([...usage.assigned].some((variable) => this.isHandedOn(variable))) throw new NotDataflow();
    const execution = new ClockedBlock(this.places, usage, {
      hasOneStore: (variable) => this.soleClocking(variable) !== undefined,
      next: this.next,
      record: (patch) => this.record(patch, block),
    });
    execution.run(block.body.slice(1));
    for (const store of [...execution.blocking.values()].flat()) this.blocking.push({ ...store, triggers });
    for (const store of execution.deferred) this.deferred.push({ ...store, triggers });
    return { triggers, calls: execution.calls };
  }

  /** Once all blocks are lowered. Non-blocking writes come last, so that they win. */
  stores(warn: Warn): Store[] {
    for (const [variable, { element, block }] of this.clashes) {
      if (!this.nets.isObserved(variable) && this.plan.usageOf(block).reads.has(variable)) continue;
      warn(block.loc, `'${elementName(variable, element)}' has several drivers, with different clocks`);
    }
    const flops = [...this.next.variables.keys()].map((variable) => ({
      storage: this.places.storageOf(variable),
      value: this.values.read(this.next.get(variable, 0)),
      triggers: (this.soleClocking(variable) as Clocking).triggers,
      enable: this.values.always,
    }));
    return [...flops, ...this.blocking, ...this.deferred];
  }

  private clockingOf(block: Block): Clocking {
    return this.clockings.get(block) as Clocking;
  }

  private findClocking(block: Block, expressions: Expressions): Clocking {
    this.places.logic.loc = block.loc;
    const triggers = withResets(edgesOf(block), this.plan.usageOf(block)).map((trigger) => ({
      ...trigger,
      signal: expressions.lower(trigger.signal),
    }));
    return { triggers, key: keyOf(triggers), clock: keyOf(triggers.filter(({ reset }) => !reset)) };
  }

  /** The triggers of a register that needs just one store. */
  private soleClocking(variable: Variable): Clocking | undefined {
    if (this.oneStore.has(variable)) return this.oneStore.get(variable);
    const { plan } = this;
    const clocked = this.clockedWriters(variable);
    const first = this.clockingOf(clocked[0]);
    const deferring = plan.writersOf(variable).filter((block) => plan.usageOf(block).deferred.has(variable));
    const assigns = clocked.some((block) => plan.usageOf(block).assigned.has(variable));
    const isSole =
      !isArray(variable) &&
      clocked.every((block) => this.clockingOf(block).key === first.key) &&
      deferring.every((block) => plan.roleOf(block) !== 'process') &&
      !(assigns && (deferring.length > 0 || this.places.wires.has(variable)));
    this.oneStore.set(variable, isSole ? first : undefined);
    return this.oneStore.get(variable);
  }

  /**
   * Whether one block may have to see another's blocking write of the same time step, as with a shared error
   * count. Within one store that comes about by itself, but separate stores all read before any writes.
   */
  private isHandedOn(variable: Variable): boolean {
    let isHandedOn = this.handedOn.get(variable);
    if (isHandedOn === undefined) {
      const usages = this.clockedWriters(variable).map((block) => this.plan.usageOf(block));
      const assigning = usages.filter(({ assigned }) => assigned.has(variable));
      isHandedOn =
        assigning.length > 1 &&
        assigning.some(({ exposed }) => exposed.has(variable)) &&
        !this.soleClocking(variable);
      this.handedOn.set(variable, isHandedOn);
    }
    return isHandedOn;
  }

  private clockedWriters(variable: Variable): Block[] {
    return this.plan.writersOf(variable).filter((block) => this.plan.roleOf(block) === 'clocked');
  }

  private startSlot(variable: Variable): Slot {
    const slot = this.values.slot(variable.width, this.places.readElement(variable, 0));
    slot.mergesWhole = variable.width <= MAX_WHOLE_WIDTH && this.clockedWriters(variable).length === 1;
    return slot;
  }

  private record(patch: Patch, block: Block): void {
    this.nets.claim(patch, block);
    const { logic } = this.places;
    const { variable, index, from, value, mask } = patch;
    const element = index === undefined ? 0n : logic.value(index);
    if (this.soleClocking(variable) || element === undefined || mask !== undefined) return;
    const owners = this.owners.get(variable, Number(element));
    const to = from + logic.width(value);
    const { clock } = this.clockingOf(block);
    if (owners.within(from, to).some(({ content }) => content && this.clockingOf(content).clock !== clock)) {
      this.clashes.set(variable, { element: Number(element), block });
    }
    owners.set(from, to, block);
  }
}
