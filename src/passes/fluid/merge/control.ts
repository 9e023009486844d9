// Tells a stage's control from its data. Control is the narrow registers and the logic of single bits; it is
// followed exactly. Data, such as a sum or a word from a memory, may be anything in any cycle.

import type { Graph, Node, NodeId, StorageId } from '../../../lgraph/graph.js';
import { isInput } from '../../../lgraph/links.js';
import { EMPTY_GRAPH, referencesOf } from '../../../lgraph/renumber.js';
import { listIn } from '../../../support/lists.js';
import { written } from '../changes.js';
import { Extension } from '../extension.js';
import { portOf } from './names.js';

/** The widest register that is control. A wider counter would take too many steps to explore. */
const MAX_REGISTER_WIDTH = 5;
/** The widest value that is worked out bit by bit. */
export const MAX_WIDTH = 8;

/** One bit of a node that is not mere wiring. */
export interface Bit {
  readonly node: NodeId;
  readonly index: number;
}

/** A bit of a register that is control. */
export interface StateBit {
  readonly storage: StorageId;
  readonly index: number;
  readonly now: Bit;
  readonly next: Bit;
}

/** Where a value comes from, the selectors of muxes aside. A mixture is of the highest kind in it. */
enum Kind {
  Constants,
  Control,
  Data,
}

const FOLLOWED: ReadonlySet<Node['op']> = new Set<Node['op']>([
  ...(['not', 'and', 'or', 'xor', 'add', 'sub'] as const),
  ...(['eq', 'ult', 'mux', 'select'] as const),
]);

export function isWiring({ op }: Node): boolean {
  return op === 'slice' || op === 'concat' || op === 'sext';
}

export class Control {
  /** The graph's, and then those that give the next values of registers. */
  readonly nodes: readonly Node[];
  readonly state: StateBit[] = [];
  /** For each buffer, by the port that reads it: the numbers of the two state bits of its count. */
  readonly counts = new Map<string, number[]>();
  private readonly kinds: Kind[] = [];
  /** For each register that changes only at the rise of the clock, its next value. */
  private readonly next = new Map<StorageId, NodeId>();

  /** The graph is a stage with no wires, and no node twice. */
  constructor(readonly graph: Graph) {
    const clock = graph.fluid?.clock as number;
    const draft = new Extension(graph, clock);
    const present = new Map<StorageId, NodeId>();
    graph.nodes.forEach((node, id) => {
      if (node.op === 'read' && graph.storage[node.storage].kind === 'register')
        present.set(node.storage, id);
    });
    for (const storage of referencesOf({ ...EMPTY_GRAPH, processes: graph.processes }).storage)
      present.delete(storage);
    for (const { storage, triggers } of graph.stores) {
      const [{ edge, signal }] = triggers;
      if (triggers.length > 1 || edge !== 'rise' || !isInput(graph, signal, clock)) present.delete(storage);
    }
    const values = new Map<StorageId, NodeId[]>();
    for (const store of graph.stores) {
      const earlier = this.next.get(store.storage) ?? present.get(store.storage);
      if (earlier === undefined) continue;
      this.next.set(store.storage, draft.logic.mux(store.enable, written(draft, store, earlier), earlier));
      const value = written(draft, store, earlier);
      listIn(values, store.storage).push(value);
    }
    this.nodes = draft.logic.nodes;
    this.nodes.forEach((node) => this.kinds.push(this.classify(node)));

    for (const [storage, next] of this.next) {
      const { width } = graph.storage[storage];
      const stored = values.get(storage) ?? [];
      for (let index = 0; index < width; index++) {
        // A wide register, such as a token, may have a field that is control.
        const isControl =
          width <= MAX_REGISTER_WIDTH ||
          stored.every((id) => this.kinds[this.bitOf(id, index).node] === Kind.Control);
        if (!isControl) continue;
        const now = { node: present.get(storage) as NodeId, index };
        const number = this.state.push({ storage, index, now, next: { node: next, index } }) - 1;
        const port = portOf(graph.storage[storage].name, 'count');
        if (port !== undefined) this.counts.set(port, [...(this.counts.get(port) ?? []), number]);
      }
    }
  }

  /** For a bit of a token in a buffer: the state bits of which one is 1 while that token is there. */
  presenceOf({ storage }: StateBit): readonly number[] | undefined {
    const { name } = this.graph.storage[storage];
    const [first, second] = [portOf(name, 'first'), portOf(name, 'second')];
    return this.counts.get(first ?? second ?? '')?.slice(first === undefined ? 1 : 0);
  }

  /** Looks through slices, concatenations and sign extensions. */
  bitOf(id: NodeId, index: number): Bit {
    for (;;) {
      const node = this.nodes[id];
      if (node.op === 'slice') [id, index] = [node.args[0], index + node.offset];
      else if (node.op === 'sext')
        [id, index] = [node.args[0], Math.min(index, this.nodes[node.args[0]].width - 1)];
      else if (node.op !== 'concat') return { node: id, index };
      else {
        for (id of node.args) {
          if (index < this.nodes[id].width) break;
          index -= this.nodes[id].width;
        }
      }
    }
  }

  /** Whether a node's value is worked out from those of its operands. */
  isFollowed(id: NodeId): boolean {
    const { op, width, args } = this.nodes[id];
    if (!FOLLOWED.has(op)) return false;
    if (op !== 'eq' && op !== 'ult')
      return width === 1 || this.kinds[id] !== Kind.Data || id >= this.graph.nodes.length;
    const isKnown = (arg: NodeId): boolean => this.kinds[arg] !== Kind.Data;
    return this.nodes[args[0]].width === 1 || (this.nodes[args[0]].width <= MAX_WIDTH && args.some(isKnown));
  }

  private classify(node: Node): Kind {
    if (node.op === 'const') return Kind.Constants;
    if (node.width > MAX_WIDTH) return Kind.Data;
    if (node.op === 'read')
      return this.next.has(node.storage) && node.width <= MAX_REGISTER_WIDTH ? Kind.Control : Kind.Data;
    if (!isWiring(node) && !FOLLOWED.has(node.op)) return Kind.Data;
    const operands = node.op === 'mux' || node.op === 'select' ? node.args.slice(1) : node.args;
    const kind = operands.reduce((highest: Kind, arg) => Math.max(highest, this.kinds[arg]), Kind.Constants);
    // A table of constants, such as a decoder, is as good as its selector.
    return node.op === 'select' && kind === Kind.Constants ? this.kinds[node.args[0]] : kind;
  }
}
