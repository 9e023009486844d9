// LGraph as text, for people to read. A node is `%` and its number, with its name if it has one.

import { formatLocation, type Location } from '../support/source.js';
import type * as G from './graph.js';
import { portAt } from './links.js';
import * as notation from './notation.js';
import { nameText } from './notation.js';
import { graphsOf } from './traverse.js';

class GraphPrinter {
  private readonly lines: string[] = [];
  private readonly names: Map<G.NodeId, string>;

  constructor(
    private readonly graph: G.Graph,
    private readonly graphName: (graph: G.Graph) => string,
  ) {
    this.names = notation.nodeNames(graph);
  }

  print(): string {
    const { graph } = this;
    this.line(0, `graph ${this.graphName(graph)} {`, graph.loc);
    for (const { name, width, loc } of graph.inputs) this.line(1, `input ${nameText(name)}: ${width}`, loc);
    for (const { name, width, node, loc } of graph.outputs) {
      this.line(1, `output ${nameText(name)}: ${width} = ${this.operand(node)}`, loc);
    }
    for (const storage of graph.storage) this.storage(storage);
    for (const id of notation.liveNodes(graph)) this.node(id);
    for (const store of graph.stores) this.line(1, `store ${this.write(store)}${this.when(store)}`);
    for (const effect of graph.effects) {
      this.line(1, `effect ${this.call(effect.call)}${this.when(effect)}`, effect.call.loc);
    }
    graph.processes.forEach((process, index) => this.process(process, index));
    for (const instance of graph.instances) this.instance(instance);
    for (const signal of graph.signals) this.signal(signal);
    if (graph.fluid) this.fluid(graph.fluid);
    this.line(0, '}');
    return this.lines.join('');
  }

