// Builds stages and pipes from TypeScript.
//
//   const stage = new StageBuilder('increment');
//   const a = stage.fluidInput('a', 8);
//   stage.rule({ take: [a], give: [[stage.fluidOutput('y', 8), a.data.add(1)]] });

import { suggestion } from '../support/diagnostics.js';
import { checkKind, checkOptions } from '../support/options.js';
import type { Bits, Driven, Operand } from './builder-values.js';
import { GraphBuilder, type SubInstance } from './builder.js';
import type { Fluid, FluidPort, Graph, Link, LinkEnd } from './graph.js';
import { handshakePorts } from './links.js';

const CLOCK = 'clk';

export interface FluidInput {
  /** Means nothing unless `valid` is 1. */
  readonly data: Bits;
  readonly valid: Bits;
}

export interface FluidOutput {
  readonly stop: Bits;
}

/** Happens as a whole, or not at all. */
export interface Rule {
  /** By default always. */
  readonly when?: Bits;
  readonly take?: readonly FluidInput[];
  readonly give?: readonly (readonly [FluidOutput, Operand])[];
}

/** What stages and pipes share: the input `clk`, and the plain ports `x`, `x_valid` and `x_stop` for a fluid port. */
abstract class FluidBuilder extends GraphBuilder {
  readonly clock: Bits = this.input(CLOCK, 1);

  /** @internal */
  protected addInput(name: string, width: number): FluidInput & { port: FluidPort; stop: Driven } {
    const { inputs, outputs } = this;
    const port = { name, data: inputs.length, valid: inputs.length + 1, stop: outputs.length };
    const [data, valid] = [this.input(name, width), this.input(`${name}_valid`, 1)];
    return { port, data, valid, stop: this.lateOutput(`${name}_stop`, 1) };
  }

  /** @internal */
  protected addOutput(
    name: string,
    width: number,
  ): FluidOutput & { port: FluidPort; data: Driven; valid: Driven } {
    const { inputs, outputs } = this;
    const port = { name, data: outputs.length, valid: outputs.length + 1, stop: inputs.length };
    const [data, valid] = [this.lateOutput(name, width), this.lateOutput(`${name}_valid`, 1)];
    return { port, data, valid, stop: this.input(`${name}_stop`, 1) };
  }

  private lateOutput(name: string, width: number): Driven {
    const wire = this.wire(name, width);
    this.output(name, wire);
    return wire;
  }
}

/** What the rules so far do with a fluid port. */
interface Use {
  readonly port: FluidPort;
  /** Whether it is empty, or stopped. */
  readonly blocked: Bits;
  moves: Bits;
  waits: Bits;
  /** For an output, once a rule gives to it. */
  data?: Bits;
  connect(use: Use): void;
}

export class StageBuilder extends FluidBuilder {
  private readonly takers = new Map<FluidInput, Use>();
  private readonly givers = new Map<FluidOutput, Use & { readonly width: number }>();
  private fluid: Fluid | undefined;

  fluidInput(name: string, width: number): FluidInput {
    const { port, data, valid, stop } = this.addInput(name, width);
    const input = { data, valid };
    this.takers.set(
      input,
      this.unused(port, valid.not(), ({ moves }) => void stop.drive(moves.not())),
    );
    return input;
  }

  fluidOutput(name: string, width: number): FluidOutput {
    const { port, data, valid, stop } = this.addOutput(name, width);
    const output = { stop };
    const connect = (use: Use): void => {
      data.drive(use.data ?? 0);
      valid.drive(use.moves);
    };
    this.givers.set(output, { ...this.unused(port, stop, connect), width });
    return output;
  }

  /**
   * Gives the bit that says that the rule fires, to enable flops, writes and prints with. It does not if an input
   * is empty, if an output is stopped, or if an earlier rule moves a token on one of its ports.
   */
  rule(rule: Rule): Bits {
    this.checkOpen();
    checkOptions('rule', rule, { when: ['object'], take: ['list'], give: ['list'] });
    const { when = this.constant(1, 1), take = [], give = [] } = rule;
    for (const pair of give) checkKind("each item of a rule's 'give'", pair, 'list');
    const outputs = give.map(([output]) => this.useOf(this.givers, output, 'output'));
    const uses = [...take.map((input) => this.useOf(this.takers, input, 'input')), ...outputs];
    if (new Set(uses).size < uses.length) throw this.workspace.error('a rule names a fluid port twice');
    this.workspace.node(when, "the 'when' of a rule", 1);
    let fires = uses.reduce((free, { moves }) => free.and(moves.not()), when);
    for (const use of uses) {
      use.waits = use.waits.or(fires.and(use.blocked));
      fires = fires.and(use.blocked.not());
    }
    for (const use of uses) use.moves = use.moves.or(fires);
    outputs.forEach((use, index) => {
      const value = this.workspace.bits(give[index][1], `a token for '${use.port.name}'`, use.width);
      use.data = use.data ? this.mux(fires, value, use.data) : value;
    });
    return fires;
  }

