// Builds a graph from TypeScript. Each call checks its widths, so a mistake is reported where it is made.
//
//   const counter = new GraphBuilder('counter');
//   const count = counter.flop('count', 8, { clock: counter.input('clk', 1), init: 0 });
//   counter.output('count', count.drive(count.add(1)));
//   const simulation = await load(counter.design());

import { suggestion } from '../support/diagnostics.js';
import { checkKind, checkOptions, type OptionKinds } from '../support/options.js';
import { Bits, Driven, Workspace, type Operand } from './builder-values.js';
import { extentFault } from './extent.js';
import { fold } from './fold.js';
import type {
  Design,
  Effect,
  Fluid,
  Graph,
  Instance,
  NodeId,
  Order,
  Port,
  Signal,
  Storage,
  StorageId,
  Store,
  TaskCall,
  Trigger,
} from './graph.js';
import { Logic } from './logic.js';
import { verifyGraph } from './verify.js';
import { widthFault } from './widths.js';

export type { Bits, Driven, Operand };

/** A nanosecond, as a power of ten of a second. */
const TIME_UNIT = -9;

/** When something happens: at an edge of a clock, if enabled. */
export interface Clocking {
  readonly clock: Bits;
  /** By default `rise`. */
  readonly edge?: 'rise' | 'fall';
  readonly enable?: Bits;
}

export interface FlopOptions extends Clocking {
  /** Active high, and stronger than `enable`. Its value is 0 unless given. */
  readonly reset?: { readonly signal: Bits; readonly value?: number | bigint; readonly async?: boolean };
  /** Without one it starts at 0, or at random on request. */
  readonly init?: number | bigint;
}

export interface Memory {
  /** Combinational. Past the last word it gives 0. */
  read(address: Operand): Bits;
  /** Writes the bits that are 1 in `mask`, by default all. Of two ports that write one bit, the later wins. */
  write(address: Operand, value: Operand, options: Clocking & { readonly mask?: Operand }): void;
}

export interface SubInstance {
  output(name: string): Bits;
}

/** The label or labels of an arm, and its value. */
export type Arm = readonly [labels: number | bigint | readonly (number | bigint)[], value: Operand];

const BIT = ['object', 'number', 'bigint'] as const;
const NUMBER = ['number', 'bigint'] as const;
const CLOCKING: OptionKinds<Clocking> = { clock: BIT, edge: ['string'], enable: BIT };

/** Builds one module. Each call checks its widths, so a mistake is reported where it is made. */
export class GraphBuilder {
  private readonly logic = new Logic(fold);
  /** @internal */
  protected readonly workspace: Workspace;
  /** @internal */
  protected readonly inputs: Port[] = [];
  /** @internal */
  protected readonly outputs: (Port & { node: NodeId })[] = [];
  private readonly storage: Storage[] = [];
  private readonly stores: Store[] = [];
  private readonly effects: Effect[] = [];
  /** @internal */
  protected readonly instances: Instance[] = [];
  private readonly signals = new Map<string, Signal>();
  private readonly driven: Driven[] = [];

  constructor(readonly name: string) {
    checkKind('the name of a graph', name, 'string');
    this.workspace = new Workspace(name, this.logic);
  }

  input(name: string, width: number): Bits {
    this.checkNew(name, width);
    const port = this.inputs.push({ name, width }) - 1;
    return new Bits(
      this.workspace,
      this.declare(name, this.logic.add({ op: 'input', width, args: [], port })),
    );
  }

  /** A flop, latch or wire may be an output under its own name. */
  output(name: string, value: Bits): void {
    this.workspace.node(value, `output '${name}'`);
    const { node, width } = value instanceof Driven && value.name === name ? value : this.signal(name, value);
    this.outputs.push({ name, width, node });
  }

  constant(width: number, value: number | bigint): Bits {
    return this.workspace.bits(value, 'a constant', width);
  }

  /** A named net whose driver comes later, as feedback through an instance needs. */
  wire(name: string, width: number): Driven {
    this.checkNew(name, width);
    const wire = this.logic.append({ op: 'wire', width, args: [] });
    return this.addDriven(name, wire, (value) => this.logic.connect(wire, value));
  }

  /** Names a value, so that it can be peeked, poked and traced. A poke reaches those who use the result. */
  signal(name: string, value: Bits): Bits {
    return this.wire(name, this.workspace.commonWidth([value], `'${name}'`)).drive(value);
  }

  /** The most significant part first, as in Verilog. */
  concat(...parts: readonly Bits[]): Bits {
    const width = parts.reduce((sum, part) => sum + this.workspace.commonWidth([part], "'concat'"), 0);
    const args = parts.map((part) => this.workspace.node(part, "a part of 'concat'"));
    return this.workspace.apply({ op: 'concat', width }, args.reverse());
  }