  private line(depth: number, text: string, loc?: Location): void {
    this.lines.push(`${'  '.repeat(depth)}${text}${loc ? `  // ${formatLocation(loc)}` : ''}\n`);
  }

  private operand(id: G.NodeId): string {
    if (this.graph.nodes[id].op === 'const') return notation.nodeTitle(this.graph, id);
    const name = this.names.get(id);
    return name === undefined ? `%${id}` : `%${id}.${nameText(name)}`;
  }

  /** The operand after a word, or nothing if there is none. */
  private clause(word: string, id: G.NodeId | undefined): string {
    return id === undefined ? '' : ` ${word} ${this.operand(id)}`;
  }

  private storageName(id: G.StorageId): string {
    return nameText(this.graph.storage[id].name);
  }

  private storage({ kind, name, width, depth, init, driver, loc }: G.Storage): void {
    const words = kind === 'memory' ? ` x ${depth}` : '';
    const first = init === undefined ? '' : ` init ${notation.numberText(init)}`;
    this.line(1, `${kind} ${nameText(name)}: ${width}${words}${first}${this.clause('follows', driver)}`, loc);
  }

  private node(id: G.NodeId): void {
    const node = this.graph.nodes[id];
    if (node.op === 'const') return;
    let operands = node.args.map((arg) => this.operand(arg));
    if (node.op === 'select') {
      const [selector, otherwise, ...values] = operands;
      const arms = node.arms.map((arm, index) => `${notation.armText(node.table, arm)}: ${values[index]}`);
      operands = [selector, ...arms, `otherwise: ${otherwise}`];
    }
    const text = `${notation.nodeTitle(this.graph, id)} ${operands.join(', ')}`.trimEnd();
    this.line(1, `${this.operand(id)}: ${node.width} = ${text}`, node.loc);
  }

  private write({ storage, address, value, mask }: G.Write): string {
    const word = address === undefined ? '' : `[${this.operand(address)}]`;
    return `${this.storageName(storage)}${word} = ${this.operand(value)}${this.clause('mask', mask)}`;
  }

  private triggers(triggers: readonly G.Trigger[]): string {
    return triggers
      .map(({ edge, signal, reset }) => `${edge} ${this.operand(signal)}${reset ? ' (reset)' : ''}`)
      .join(', ');
  }

  private when({ triggers, enable }: G.Store | G.Effect): string {
    const node = this.graph.nodes[enable];
    const isAlways = node.op === 'const' && node.value === 1n;
    return ` on ${this.triggers(triggers)}${isAlways ? '' : this.clause('if', enable)}`;
  }

  private call({ name, args, result }: G.TaskCall): string {
    const texts = args.map((arg) => {
      if (arg.kind === 'text') return JSON.stringify(arg.text);
      if (arg.kind === 'empty') return '_';
      if (arg.kind !== 'value') return `${arg.kind} ${this.storageName(arg.place)}`;
      return `${arg.type === 'unsigned' ? '' : `${arg.type} `}${this.operand(arg.value)}`;
    });
    return `${nameText(name)}(${texts.join(', ')})${result ? ` -> ${this.storageName(result.place)}` : ''}`;
  }

  private process({ start, code, exclusive, loc }: G.Process, index: number): void {
    this.line(1, `process ${index} ${start}${exclusive ? ' exclusive' : ''} {`, loc);
    code.forEach((instruction, at) =>
      this.line(2, `${at}: ${instruction.kind} ${this.details(instruction)}`.trimEnd()),
    );
    this.line(1, '}');
  }

  private details(instruction: G.Instruction): string {
    switch (instruction.kind) {
      case 'write':
        return this.write(instruction);
      case 'defer':
        return this.write(instruction) + this.clause('after', instruction.delay);
      case 'call':
        return this.call(instruction.call);
      case 'jump':
        return instruction.to + this.clause('unless', instruction.unless);
      case 'delay':
        return this.operand(instruction.ticks);
      case 'postpone':
        return '';
      case 'wait':
        return this.triggers(instruction.triggers) + this.clause('count', instruction.count);
      case 'fork':
        return `${instruction.branches.join(', ')} join ${instruction.join}`;
      case 'children':
        return instruction.action;
      case 'disable':
        return instruction.ranges.map(({ process, from, to }) => `${from} to ${to} of ${process}`).join(', ');
    }
  }

  private instance({ name, graph, inputs, loc }: G.Instance): void {
    const ports = inputs.map((input, port) => `${nameText(graph.inputs[port].name)}: ${this.operand(input)}`);
    this.line(1, `instance ${nameText(name)} = ${this.graphName(graph)}(${ports.join(', ')})`, loc);
  }

  private fluid({ kind, clock, inputs, outputs, links }: G.Fluid): void {
    const { graph } = this;
    const port = (
      word: string,
      fluid: G.FluidPort,
      along: readonly G.Port[],
      against: readonly G.Port[],
    ): void => {
      const plain = [along[fluid.data], along[fluid.valid], against[fluid.stop]].map(({ name }) =>
        nameText(name),
      );
      this.line(
        2,
        `${word} ${nameText(fluid.name)} (${plain.join(', ')})${this.clause('waits', fluid.waits)}`,
        fluid.loc,
      );
    };
    const end = (link: G.Link, side: 'from' | 'to'): string => {
      const { instance } = link[side];
      const owner = instance === undefined ? '' : `${nameText(graph.instances[instance].name)}:`;
      return owner + nameText(portAt(graph, link, side)?.port.name ?? '');
    };
    this.line(1, `${kind} ${nameText(graph.inputs[clock].name)} {`);
    for (const input of inputs) port('input', input, graph.inputs, graph.outputs);
    for (const output of outputs) port('output', output, graph.outputs, graph.inputs);
    for (const link of links) {
      const ends = `${end(link, 'from')} -> ${end(link, 'to')}${link.through ? ' through' : ''}`;
      this.line(2, `link ${nameText(link.name)} = ${ends}`, link.loc);
    }
    this.line(1, '}');
  }

  private signal(signal: G.Signal): void {
    const { name, width, type, dimensions, loc } = signal;
    const shape = `${nameText(name)}${dimensions.map(notation.boundsText).join('')}: ${width}`;
    const value =
      'memory' in signal
        ? `memory ${this.storageName(signal.memory)}`
        : signal.nodes.map((id) => this.operand(id)).join(', ');
    this.line(1, `signal ${shape}${type === 'unsigned' ? '' : ` ${type}`} = ${value}`, loc);
  }
}

/** Each graph once, the top last. Nodes that nothing uses are left out. */
export function printDesign({ top, timescale }: G.Design): string {
  const graphName = notation.distinctNames<G.Graph>();
  const graphs = graphsOf(top).map((graph) => new GraphPrinter(graph, graphName).print());
  return [`timescale ${timescale.unit} ${timescale.precision}\n`, ...graphs].join('\n');
}
