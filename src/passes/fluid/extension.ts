// A graph to which logic and registers are being added. What it had keeps its numbers.

import { fold } from '../../lgraph/fold.js';
import type { Graph, NodeId, Signal, Storage, StorageId, Store, Trigger } from '../../lgraph/graph.js';
import { Logic, type Leaf } from '../../lgraph/logic.js';

export interface Register {
  readonly storage: StorageId;
  readonly value: NodeId;
}

/** The `or` of any number of bits, as a tree of logarithmic depth. */
export function anyOf(logic: Logic<Leaf>, bits: readonly NodeId[]): NodeId {
  if (bits.length < 2) return bits[0] ?? logic.constant(1, 0);
  const half = bits.length >> 1;
  return logic.binary('or', anyOf(logic, bits.slice(0, half)), anyOf(logic, bits.slice(half)));
}

export class Extension {
  readonly logic: Logic;
  readonly storage: Storage[];
  stores: Store[];
  readonly signals: Signal[];
  readonly zero: NodeId;
  readonly one: NodeId;
  readonly triggers: readonly Trigger[];

  /** `clock` is the number of an input. */
  constructor(
    private readonly base: Graph,
    clock: number,
  ) {
    this.logic = Logic.extending(base.nodes, fold);
    this.storage = [...base.storage];
    this.stores = [...base.stores];
    this.signals = [...base.signals];
    this.zero = this.logic.constant(1, 0);
    this.one = this.logic.constant(1, 1);
    this.triggers = [{ edge: 'rise', signal: this.input(clock) }];
  }

  input(port: number): NodeId {
    return this.logic.add({ op: 'input', width: this.base.inputs[port].width, args: [], port });
  }

  register(name: string, width: number, init = 0n): Register {
    const storage = this.storage.push({ name, kind: 'register', width, depth: 1, init }) - 1;
    return { storage, value: this.read(storage) };
  }

  /** Gives a value a name under which it can be peeked, watched and traced. */
  name(name: string, value: NodeId): void {
    this.signals.push({
      name,
      width: this.logic.width(value),
      type: 'unsigned',
      dimensions: [],
      nodes: [value],
    });
  }

  read(storage: StorageId, address?: NodeId): NodeId {
    const args = address === undefined ? [] : [address];
    return this.logic.add({ op: 'read', width: this.storage[storage].width, args, storage });
  }

  /** At each rise of the clock with `enable` 1. */
  store(storage: StorageId, value: NodeId, enable: NodeId): void {
    this.stores.push({ storage, value, enable, triggers: this.triggers });
  }

  and(a: NodeId, b: NodeId): NodeId {
    return this.logic.binary('and', a, b);
  }

  any(bits: readonly NodeId[]): NodeId {
    return anyOf(this.logic, bits);
  }

  differs(a: NodeId, b: NodeId): NodeId {
    return this.logic.not(this.logic.binary('eq', a, b));
  }

  graph(): Graph {
    const { logic, storage, stores, signals } = this;
    return { ...this.base, nodes: logic.nodes, storage, stores, signals };
  }
}
