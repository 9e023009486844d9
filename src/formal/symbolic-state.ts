// A flat graph whose inputs and storage hold terms, and which reacts to a change as the simulator does.

import { triggersOf } from '../lgraph/dependencies.js';
import type { Graph, Node, NodeId, Store, StorageId, Trigger } from '../lgraph/graph.js';
import { bitLength } from '../support/bits.js';
import { bottomUpOn, type Term, type Terms } from './formula/terms.js';

/** Flops that clock or reset other flops take a round each. A longer chain than this is not followed. */
const MAX_ROUNDS = 24;
const MAX_LOOP_ROUNDS = 64;

export function addressWidthOf(depth: number): number {
  return Math.max(1, bitLength(BigInt(depth - 1)));
}

export class SymbolicState {
  readonly term: (node: NodeId) => Term;
  /** For each effect, whether it has happened. */
  readonly happened: Term[];
  /** Whether a loop was still changing, or flops were still triggering each other, after the last round. */
  unsettled: Term;
  private readonly known: (Term | undefined)[];
  private readonly users: NodeId[][];
  private readonly readers: NodeId[][];
  private readonly inputNodes: NodeId[][];
  private readonly loops: readonly StorageId[];
  private areLoopsSettled = false;
  /** The last value of each trigger's signal. */
  private readonly last = new Map<NodeId, Term>();
  /** What each latch has taken. Logic goes on reading the value before, which is as good until its driver changes. */
  private readonly latched = new Map<StorageId, Term>();

  /**
   * `held` has the storage that matters, all of which is settled: one term for a register or an array, or one for
   * each word of a memory. The graph has no stores but to that.
   */
  constructor(
    private readonly terms: Terms,
    private readonly graph: Graph,
    private readonly inputs: Term[],
    private readonly held: Map<StorageId, readonly Term[]>,
  ) {
    this.known = new Array<Term | undefined>(graph.nodes.length);
    this.term = bottomUpOn<Node, Term>(graph.nodes, (node, args) => this.compute(node, args), this.known);
    this.users = graph.nodes.map(() => []);
    this.readers = graph.storage.map(() => []);
    this.inputNodes = graph.inputs.map(() => []);
    graph.nodes.forEach((node, id) => {
      for (const arg of node.args) this.users[arg].push(id);
      if (node.op === 'read') this.readers[node.storage].push(id);
      if (node.op === 'input') this.inputNodes[node.port].push(id);
    });
    this.happened = graph.effects.map(() => terms.false);
    this.unsettled = terms.false;
    this.loops = [...held.keys()].filter((id) => graph.storage[id].kind === 'loop');
    for (const [id, [value]] of held) if (graph.storage[id].kind === 'latch') this.latched.set(id, value);
    for (const { signal } of triggersOf(graph)) this.last.set(signal, this.term(signal));
  }

  contents(storage: StorageId): readonly Term[] {
    const latched = this.latched.get(storage);
    return latched === undefined ? (this.held.get(storage) as Term[]) : [latched];
  }

  /** Changes some inputs at once, and runs the time step to its end. */
  drive(changes: ReadonlyMap<number, Term>): void {
    for (const [port, value] of changes) {
      if (this.inputs[port] !== value) this.forget(this.inputNodes[port]);
      this.inputs[port] = value;
    }
    const rounds = Math.min(this.last.size + 1, MAX_ROUNDS);
    for (let round = 0; ; round++) {
      this.settleLoops();
      this.followLatches();
      const before = new Map(this.last);
      for (const signal of before.keys()) this.last.set(signal, this.term(signal));
      const fired = (triggers: readonly Trigger[]): Term =>
        this.terms.any(triggers.map((trigger) => this.edge(trigger, before.get(trigger.signal) as Term)));
      if (round < rounds && this.update(fired)) continue;
      if (round === rounds) this.unsettled = this.terms.or(this.unsettled, fired(triggersOf(this.graph)));
      return;
    }
  }

  private edge({ edge, signal }: Trigger, before: Term): Term {
    const { terms } = this;
    const now = this.term(signal);
    if (edge === 'change') return terms.differs(before, now);
    return edge === 'rise' ? terms.and(terms.not(before), now) : terms.and(before, terms.not(now));
  }

  private driverOf(id: StorageId): NodeId {
    return this.graph.storage[id].driver as NodeId;
  }

  /** Shows logic what the latches whose drivers have changed hold. */
  private exposeLatches(): void {
    const stale = [...this.latched].filter(([id]) => this.known[this.driverOf(id)] === undefined);
    for (const [id, value] of stale) this.hold(id, [value]);
  }

  private followLatches(): void {
    this.exposeLatches();
    for (const id of this.latched.keys()) this.latched.set(id, this.term(this.driverOf(id)));
  }

