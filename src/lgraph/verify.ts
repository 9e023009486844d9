// Checks a design against the rules in `graph.ts` and `ops.ts`.

import { errorAt } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';
import type * as G from './graph.js';
import { elementCount } from './names.js';
import { isOperation } from './ops.js';
import { graphsOf } from './traverse.js';
import { verifyFluid } from './verify-fluid.js';
import { fits, operationFault, widthFault } from './widths.js';

const TIME_WIDTH = 64;
const COUNT_WIDTH = 32;
const TYPE_WIDTHS: Partial<Record<G.ValueType, number>> = { real: 64, string: 32 };

class Verifier {
  /** What is being checked, for messages. */
  private subject = (): string => '';
  private loc: Location | undefined;
  /** For each node, whether it reaches only what a process may read. */
  private readonly visible: boolean[] = [];

  constructor(private readonly graph: G.Graph) {}

  run(): void {
    const { graph } = this;
    this.each('node', graph.nodes, (node, id) => this.node(node, id));
    this.each('input', graph.inputs, ({ width }) => this.reject(widthFault(width)));
    this.each('output', graph.outputs, ({ node, width }) => this.operand(node, 'its value', width));
    this.each('storage', graph.storage, (storage) => this.storage(storage));
    this.each('store', graph.stores, (store) => {
      this.write(store);
      this.triggered(store);
    });
    this.each('effect', graph.effects, (effect) => this.effect(effect));
    this.each('process', graph.processes, (process, index) => this.process(process, index));
    this.each('instance', graph.instances, (instance) => this.instance(instance));
    this.each('signal', graph.signals, (signal) => this.signal(signal));
    for (const kind of ['inputs', 'outputs', 'storage', 'instances', 'signals'] as const)
      this.uniqueNames(kind);
  }

  private each<Item extends object>(
    kind: string,
    items: readonly Item[],
    check: (item: Item, index: number) => void,
  ): void {
    items.forEach((item, index) => {
      const { name, loc } = item as { name?: string; loc?: Location };
      this.subject = () => `${kind} ${name === undefined ? index : `'${name}'`}`;
      this.loc = loc ?? this.graph.loc;
      check(item, index);
    });
  }

  private fail(fault: string): never {
    throw errorAt(this.loc, `invalid graph '${this.graph.name}': ${this.subject()}: ${fault}`);
  }

  private reject(fault: string | undefined): void {
    if (fault) this.fail(fault);
  }

  private item<Item>(items: readonly Item[], index: number, kind: string): Item {
    return items[index] ?? this.fail(`there is no ${kind} ${index}`);
  }

  private sameWidth(what: string, actual: number, expected = actual): void {
    if (actual !== expected) this.fail(`${what} has width ${actual}, not ${expected}`);
  }

  private operand(id: G.NodeId | undefined, what: string, width?: number): void {
    if (id !== undefined) this.sameWidth(what, this.item(this.graph.nodes, id, 'node').width, width);
  }

  private uniqueNames(kind: 'inputs' | 'outputs' | 'storage' | 'instances' | 'signals'): void {
    const names = new Set<string>();
    this.each<{ name: string }>(`among its ${kind},`, this.graph[kind], ({ name }) => {
      if (names.has(name)) this.fail('the name is used twice');
      names.add(name);
    });
  }

  private node(node: G.Node, id: G.NodeId): void {
    const widths = node.args.map((arg) => this.item(this.graph.nodes, arg, 'node').width);
    const late = node.args.find((arg) => arg >= id);
    if (late !== undefined && node.op !== 'wire')
      this.fail(`its operand, node ${late}, does not come before it`);
    if (isOperation<G.NodeId, G.SourceNode>(node)) this.reject(operationFault(node, widths));
    else {
      const [width, operands] = this.shapeOf(node);
      this.reject(widthFault(node.width));
      this.sameWidth(`the '${node.op}'`, node.width, width);
      if (widths.length !== operands)
        this.fail(`this '${node.op}' has ${widths.length} operands, not ${operands}`);
    }
    const kind = node.op === 'read' ? this.graph.storage[node.storage].kind : node.op;
    const isHidden = ['input', 'output', 'wire', 'latch', 'loop'].includes(kind);
    this.visible.push(!isHidden && node.args.every((arg) => this.visible[arg]));
  }

