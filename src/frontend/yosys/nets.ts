// Joins a netlist's one-bit nets into words. Cells come in any order, so what they read is a wire until the end.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import type { Bit } from './netlist.js';

/** One bit of a node. */
interface Tap {
  readonly node: NodeId;
  readonly offset: number;
}

export class Nets {
  private readonly drivers = new Map<Bit, Tap[]>();
  /** Where readers take a bit from, if it is in a named net: a poke of that net then reaches them. */
  private readonly homes = new Map<Bit, Tap>();
  private readonly reads = new Map<string, { readonly wire: NodeId; readonly bits: readonly Bit[] }>();
  private readonly named = new Map<string, NodeId>();

  constructor(private readonly logic: Logic) {}

  /** No bits read as one 0. */
  read(bits: readonly Bit[]): NodeId {
    if (bits.length === 0) return this.logic.constant(1, 0);
    if (bits.every((bit) => typeof bit === 'string')) return this.driven(bits);
    const key = bits.join();
    let read = this.reads.get(key);
    if (!read) this.reads.set(key, (read = { wire: this.wire(bits.length), bits }));
    return read.wire;
  }

  /** Several drivers are ORed: one that lets go gives 0. */
  drive(bits: readonly Bit[], node: NodeId): void {
    bits.forEach((bit, offset) => {
      if (typeof bit === 'string') return;
      const drivers = this.drivers.get(bit);
      if (drivers) drivers.push({ node, offset });
      else this.drivers.set(bit, [{ node, offset }]);
    });
  }

  /** The value that the drivers so far give these bits. */
  driven(bits: readonly Bit[]): NodeId {
    return this.gather(bits, (bit) => this.driverOf(bit));
  }

  /** The node for a named net. Call it once all drivers are known. */
  name(bits: readonly Bit[]): NodeId {
    const key = bits.join();
    const known = this.named.get(key);
    if (known !== undefined) return known;
    let node = this.driven(bits);
    const { op, args } = this.logic.nodes[node];
    if (op !== 'input' && (op !== 'read' || args.length > 0)) {
      node = this.wire(bits.length);
      this.logic.connect(node, this.resolved(bits));
    }
    this.named.set(key, node);
    bits.forEach((bit, offset) => {
      if (typeof bit === 'number' && !this.homes.has(bit)) this.homes.set(bit, { node, offset });
    });
    return node;
  }

  /** Gives each read its value. Call it last. */
  connect(): void {
    for (const [key, { wire, bits }] of this.reads) {
      this.logic.connect(wire, this.named.get(key) ?? this.resolved(bits));
    }
  }

  private wire(width: number): NodeId {
    return this.logic.append({ op: 'wire', width, args: [] });
  }

  private resolved(bits: readonly Bit[]): NodeId {
    return this.gather(bits, (bit) => this.homes.get(bit) ?? this.driverOf(bit));
  }

  private driverOf(bit: Bit): Tap {
    const { logic } = this;
    const drivers = this.drivers.get(bit);
    if (!drivers) return { node: logic.constant(1, Number(bit === '1')), offset: 0 };
    if (drivers.length > 1) {
      const values = drivers.splice(0).map(({ node, offset }) => logic.slice(node, offset, 1));
      drivers.push({ node: values.reduce((a, b) => logic.binary('or', a, b)), offset: 0 });
    }
    return drivers[0];
  }

  private gather(bits: readonly Bit[], tapOf: (bit: Bit) => Tap): NodeId {
    const taps = bits.map(tapOf);
    const parts: NodeId[] = [];
    for (let start = 0, end = 1; start < taps.length; start = end++) {
      const { node, offset } = taps[start];
      while (taps[end]?.node === node && taps[end].offset === offset + end - start) end++;
      parts.push(this.logic.slice(node, offset, end - start));
    }
    return concatenate(this.logic, parts);
  }
}

/** Joins halves, since joining a long list of constants one by one would take quadratic time. */
function concatenate(logic: Logic, parts: readonly NodeId[]): NodeId {
  if (parts.length <= 64) return logic.concat(parts);
  const half = parts.length >> 1;
  return logic.concat([concatenate(logic, parts.slice(0, half)), concatenate(logic, parts.slice(half))]);
}
