// Wraps a Verilog module as a stage, by the port mapping of a `name :: verilog(...) { }`.

import type { Expression, Module, Variable } from '../../../lnast/tree.js';
import { bitLength, truncate } from '../../../support/bits.js';
import { suggestion } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import { and, concat, constant, equals, not, plus, ref, slice, TRUE } from '../../../lnast/build.js';
import { when, write } from '../logic/netlist.js';
import { FluidLane } from '../logic/ports.js';
import { evaluateType } from '../program/annotations.js';
import type { Context } from '../program/context.js';
import { optionsOf, simpleName } from '../program/words.js';
import type { Declaration, Definition, Expression as Syntax } from '../syntax/ast.js';
import { sized, widthOfInteger } from '../values/integers.js';
import { describeType, widthOfType } from '../values/types.js';
import { constantOf, expectKind, Fault, pathOf, type Value } from '../values/value.js';
import type { BlockInterface, Compiled, PortGroup, Request } from './interface.js';

/** Reads a module from these files and those that the design was given. Parameters are source text. */
export type ReadModule = (
  files: readonly string[],
  name: string,
  parameters: ReadonlyMap<string, string>,
) => Module;

const SETTINGS = ['module', 'clock', 'reset', 'reset_n', 'reset_cycles'];

function verilogText(value: Value): string {
  if (value.kind === 'string') {
    return `"${value.text.replace(/[^ !#-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
  }
  const integer = expectKind(value, 'integer');
  if (BigInt.asIntN(32, integer.min) === integer.min) return String(integer.min);
  const width = widthOfInteger(integer);
  return `${width}'${integer.min < 0n ? 's' : ''}h${truncate(integer.min, width).toString(16)}`;
}

export class Wrapper {
  private readonly declarations: Declaration[] = [];
  private readonly inputs = new Map<Variable, Expression>();
  private readonly outputs = new Map<Variable, Variable>();
  private readonly settings = new Map<string, { readonly value: Value; readonly loc: Location }>();
  private module!: Module;
  /** That the reset is over. */
  private isRunning = TRUE;

  constructor(
    private readonly context: Context,
    private readonly request: Request,
    private readonly face: BlockInterface,
  ) {}

  /** Ports wait until all parameters are known, since the module gives their widths. */
  declarePorts(declaration: Declaration): void {
    this.declarations.push(declaration);
  }

  build({ name, verilog = [], loc }: Definition, readModule: ReadModule): Compiled {
    const { context, face } = this;
    const { netlist, unit } = context;
    if (unit.logicAt)
      throw new Fault('a block that wraps a Verilog module has only parameters and ports', unit.logicAt);
    const files: string[] = [];
    for (const { name: key, value: syntax, loc } of verilog) {
      const value = context.value(syntax as Syntax);
      if (key === undefined) files.push(context.at(loc, () => context.interpreter.findFile(value, loc)));
      else if (SETTINGS.includes(key)) this.settings.set(key, { value, loc });
      else throw new Fault(`'verilog' has no setting '${key}'${suggestion(key, SETTINGS)}`, loc);
    }
    const parameters = new Map([...face.parameters].map(([key, value]) => [key, verilogText(value)]));
    const module = (this.module = readModule(files, this.text('module')?.name ?? name, parameters));
    const clock = this.text('clock');
    if (clock) this.give(this.port('inputs', clock, 1), ref(netlist.clock), clock.loc);
    this.addReset();
    for (const declaration of this.declarations) context.at(declaration.loc, () => this.map(declaration));
    const inputs = module.inputs.map((port) => {
      const value = this.inputs.get(port);
      if (!value) throw new Fault(`input '${port.name}' of module '${module.name}' is not mapped`, loc);
      return value;
    });
    const outputs = module.outputs.map((port) => this.outputs.get(port));
    netlist.instances.push({ kind: 'instance', name: 'wrapped', module, inputs, outputs, loc });
    const fluid = {
      kind: 'stage',
      clock: netlist.clock,
      ...face.finish(context, (lane) => lane.wires),
      links: [],
    } as const;
    return { module: netlist.finish(name, loc, TRUE, fluid), ports: face.ports, instances: 2 };
  }

  private text(key: string): { readonly name: string; readonly loc: Location } | undefined {
    const setting = this.settings.get(key);
    return setting && { name: this.context.at(setting.loc, () => pathOf(setting.value)), loc: setting.loc };
  }

  private port(
    side: 'inputs' | 'outputs',
    { name, loc }: { name: string; loc: Location },
    width?: 1,
  ): Variable {
    const ports = this.module[side];
    const port = ports.find((candidate) => candidate.name === name);
    const hint = suggestion(
      name,
      ports.map((candidate) => candidate.name),
    );
    if (!port)
      throw new Fault(`module '${this.module.name}' has no ${side.slice(0, -1)} '${name}'${hint}`, loc);
    if (width && port.width !== width) throw new Fault(`'${name}' must have one bit, not ${port.width}`, loc);
    return port;
  }

  private give(port: Variable, value: Expression, loc: Location): void {
    if (this.inputs.has(port)) throw new Fault(`input '${port.name}' is mapped twice`, loc);
    this.inputs.set(port, value);
  }

  private take(port: Variable): Expression {
    const net = this.outputs.get(port) ?? this.context.netlist.declare('net', port.name, port.width);
    this.outputs.set(port, net);
    return ref(net);
  }

  private addReset(): void {
    const { context } = this;
    const [high, low] = [this.text('reset'), this.text('reset_n')];
    if (!high && !low) return;
    const setting = this.settings.get('reset_cycles');
    const cycles = setting
      ? context.at(setting.loc, () => constantOf(setting.value, 'a number of cycles'))
      : 1n;
    if (cycles < 1n) throw new Fault('a reset lasts at least one cycle', setting?.loc);
    const age = context.netlist.declare('state', 'reset_age', bitLength(cycles), { init: 0n });
    this.isRunning = equals(ref(age), cycles);
    context.domain.statements.push(...when(not(this.isRunning), [write('defer', age, plus(ref(age), 1))]));
    if (high) this.give(this.port('inputs', high, 1), not(this.isRunning), high.loc);
    if (low) this.give(this.port('inputs', low, 1), this.isRunning, low.loc);
  }

  private map(declaration: Declaration): void {
    const { context, face } = this;
    const { flags, names, subject } = declaration;
    if (names.length > 1) throw new Fault('map each port in a declaration of its own');
    const { name } = simpleName(names[0]);
    const options = optionsOf(
      declaration,
      flags.has('plain') ? ['data'] : ['data', 'valid', 'ready', 'stop'],
      'this mapped port',
    );
    const side = flags.has('input') ? 'inputs' : 'outputs';
    const list = options.get('data');
    const pieces =
      list?.kind === 'tuple' ? list.fields.map(({ value }) => value ?? list) : list ? [list] : [];
    if (!list && flags.has('plain')) throw new Fault(`'${name}' needs 'data:'`);
    const ports = pieces.map((piece) => this.port(side, portName(piece)));
    const width = ports.reduce((sum, port) => sum + port.width, 0);
    const offered = this.request.types.get(name);
    const fits = offered && (width === 0 || widthOfType(offered) === width);
    const type = subject ? evaluateType(context, subject) : fits ? offered : sized(width || 1);
    if (width > 0 && widthOfType(type) !== width) {
      throw new Fault(`'${name}' is ${describeType(type)}, but its data has ${width} bits`);
    }
    face.declarePorts(context, declaration, new Map(), type);
    const [lane] = (face.ports.get(name) as PortGroup).lanes;
    const data = lane instanceof FluidLane ? lane.wires.data : lane.variable;
    if (side === 'outputs') {
      context.netlist.drive(
        data,
        width > 0 ? concat(ports.map((port) => this.take(port))) : constant(data.width, 0),
      );
    } else {
      let offset = 0;
      for (const port of ports)
        this.give(port, slice(ref(data), (offset += port.width) - port.width, port.width), declaration.loc);
    }
    if (lane instanceof FluidLane) this.handshake(lane, side === 'inputs', options);
  }

  private handshake(
    { name, wires, loc }: FluidLane,
    isInput: boolean,
    options: ReadonlyMap<string, Syntax>,
  ): void {
    const { netlist } = this.context;
    const [valid, ready, stop] = ['valid', 'ready', 'stop'].map((key) => options.get(key));
    const back = ready ?? stop;
    if (!valid || !back || (ready && stop))
      throw new Fault(`'${name}' needs 'valid:', and one of 'ready:' and 'stop:'`);
    const forward = this.port(isInput ? 'inputs' : 'outputs', portName(valid), 1);
    const backward = this.port(isInput ? 'outputs' : 'inputs', portName(back), 1);
    const asReady = (bit: Expression): Expression => (ready ? bit : not(bit));
    if (isInput) {
      this.give(forward, and(this.isRunning, ref(wires.valid)), loc);
      netlist.drive(wires.stop, not(and(this.isRunning, asReady(this.take(backward)))));
    } else {
      netlist.drive(wires.valid, and(this.isRunning, this.take(forward)));
      this.give(backward, asReady(and(this.isRunning, not(ref(wires.stop)))), loc);
    }
  }
}

/** A string names a port whose name Pyrope reserves. */
function portName(syntax: Syntax): { readonly name: string; readonly loc: Location } {
  return syntax.kind === 'string' ? { name: syntax.text, loc: syntax.loc } : simpleName(syntax);
}