  private shapeOf(node: G.SourceNode): [width: number | undefined, operands: number] {
    const { graph } = this;
    switch (node.op) {
      case 'input':
        return [this.item(graph.inputs, node.port, 'input').width, 0];
      case 'output': {
        const { outputs } = this.item(graph.instances, node.instance, 'instance').graph;
        return [this.item(outputs, node.port, 'output').width, 0];
      }
      case 'read': {
        const { width, kind } = this.item(graph.storage, node.storage, 'storage');
        return [width, kind === 'memory' ? 1 : 0];
      }
      case 'time':
        return [TIME_WIDTH, 0];
      case 'wire':
        return [graph.nodes[node.args[0]]?.width, 1];
      default:
        return this.fail(`'${(node as G.Node).op}' is no operation`);
    }
  }

  private storage({ kind, width, depth, driver, init }: G.Storage): void {
    this.reject(widthFault(width));
    if (!Number.isInteger(depth) || depth < 1 || (kind !== 'memory' && depth > 1)) {
      this.fail(`a ${kind} cannot have depth ${depth}`);
    }
    const isWritten = kind === 'register' || kind === 'memory';
    if (isWritten !== (driver === undefined))
      this.fail(`a ${kind} ${isWritten ? 'cannot have' : 'needs'} a driver`);
    this.operand(driver, 'its driver', width);
    if (init !== undefined && !fits(init, width))
      this.fail(`its first value does not fit a width of ${width}`);
  }

  private storageOfKind(id: G.StorageId, expected: 'register' | 'memory'): G.Storage {
    const storage = this.item(this.graph.storage, id, 'storage');
    if (storage.kind !== expected)
      this.fail(`'${storage.name}' is a ${storage.kind}, but is used as a ${expected}`);
    return storage;
  }

  private write({ storage, address, value, mask }: G.Write): void {
    const { width } = this.storageOfKind(storage, address === undefined ? 'register' : 'memory');
    this.operand(address, 'its address');
    this.operand(value, 'its value', width);
    this.operand(mask, 'its mask', width);
  }

  private triggers(triggers: readonly G.Trigger[]): void {
    for (const { edge, signal } of triggers) {
      this.operand(signal, `the signal of a '${edge}'`, edge === 'change' ? undefined : 1);
    }
  }

  private triggered({ triggers, enable }: G.Store | G.Effect): void {
    if (triggers.length === 0) this.fail('it has no trigger');
    this.triggers(triggers);
    this.operand(enable, 'its enable', 1);
  }

  private effect(effect: G.Effect): void {
    const { call } = effect;
    this.triggered(effect);
    if (call.result || call.args.some((arg) => 'place' in arg)) {
      this.fail('an effect cannot have a result, or a variable or memory argument');
    }
    this.call(call);
  }

  /** Gives the nodes that it reads. */
  private call({ args, result }: G.TaskCall): G.NodeId[] {
    const variable = ({ place, type }: { place: G.StorageId; type: G.ValueType }): void =>
      this.sameWidth(`a ${type} variable`, this.storageOfKind(place, 'register').width, TYPE_WIDTHS[type]);
    if (result) variable(result);
    for (const arg of args) {
      if (arg.kind === 'value') this.operand(arg.value, `a ${arg.type} argument`, TYPE_WIDTHS[arg.type]);
      if (arg.kind === 'variable') variable(arg);
      if (arg.kind === 'memory') this.memory(arg.place, arg.dimensions);
    }
    return args.flatMap((arg) => (arg.kind === 'value' ? [arg.value] : []));
  }

