// Writes to registers and memories, as assignments to the bits that change.

import type { NodeId, Write } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { Branches, guarded, type Assign } from './branches.js';
import { spell } from './identifiers.js';
import type { LegalGraph } from './legalize.js';
import { selectOf, type Nets } from './nets.js';
import { line, type Body, type Piece } from './statements.js';

/** Bits that one enable covers. */
interface Lane {
  readonly offset: number;
  width: number;
  readonly enable: NodeId;
}

/** Constants and repeated bits are seen through, which finds byte enables. */
function lanesOf(logic: Logic, mask: NodeId): Lane[] {
  const lanes: Lane[] = [];
  for (let offset = 0; offset < logic.width(mask); offset++) {
    const enable = logic.slice(mask, offset, 1);
    const last = lanes.at(-1);
    if (last?.enable === enable) last.width++;
    else lanes.push({ offset, width: 1, enable });
  }
  return lanes;
}

export class Writes {
  readonly isNamed = (id: NodeId): boolean => this.nets.sources.has(id) || this.nets.results.has(id);
  /** How many stores and non-blocking writes each storage has. */
  private readonly writers: number[];

  constructor(
    private readonly legal: LegalGraph,
    private readonly nets: Nets,
  ) {
    const { storage, stores, processes } = legal.graph;
    this.writers = storage.map(() => 0);
    for (const store of stores) this.writers[store.storage]++;
    // A process may come by the same write twice in a time step.
    for (const { code } of processes)
      for (const step of code) if (step.kind === 'defer') this.writers[step.storage] += 2;
  }

  /** A flop or a write port. Holding its value takes no statement, unless that would undo another write. */
  store(write: Write): Body {
    const isSole = this.writers[write.storage] === 1;
    const { address, mask, value } = write;
    if (address !== undefined || mask !== undefined) return this.write(write, [' <= '], isSole);
    const { logic, uses } = this.legal;
    const assign = this.assigner(write.storage, [], [' <= ']);
    const held = isSole ? this.word(write.storage, []) : undefined;
    if (value === held) return [];
    if (this.isNamed(value) || (uses[value] > 1 && logic.nodes[value].op !== 'mux'))
      return [assign(value, 0)];
    return new Branches(this.legal, this.isNamed, assign, true).of(value, held);
  }

  /** A latch, which is open where its driver does not give back what it holds. */
  latch(storage: number, driver: NodeId): Body {
    const assign = this.assigner(storage, [], [' = ']);
    return new Branches(this.legal, this.isNamed, assign).of(driver, this.word(storage, []));
  }

  /** With `mayReread`, no other write is pending, so bits outside the mask may be written with what they hold. */
  write({ storage, address, value, mask }: Write, operator: readonly Piece[], mayReread: boolean): Body {
    const { logic } = this.legal;
    const { indexes, exists } =
      address === undefined
        ? { indexes: [], exists: logic.constant(1, 1) }
        : this.legal.locate(storage, address);
    const assign = this.assigner(storage, indexes, operator);
    const under = (condition: NodeId, body: Body): Body => guarded(logic, this.isNamed, condition, body);
    if (mask === undefined) return under(exists, [assign(value, 0)]);
    const lanes = lanesOf(logic, mask);
    if (mayReread && lanes.length === logic.width(mask) && logic.value(mask) === undefined) {
      const kept = logic.binary('and', this.word(storage, indexes), logic.not(mask));
      return under(exists, [assign(logic.binary('or', kept, logic.binary('and', value, mask)), 0)]);
    }
    const parts = lanes.flatMap(({ offset, width, enable }) =>
      under(enable, [assign(logic.slice(value, offset, width), offset)]),
    );
    return under(exists, parts);
  }

  private word(storage: number, args: NodeId[]): NodeId {
    const net = this.nets.storage[storage];
    const id = this.legal.logic.add({ op: 'read', width: net.width, args, storage });
    if (args.length === 0) this.nets.sources.set(id, net);
    return id;
  }

  private assigner(storage: number, indexes: readonly NodeId[], operator: readonly Piece[]): Assign {
    const net = this.nets.storage[storage];
    const as = indexes.length > 0 && this.legal.hasIntegerIndexes(storage) ? 'signed' : 'unsigned';
    const target = [spell(net.name), ...indexes.flatMap((node): Piece[] => ['[', { node, as }, ']'])];
    return (node, offset) =>
      line(...target, selectOf(net, offset, this.legal.logic.width(node)), ...operator, { node });
  }
}