  /** @internal */
  protected override finishFluid(): Fluid {
    const finish = (use: Use): FluidPort => {
      use.connect(use);
      return { ...use.port, waits: use.waits.node };
    };
    return (this.fluid ??= {
      kind: 'stage',
      clock: 0,
      inputs: [...this.takers.values()].map(finish),
      outputs: [...this.givers.values()].map(finish),
      links: [],
    });
  }

  private checkOpen(): void {
    if (this.fluid)
      throw this.workspace.error('a stage takes no more fluid ports or rules once it has been built');
  }

  private unused(port: FluidPort, blocked: Bits, connect: Use['connect']): Use {
    this.checkOpen();
    return { port, blocked, moves: this.constant(1, 0), waits: this.constant(1, 0), connect };
  }

  private useOf<Port, Found>(uses: ReadonlyMap<Port, Found>, port: Port, kind: string): Found {
    const use = uses.get(port);
    if (!use) throw this.workspace.error(`a rule names something that is not a fluid ${kind} of this stage`);
    return use;
  }
}

export class PipeBuilder extends FluidBuilder {
  private readonly fluidInputs: FluidPort[] = [];
  private readonly fluidOutputs: FluidPort[] = [];
  private readonly links: Link[] = [];
  /** Where a link may start and end, by name. */
  private readonly ends = { from: new Map<string, LinkEnd>(), to: new Map<string, LinkEnd>() };

  fluidInput(name: string, width: number): void {
    const { port, stop } = this.addInput(name, width);
    stop.drive(0);
    this.ends.from.set(name, { port: this.fluidInputs.push(port) - 1 });
  }

  fluidOutput(name: string, width: number): void {
    const { port, data, valid } = this.addOutput(name, width);
    data.drive(0);
    valid.drive(0);
    this.ends.to.set(name, { port: this.fluidOutputs.push(port) - 1 });
  }

  /** For a stage or a pipe, `inputs` has only the plain inputs other than the clock. */
  override instance(name: string, graph: Graph, inputs: Readonly<Record<string, Operand>> = {}): SubInstance {
    this.checkInstance(name, graph, inputs);
    const { fluid } = graph;
    if (!fluid) return super.instance(name, graph, inputs);
    const linked = [...handshakePorts(fluid).inputs];
    const unused = Object.fromEntries(linked.map((port) => [graph.inputs[port].name, 0]));
    const taken = Object.keys(inputs).find((given) => Object.hasOwn(unused, given));
    if (taken !== undefined)
      throw this.workspace.error(`'${name}.${taken}' is part of a fluid port; connect it with 'link'`);
    const instance = this.instances.length;
    const result = super.instance(name, graph, {
      ...unused,
      [graph.inputs[fluid.clock].name]: this.clock,
      ...inputs,
    });
    fluid.inputs.forEach((input, port) => this.ends.to.set(`${name}.${input.name}`, { instance, port }));
    fluid.outputs.forEach((output, port) => this.ends.from.set(`${name}.${output.name}`, { instance, port }));
    return result;
  }

  /** Each end is a fluid port of the pipe, or `instance.port`. */
  link(from: string, to: string, name = from): void {
    this.links.push({ name, from: this.endOf('from', from), to: this.endOf('to', to) });
  }

  /** @internal */
  protected override finishFluid(): Fluid {
    const [inputs, outputs] = [[...this.fluidInputs], [...this.fluidOutputs]];
    return { kind: 'pipe', clock: 0, inputs, outputs, links: [...this.links] };
  }

  private endOf(side: 'from' | 'to', name: string): LinkEnd {
    const end = this.ends[side].get(name);
    if (end) return end;
    throw this.workspace.error(`no link can go ${side} '${name}'${suggestion(name, this.ends[side].keys())}`);
  }
}
