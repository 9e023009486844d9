// Rewrites a graph until each node means what its Verilog operator means: where Verilog would give X, a mux gives 0.

import { fold } from '../../lgraph/fold.js';
import type { Bounds, Graph, Node, NodeId, StorageId, TaskCall, Timescale } from '../../lgraph/graph.js';
import { Logic } from '../../lgraph/logic.js';
import { lengthOf, lowestIndex } from '../../lgraph/names.js';
import type { Operation } from '../../lgraph/ops.js';
import { realToBits } from '../../lgraph/reals.js';
import { referencesOf, renumber } from '../../lgraph/renumber.js';
import { bitLength } from '../../support/bits.js';
import { tidy } from './tidy.js';

const INTEGER_WIDTH = 32;

export function callsOf({ effects, processes }: Graph): TaskCall[] {
  const steps = processes.flatMap(({ code }) => code.filter((step) => step.kind === 'call'));
  return [...effects, ...steps].map(({ call }) => call);
}

/** A `read` here has an index for each dimension, and a `time` is a real in time units unless those are ticks. */
export class LegalGraph {
  /** Writers add nodes as they need them. */
  readonly logic = new Logic(fold);
  readonly graph: Graph;
  /** How often each node is referred to. */
  readonly uses: number[];
  readonly ticksPerUnit: number;
  /** Memories that a task sees keep their declared shape. */
  private readonly shapes = new Map<StorageId, readonly Bounds[]>();

  constructor(
    private readonly source: Graph,
    readonly timescale: Timescale,
  ) {
    const { logic } = this;
    this.ticksPerUnit = 10 ** (timescale.unit - timescale.precision);
    for (const { name, args } of callsOf(source)) {
      for (const arg of args)
        if (arg.kind === 'memory' && name !== 'memory.load') this.shapes.set(arg.place, arg.dimensions);
    }
    const graph = tidy(source);
    const copies: NodeId[] = [];
    for (const node of graph.nodes) {
      logic.loc = node.loc;
      const copy = (): Node => ({ ...node, args: node.args.map((arg) => copies[arg]) });
      copies.push(node.op === 'wire' ? logic.append(node) : this.legal(copy()));
    }
    graph.nodes.forEach(({ op, args }, id) => op === 'wire' && logic.connect(copies[id], copies[args[0]]));
    this.graph = { ...renumber(graph, { node: (id) => copies[id] }), nodes: logic.nodes };
    this.uses = logic.nodes.map(() => 0);
    for (const { args } of logic.nodes) for (const arg of args) this.uses[arg]++;
    for (const id of referencesOf(this.graph).nodes) this.uses[id]++;
  }

  dimensionsOf(memory: StorageId): readonly Bounds[] {
    return this.shapes.get(memory) ?? [{ left: 0, right: this.source.storage[memory].depth - 1 }];
  }

  /** Whether the indexes of a memory are integers, and not just wide enough for its depth. */
  hasIntegerIndexes(memory: StorageId): boolean {
    const dimensions = this.dimensionsOf(memory);
    return dimensions.length > 1 || lowestIndex(dimensions[0]) !== 0;
  }

  /** The indexes of a word, which mean something only if `exists` is 1. */
  locate(memory: StorageId, address: NodeId): { indexes: NodeId[]; exists: NodeId } {
    const { logic } = this;
    const { depth } = this.source.storage[memory];
    const exists = this.isBelow(address, depth);
    if (!this.hasIntegerIndexes(memory))
      return { indexes: [logic.resize(address, Math.max(bitLength(BigInt(depth - 1)), 1))], exists };
    const word = logic.resize(address, INTEGER_WIDTH);
    const apply = (op: 'udiv' | 'urem' | 'add', a: NodeId, b: number): NodeId =>
      logic.binary(op, a, logic.constant(INTEGER_WIDTH, b));
    let stride = depth;
    const indexes = this.dimensionsOf(memory).map((bounds, at) => {
      stride /= lengthOf(bounds);
      const row = stride === 1 ? word : apply('udiv', word, stride);
      const index = at === 0 ? row : apply('urem', row, lengthOf(bounds));
      return lowestIndex(bounds) === 0 ? index : apply('add', index, lowestIndex(bounds));
    });
    return { indexes, exists };
  }

  /** A real times a number. */
  scaled(real: NodeId, factor: number): NodeId {
    const args = [real, this.logic.constant(64, realToBits(factor))];
    return this.logic.add({ op: 'real', fn: 'mul', width: 64, args });
  }

  private withoutLeadingZeros(id: NodeId): NodeId {
    const { op, args } = this.logic.nodes[id];
    return op === 'concat' && this.logic.value(args[args.length - 1]) === 0n
      ? this.logic.concat(args.slice(0, -1))
      : id;
  }

  private isBelow(value: NodeId, limit: number): NodeId {
    const { logic } = this;
    const bits = this.withoutLeadingZeros(value);
    if (2 ** logic.width(bits) <= limit) return logic.constant(1, 1);
    return logic.binary('ult', bits, logic.constant(logic.width(bits), limit));
  }

  private legal(node: Node): NodeId {
    const { logic } = this;
    switch (node.op) {
      case 'read': {
        if (node.args.length === 0)
          return logic.add({ op: 'read', width: node.width, args: [], storage: node.storage });
        const { indexes, exists } = this.locate(node.storage, node.args[0]);
        return logic.mux(exists, logic.add({ ...node, args: indexes }), logic.constant(node.width, 0));
      }
      case 'time':
        if (this.ticksPerUnit === 1) return logic.add(node);
        return logic.add({
          op: 'real',
          fn: 'round',
          width: 64,
          args: [this.scaled(logic.add(node), this.ticksPerUnit)],
        });
      case 'udiv':
      case 'urem':
      case 'sdiv':
      case 'srem':
        return this.division(node);
      case 'shl':
      case 'lshr':
      case 'ashr':
        return logic.binary(node.op, node.args[0], this.shiftAmount(node));
      default:
        return logic.add(node);
    }
  }

  private division(node: Operation<NodeId>): NodeId {
    const { logic } = this;
    const [dividend, divisor] = node.args;
    const zero = logic.constant(node.width, 0);
    let result = logic.add(node);
    // Verilator gives 0 for the most negative machine word over -1.
    if (node.op === 'sdiv' && (node.width === 32 || node.width === 64))
      result = logic.mux(logic.equals(divisor, -1), logic.binary('sub', zero, dividend), result);
    return logic.mux(logic.equals(divisor, 0), zero, result);
  }

  /** Tools disagree about amounts that are wider than an integer. */
  private shiftAmount({ width, args }: Operation<NodeId>): NodeId {
    const { logic } = this;
    const amount = this.withoutLeadingZeros(args[1]);
    if (logic.width(amount) <= INTEGER_WIDTH) return amount;
    const bits = bitLength(BigInt(width));
    return logic.mux(this.isBelow(amount, width), logic.slice(amount, 0, bits), logic.constant(bits, width));
  }
}