  mux(condition: Bits, whenTrue: Operand, whenFalse: Operand): Bits {
    const { workspace } = this;
    const width = workspace.commonWidth([whenTrue, whenFalse], "'mux'");
    const values = [whenTrue, whenFalse].map((value) => workspace.node(value, "a value of 'mux'", width));
    return workspace.apply({ op: 'mux', width }, [
      workspace.node(condition, "the condition of 'mux'", 1),
      ...values,
    ]);
  }

  /** The multi-way mux: the value of the arm that has the selector among its labels. */
  select(selector: Bits, arms: readonly Arm[], otherwise: Operand): Bits {
    const { workspace } = this;
    const values = [otherwise, ...arms.map(([, value]) => value)];
    const width = workspace.commonWidth(values, "'select'");
    const labels = arms.map(([given]) =>
      [given].flat().map((label) => workspace.number(label, selector.width)),
    );
    return workspace.apply({ op: 'select', width, table: { labels }, arms: [...arms.keys()] }, [
      workspace.node(selector, 'the selector'),
      ...values.map((value) => workspace.node(value, "a value of 'select'", width)),
    ]);
  }

  /** Gives its output. `drive` gives it its next value. */
  flop(name: string, width: number, options: FlopOptions): Driven {
    const { logic, workspace } = this;
    checkOptions('flop', options, { ...CLOCKING, reset: ['object'], init: NUMBER });
    if (options.reset)
      checkOptions("a flop's reset", options.reset, { signal: BIT, value: NUMBER, async: ['boolean'] });
    const storage = this.addStorage({ name, kind: 'register', width, depth: 1 }, options.init);
    const held = logic.add({ op: 'read', width, args: [], storage });
    const { triggers, enable } = this.timing(options);
    const { signal, value = 0, async = false } = options.reset ?? { signal: 0 };
    const reset = workspace.node(signal, `the reset of '${name}'`, 1);
    const resetValue = workspace.node(value, `the reset value of '${name}'`, width);
    if (async) triggers.push({ edge: 'rise', signal: reset, reset: true });
    return this.addDriven(name, held, (next) => {
      const chosen = logic.mux(reset, resetValue, logic.mux(enable, next, held));
      this.stores.push({ storage, value: chosen, triggers, enable: logic.constant(1, 1) });
    });
  }

  /** Follows what drives it while `enable` is 1, and otherwise holds. */
  latch(
    name: string,
    width: number,
    options: { readonly enable: Bits; readonly init?: number | bigint },
  ): Driven {
    const { logic } = this;
    checkOptions('latch', options, { enable: BIT, init: NUMBER });
    const enable = this.workspace.node(options.enable, `the enable of '${name}'`, 1);
    const storage = this.addStorage({ name, kind: 'latch', width, depth: 1 }, options.init);
    const wire = logic.append({ op: 'wire', width, args: [] });
    return this.addDriven(name, wire, (value) => {
      const driver = logic.mux(enable, value, logic.add({ op: 'read', width, args: [], storage }));
      this.storage[storage] = { ...this.storage[storage], driver };
      logic.connect(wire, driver);
    });
  }

  /** `init` is the first value of every word. */
  memory(name: string, width: number, depth: number, init?: number | bigint): Memory {
    const { logic, workspace } = this;
    if (!Number.isSafeInteger(depth) || depth < 1)
      throw workspace.error(`'${name}' cannot have ${depth} words`);
    const storage = this.addStorage({ name, kind: 'memory', width, depth }, init);
    const dimensions = [{ left: 0, right: depth - 1 }];
    this.signals.set(name, { name, width, type: 'unsigned', dimensions, memory: storage });
    const at = (address: Operand): NodeId => workspace.node(address, `an address in '${name}'`);
    return {
      read: (address) => new Bits(workspace, logic.add({ op: 'read', width, args: [at(address)], storage })),
      write: (address, data, options) => {
        checkOptions('write', options, { ...CLOCKING, mask: BIT });
        const value = workspace.node(data, `a word of '${name}'`, width);
        const mask = options.mask === undefined ? undefined : workspace.node(options.mask, 'the mask', width);
        this.stores.push({ storage, address: at(address), value, mask, ...this.timing(options) });
      },
    };
  }

