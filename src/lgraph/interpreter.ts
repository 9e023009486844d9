// The reference interpreter: evaluates the nodes of a flat graph with bigints, by the definitions and nothing else.

import { ones } from '../support/bits.js';
import { evaluate } from './evaluate.js';
import type { Graph, Node, NodeId, StorageId, Write } from './graph.js';

/** The contents of a graph's storage. Words are within its depth. */
export interface Contents {
  read(storage: StorageId, word: number): bigint;
  write(storage: StorageId, word: number, value: bigint): void;
  time(): bigint;
}

/** The graph has no inputs, instances or loops. */
export class Interpreter {
  private readonly values = new Map<NodeId, bigint>();

  constructor(
    private readonly graph: Graph,
    private readonly contents: Contents,
  ) {}

  /** Values are remembered until this is called. */
  forget(): void {
    this.values.clear();
  }

  value(root: NodeId): bigint {
    const { values } = this;
    const stack = values.has(root) ? [] : [root];
    while (stack.length > 0) {
      const id = stack[stack.length - 1];
      const node = this.graph.nodes[id];
      const height = stack.length;
      for (const arg of node.args) if (!values.has(arg)) stack.push(arg);
      if (stack.length > height) continue;
      if (!values.has(id)) values.set(id, this.compute(node));
      stack.pop();
    }
    return this.known(root);
  }

  /** Reads a write's operands now, and gives the function that does it. */
  prepare({ storage, address, value, mask }: Write): () => void {
    const { width, depth } = this.graph.storage[storage];
    const word = address === undefined ? 0n : this.value(address);
    const bits = this.value(value);
    const chosen = mask === undefined ? ones(width) : this.value(mask);
    return () => {
      if (word >= depth) return;
      const old = this.contents.read(storage, Number(word));
      this.contents.write(storage, Number(word), (old & ~chosen) | (bits & chosen));
    };
  }

  private readonly known = (id: NodeId): bigint => this.values.get(id) ?? 0n;
  private readonly widthOf = (id: NodeId): number => this.graph.nodes[id].width;

  private compute(node: Node): bigint {
    switch (node.op) {
      case 'wire':
        return this.known(node.args[0]);
      case 'time':
        return this.contents.time();
      case 'read': {
        const word = node.args.length > 0 ? this.known(node.args[0]) : 0n;
        return word < this.graph.storage[node.storage].depth
          ? this.contents.read(node.storage, Number(word))
          : 0n;
      }
      case 'input':
      case 'output':
        throw new Error('the interpreter runs closed, flat graphs');
      default:
        return evaluate(node, this.known, this.widthOf);
    }
  }
}
