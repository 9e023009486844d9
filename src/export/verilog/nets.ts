// The nets and variables of a module, and the nodes that they stand for.

import type { Bounds, Declaration, Graph, NodeId, Port, Storage, StorageId } from '../../lgraph/graph.js';
import { subscriptsOf } from '../../lgraph/names.js';
import { Namespace, spell } from './identifiers.js';
import { callsOf, type LegalGraph } from './legalize.js';

export interface Net {
  /** Not yet escaped. */
  readonly name: string;
  readonly width: number;
  /** The number of its lowest bit. */
  readonly low: number;
  signed: boolean;
  kind: 'wire' | 'reg' | 'real';
  direction?: 'input' | 'output';
  dimensions?: readonly Bounds[];
  init?: bigint;
  /** An `initial` block sets it too, and synthesis takes only one first value. */
  setAtStart?: boolean;
}

/** What a module's parent needs to know of it. */
export interface Interface {
  readonly name: string;
  readonly nets: Pick<Nets, 'inputs' | 'outputs' | 'instances' | 'declared'>;
}

/** A net that is to show a node's value. */
export interface Binding {
  readonly net: Net;
  readonly node: NodeId;
}

/** `bits` from `offset` up, as a select that follows the net's name. */
export function selectOf({ width, low }: Net, offset: number, bits: number): string {
  if (bits === width) return '';
  return bits === 1 ? `[${low + offset}]` : `[${low + offset + bits - 1}:${low + offset}]`;
}

/** Such as `reg signed [7:0] count`. */
export function declarationOf({ name, width, low, signed, kind, direction, dimensions = [] }: Net): string {
  const range = kind !== 'real' && (width > 1 || low > 0) && `[${low + width - 1}:${low}]`;
  const shape = dimensions.map(({ left, right }) => `[${left}:${right}]`).join('');
  return [direction, kind, signed && 'signed', range, spell(name), shape].filter(Boolean).join(' ');
}

export class Nets {
  readonly names = new Namespace();
  /** In the order of declaration. */
  readonly all: Net[] = [];
  /** By the names that they have in the graph. */
  readonly declared = new Map<string, Net>();
  readonly inputs: readonly Net[];
  readonly outputs: readonly Net[];
  readonly instances: readonly string[];
  readonly storage: readonly Net[];
  /** The nets of inputs, state, wires and outputs of instances: those that any code may read. */
  readonly sources = new Map<NodeId, Net>();
  /** Named results of operations, which procedural code may find out of date. */
  readonly results = new Map<NodeId, Net>();
  /** The nets that logic drives. */
  readonly driven: Binding[] = [];
  private readonly graph: Graph;
  /** By the user's name, until it is settled what drives them. */
  private readonly bindings = new Map<string, Binding>();
  private temporaries = 0;

  constructor(private readonly legal: LegalGraph) {
    const graph = (this.graph = legal.graph);
    const signals = new Map(graph.signals.map((signal) => [signal.name, signal]));
    const port = (port: Port, direction: Net['direction']): Net =>
      Object.assign(this.declare(port, signals.get(port.name)), { direction });
    this.inputs = graph.inputs.map((input) => port(input, 'input'));
    this.outputs = graph.outputs.map((output) => port(output, 'output'));
    graph.outputs.forEach(({ name, node }, at) => this.bindings.set(name, { net: this.outputs[at], node }));
    this.instances = graph.instances.map(({ name }) => this.names.keep(name));
    this.declareSignals();
    this.storage = graph.storage.map((storage, id) =>
      this.declareStorage(storage, id, signals.get(storage.name)),
    );
    for (const { args } of callsOf(graph))
      for (const arg of args)
        if (arg.kind === 'variable') this.storage[arg.place].signed = arg.type === 'signed';
    this.bindSources();
  }

  /** A net of the writer's own. Without a hint it is numbered. */
  invent(width: number, kind: Net['kind'], hint = `t${++this.temporaries}`): Net {
    return this.add({ name: this.names.invent(hint), width, low: 0, signed: false, kind });
  }

  private add(net: Net): Net {
    this.all.push(net);
    return net;
  }