  /** A loop that only ripples needs a round for each bit that cuts it. */
  private settleLoops(): void {
    const { terms, loops } = this;
    const sources = loops.map((id) => this.driverOf(id));
    if (this.areLoopsSettled && sources.every((node) => this.known[node] !== undefined)) return;
    const bits = loops.reduce((sum, id) => sum + this.graph.storage[id].width, 0);
    for (let left = Math.min(bits + 1, MAX_LOOP_ROUNDS); ; left--) {
      this.exposeLatches();
      const values = sources.map((node) => this.term(node));
      const changes = terms.any(loops.map((id, index) => terms.differs(values[index], this.contents(id)[0])));
      if (left === 0) this.unsettled = terms.or(this.unsettled, changes);
      if (left === 0 || changes === terms.false) break;
      loops.forEach((id, index) => this.hold(id, [values[index]]));
    }
    this.areLoopsSettled = true;
  }

  /** All that fired reads its operands, and then writes. Gives whether anything may have been written. */
  private update(fired: (triggers: readonly Trigger[]) => Term): boolean {
    const { terms, graph } = this;
    const acts = ({ triggers, enable }: Pick<Store, 'triggers' | 'enable'>): Term => {
      const edge = fired(triggers);
      return edge === terms.false ? edge : terms.and(edge, this.term(enable));
    };
    graph.effects.forEach((effect, index) => {
      this.happened[index] = terms.or(this.happened[index], acts(effect));
    });
    const written = new Map<StorageId, readonly Term[]>();
    for (const store of graph.stores) {
      const enable = acts(store);
      if (enable === terms.false) continue;
      written.set(
        store.storage,
        this.stored(written.get(store.storage) ?? this.contents(store.storage), store, enable),
      );
    }
    for (const [id, words] of written) this.hold(id, words);
    return written.size > 0;
  }

  private stored(words: readonly Term[], store: Store, enable: Term): Term[] {
    const { terms } = this;
    const { width, depth } = this.graph.storage[store.storage];
    const value = this.term(store.value);
    const mask = store.mask === undefined ? terms.constant(width, -1) : this.term(store.mask);
    if (store.address === undefined) return [terms.blend(words[0], enable, value, mask)];
    const { inside, address } = this.locate(this.term(store.address), depth);
    const writes = terms.and(enable, inside);
    if (terms.addressWidth(words[0]) !== undefined)
      return [terms.write(words[0], writes, address, value, mask)];
    return words.map((word, at) =>
      terms.blend(word, terms.and(writes, terms.equals(address, at)), value, mask),
    );
  }

  private locate(address: Term, depth: number): { inside: Term; address: Term } {
    const { terms } = this;
    const width = terms.width(address);
    const inside =
      2 ** width <= depth ? terms.true : terms.binary('ult', address, terms.constant(width, depth));
    return { inside, address: terms.resize(address, addressWidthOf(depth)) };
  }

  private read(storage: StorageId, at: Term | undefined): Term {
    const { terms } = this;
    const words = this.held.get(storage) as Term[];
    if (at === undefined) return words[0];
    const { width, depth } = this.graph.storage[storage];
    const { inside, address } = this.locate(at, depth);
    const zero = terms.constant(width, 0);
    if (terms.addressWidth(words[0]) !== undefined)
      return terms.mux(inside, terms.load(words[0], address), zero);
    let level = words;
    for (let bit = 0; level.length > 1; bit++) {
      const below = level;
      level = Array.from({ length: Math.ceil(below.length / 2) }, (_, pair) =>
        terms.mux(terms.slice(address, bit, 1), below[2 * pair + 1] ?? zero, below[2 * pair]),
      );
    }
    return terms.mux(inside, level[0], zero);
  }

  private compute(node: Node, args: Term[]): Term {
    switch (node.op) {
      case 'wire':
        return args[0];
      case 'input':
        return this.inputs[node.port];
      case 'read':
        return this.read(node.storage, args.at(0));
      case 'time':
      case 'output':
        throw new Error(`a circuit has no '${node.op}' node`);
      default:
        this.terms.loc = node.loc;
        return this.terms.add({ ...node, args });
    }
  }

  private hold(storage: StorageId, words: readonly Term[]): void {
    if (words.some((word, at) => word !== this.held.get(storage)?.[at])) this.forget(this.readers[storage]);
    this.held.set(storage, words);
  }

  private forget(nodes: readonly NodeId[]): void {
    const stack = [...nodes];
    for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
      if (this.known[id] === undefined) continue;
      this.known[id] = undefined;
      for (const user of this.users[id]) stack.push(user);
    }
  }
}