  private memory(id: G.StorageId, dimensions: readonly G.Bounds[]): G.Storage {
    const memory = this.storageOfKind(id, 'memory');
    const count = elementCount(dimensions);
    if (count !== memory.depth) this.fail(`'${memory.name}' has ${memory.depth} words, not ${count}`);
    return memory;
  }

  private process({ code }: G.Process, index: number): void {
    code.forEach((instruction, at) => {
      this.subject = () => `process ${index}, instruction ${at}`;
      const hidden = this.instruction(instruction, code.length).find(
        (id) => id !== undefined && !this.visible[id],
      );
      if (hidden !== undefined)
        this.fail(`node ${hidden} reaches more than registers, memories, samples and the time`);
    });
  }

  /** Gives the operands that it evaluates. */
  private instruction(instruction: G.Instruction, end: number): (G.NodeId | undefined)[] {
    const { processes } = this.graph;
    switch (instruction.kind) {
      case 'write':
      case 'defer': {
        const delay = instruction.kind === 'defer' ? instruction.delay : undefined;
        this.write(instruction);
        this.operand(delay, 'its delay', TIME_WIDTH);
        return [instruction.address, instruction.value, instruction.mask, delay];
      }
      case 'call':
        return this.call(instruction.call);
      case 'jump':
        if (!(instruction.to >= 0 && instruction.to <= end))
          this.fail(`there is no instruction ${instruction.to}`);
        this.operand(instruction.unless, 'its condition', 1);
        return [instruction.unless];
      case 'delay':
        this.operand(instruction.ticks, 'its delay', TIME_WIDTH);
        return [instruction.ticks];
      case 'wait':
        this.wait(instruction);
        return [instruction.count];
      case 'fork':
        for (const branch of instruction.branches) {
          if (this.item(processes, branch, 'process').start !== 'fork')
            this.fail(`process ${branch} is not for a fork`);
        }
        return [];
      case 'disable':
        for (const { process, from, to } of instruction.ranges) {
          const { code } = this.item(processes, process, 'process');
          if (from < 0 || from > to || to > code.length)
            this.fail(`process ${process} has no range ${from} to ${to}`);
        }
        return [];
      case 'postpone':
      case 'children':
        return [];
    }
  }

  private wait({ triggers, count }: G.Instruction & { kind: 'wait' }): void {
    this.triggers(triggers);
    if (count === undefined) return;
    this.operand(count, 'its count', COUNT_WIDTH);
    const node = this.graph.nodes[count];
    if (node.op === 'const' && node.value === 0n) this.fail('its count is 0');
    if (triggers.length !== 1) this.fail('a wait with a count needs exactly one trigger');
  }

  private instance({ graph, inputs }: G.Instance): void {
    if (inputs.length !== graph.inputs.length)
      this.fail(`it has ${inputs.length} inputs, not ${graph.inputs.length}`);
    graph.inputs.forEach(({ name, width }, port) => this.operand(inputs[port], `input '${name}'`, width));
  }

  private signal(signal: G.Signal): void {
    const { width, type, dimensions, bits } = signal;
    this.sameWidth(`a ${type}`, width, TYPE_WIDTHS[type]);
    if (bits) this.sameWidth('its range of bits', elementCount([bits]), width);
    if ('memory' in signal)
      return this.sameWidth('its memory', this.memory(signal.memory, dimensions).width, width);
    const count = elementCount(dimensions);
    if (signal.nodes.length !== count) this.fail(`it has ${signal.nodes.length} nodes, not ${count}`);
    for (const node of signal.nodes) this.operand(node, 'its node', width);
  }
}

/** Throws an error that names the first fault in one graph, leaving aside those that it instantiates. */
export function verifyGraph(graph: G.Graph): void {
  new Verifier(graph).run();
  verifyFluid(graph);
}

/** Throws an error that names the first fault. */
export function verify({ top, timescale }: G.Design): void {
  if (timescale.precision > timescale.unit) {
    throw errorAt(top.loc, 'invalid design: its time precision is coarser than its time unit');
  }
  graphsOf(top).forEach(verifyGraph);
}