  private declare({ name, width }: Port, declared: Declaration | undefined): Net {
    const { bits, type } = declared?.width === width ? declared : ({} as Partial<Declaration>);
    const low = bits && bits.left > bits.right ? Math.max(bits.right, 0) : 0;
    const net = this.add({
      name: this.names.keep(name),
      width,
      low,
      signed: type === 'signed',
      kind: 'wire',
    });
    if (!this.declared.has(name)) this.declared.set(name, net);
    return net;
  }

  private declareSignals(): void {
    const inputs = new Set(this.graph.inputs.map(({ name }) => name));
    for (const signal of this.graph.signals) {
      if (!('nodes' in signal)) continue;
      signal.nodes.forEach((node, element) => {
        const name = signal.name + subscriptsOf(signal.dimensions, element);
        if (inputs.has(name) || this.bindings.has(name)) return;
        this.bindings.set(name, { net: this.declare({ name, width: signal.width }, signal), node });
      });
    }
  }

  /** State is declared as the signal or port of its name, if that shows just what it holds. */
  private declareStorage(storage: Storage, id: StorageId, declared: Declaration | undefined): Net {
    const { nodes } = this.graph;
    const { name, kind, width, driver, init = 0n } = storage;
    if (kind === 'sample') return { name, width, low: 0, signed: false, kind: 'wire' };
    const binding = this.bindings.get(name);
    const shown = binding && (nodes[binding.node].op === 'wire' ? nodes[binding.node].args[0] : binding.node);
    const node = shown === undefined ? undefined : nodes[shown];
    const holds = node?.op === 'read' && node.storage === id && kind !== 'memory';
    let net: Net;
    if (binding && (holds || shown === driver)) {
      net = binding.net;
      this.bindings.delete(name);
      if (nodes[binding.node].op === 'wire') this.sources.set(binding.node, net);
    } else net = declared ? this.declare(storage, declared) : this.invent(width, 'reg', name);
    if (
      driver !== undefined &&
      nodes[driver].args.length > 0 &&
      !this.results.has(driver) &&
      nodes[driver].op !== 'wire'
    )
      this.results.set(driver, net);
    return Object.assign(
      net,
      kind === 'memory' ? { kind: 'reg', dimensions: this.legal.dimensionsOf(id) } : { kind: 'reg', init },
    );
  }

  private bindSources(): void {
    const { nodes, storage, instances } = this.graph;
    const samples: NodeId[] = [];
    nodes.forEach((node, id) => {
      if (node.op === 'input') this.sources.set(id, this.inputs[node.port]);
      if (node.op !== 'read' || node.args.length > 0) return;
      if (storage[node.storage].kind === 'sample') samples.push(id);
      else this.sources.set(id, this.storage[node.storage]);
    });
    for (const { net, node } of this.bindings.values()) this.bind(net, node);
    nodes.forEach(({ op, width }, id) => {
      if (op === 'wire' && !this.sources.has(id)) this.bind(this.invent(width, 'wire'), id);
    });
    nodes.forEach((node, id) => {
      if (node.op !== 'output' || this.sources.has(id)) return;
      const { name, graph } = instances[node.instance];
      this.bind(this.invent(node.width, 'wire', `${name}_${graph.outputs[node.port].name}`), id);
    });
    for (const id of samples) this.bindSample(id);
  }

  /** The first net to show a node gives it its name. */
  private bind(net: Net, id: NodeId): void {
    const { nodes } = this.graph;
    if (nodes[id].op === 'wire' && !this.sources.has(id)) {
      this.sources.set(id, net);
      [id] = nodes[id].args;
    }
    const { op } = nodes[id];
    const isFree = !this.sources.has(id) && !this.results.has(id) && op !== 'const' && op !== 'wire';
    if (isFree && op === 'output') return void this.sources.set(id, net);
    if (isFree) this.results.set(id, net);
    this.driven.push({ net, node: id });
  }

  /** A process reads a net as it was when the process woke, and so it does in Verilog. */
  private bindSample(id: NodeId): void {
    const { nodes, storage } = this.graph;
    const { driver = id, width, name } = storage[(nodes[id] as { storage: StorageId }).storage];
    let net = nodes[driver].op === 'read' ? undefined : this.sources.get(driver);
    if (!net) this.driven.push({ net: (net = this.invent(width, 'wire', name)), node: driver });
    this.sources.set(id, net);
  }
}