  /** `inputs` has a value for each input of the graph, by name. */
  instance(name: string, graph: Graph, inputs: Readonly<Record<string, Operand>>): SubInstance {
    const { logic, workspace } = this;
    this.checkInstance(name, graph, inputs);
    const portOf = (ports: readonly Port[], kind: string, wanted: string): number => {
      const port = ports.findIndex((candidate) => candidate.name === wanted);
      if (port >= 0) return port;
      const hint = suggestion(
        wanted,
        ports.map((candidate) => candidate.name),
      );
      throw workspace.error(`'${graph.name}' has no ${kind} '${wanted}'${hint}`);
    };
    for (const given of Object.keys(inputs)) portOf(graph.inputs, 'input', given);
    const nodes = graph.inputs.map((port) => {
      const what = `input '${port.name}' of '${name}'`;
      if (!Object.hasOwn(inputs, port.name)) throw workspace.error(`${what} is not connected`);
      return workspace.node(inputs[port.name], what, port.width);
    });
    const instance = this.instances.push({ name, graph, inputs: nodes, order: this.nextOrder() }) - 1;
    return {
      output: (wanted) => {
        const port = portOf(graph.outputs, 'output', wanted);
        const { width } = graph.outputs[port];
        return new Bits(workspace, logic.add({ op: 'output', width, args: [], instance, port }));
      },
    };
  }

  /** Prints a line, with the formats of `$display`. */
  print(when: Clocking, format: string, ...values: readonly Bits[]): void {
    checkKind('the format of print', format, 'string');
    const text = Buffer.from(format).toString('latin1');
    const args = values.map((value) => this.workspace.node(value, 'a printed value'));
    this.addEffect('$display', when, [
      { kind: 'text', text },
      ...args.map((value) => ({ kind: 'value', value, type: 'unsigned' }) as const),
    ]);
  }

  /** Ends the simulation, as `$finish` does. */
  finish(when: Clocking): void {
    this.addEffect('$finish', when, []);
  }

  /** The verified graph so far, for another builder to instantiate. */
  graph(): Graph {
    const fluid = this.finishFluid?.();
    for (const value of this.driven) value.checkDriven();
    const graph = {
      name: this.name,
      inputs: [...this.inputs],
      outputs: [...this.outputs],
      nodes: [...this.logic.nodes],
      storage: [...this.storage],
      stores: [...this.stores],
      effects: [...this.effects],
      processes: [],
      instances: [...this.instances],
      signals: [...this.signals.values()],
      fluid,
    };
    const children = graph.instances.map((instance) => instance.graph);
    this.workspace.check(extentFault(graph, children));
    verifyGraph(graph);
    return graph;
  }

  /** With this graph as its top, for `load`. */
  design(): Design {
    return { top: this.graph(), timescale: { unit: TIME_UNIT, precision: TIME_UNIT } };
  }

  /** @internal Makes the graph a stage or a pipe. */
  protected finishFluid?(): Fluid;

  /** @internal */
  protected checkInstance(name: string, graph: Graph, inputs: object): void {
    checkKind('the name of an instance', name, 'string');
    checkKind(`the graph of '${name}'`, graph, 'object');
    if (!Array.isArray(graph.nodes))
      throw this.workspace.error(`'${name}' needs what a builder's graph() gives`);
    checkKind(`the inputs of '${name}'`, inputs, 'object');
  }

  private checkNew(name: string, width: number): void {
    checkKind('a name', name, 'string');
    this.workspace.check(widthFault(width));
    if (this.signals.has(name)) throw this.workspace.error(`the name '${name}' is taken`);
  }

  private declare(name: string, node: NodeId): NodeId {
    this.signals.set(name, {
      name,
      width: this.logic.width(node),
      type: 'unsigned',
      dimensions: [],
      nodes: [node],
    });
    return node;
  }

  private addDriven(name: string, node: NodeId, connect: (value: NodeId) => void): Driven {
    const value = new Driven(this.workspace, this.declare(name, node), name, connect);
    this.driven.push(value);
    return value;
  }

  private addStorage(storage: Storage, first: number | bigint | undefined): StorageId {
    this.checkNew(storage.name, storage.width);
    const init = first === undefined ? undefined : this.workspace.number(first, storage.width);
    return this.storage.push({ ...storage, init }) - 1;
  }

  private timing({ clock, edge = 'rise', enable }: Clocking): { triggers: Trigger[]; enable: NodeId } {
    if (edge !== 'rise' && edge !== 'fall')
      throw this.workspace.error(`an edge is 'rise' or 'fall', not '${String(edge)}'`);
    const signal = this.workspace.node(clock, 'the clock', 1);
    return { triggers: [{ edge, signal }], enable: this.workspace.node(enable ?? 1, 'the enable', 1) };
  }

  private addEffect(name: string, when: Clocking, args: TaskCall['args']): void {
    checkOptions(name === '$finish' ? 'finish' : 'print', when, CLOCKING);
    const call = { name, args, scope: '', timeUnit: TIME_UNIT };
    this.effects.push({ ...this.timing(when), call, order: this.nextOrder() });
  }

  private nextOrder(): Order {
    return [this.effects.length + this.instances.length];
  }
}
