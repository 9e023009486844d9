// Gathers the variables, drivers and clocked statements of one LNAST module.

import type {
  Block,
  Call,
  Expression,
  Instantiation,
  Module,
  Statement,
  Variable,
} from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { ref } from '../../../lnast/build.js';
import { spend } from '../values/effort.js';
import { Fault } from '../values/value.js';

/** A nanosecond, as a power of ten. */
export const TIME_UNIT = -9;

/** Where names clash, the earlier rank keeps its own and the later gets a number. */
const RANKS = ['port', 'handshake', 'state', 'net'] as const;

/** Keeps the variables and the tasks of a design to about a million. */
const ITEM_STEPS = 8;

export interface Shape {
  readonly signed?: boolean;
  readonly depth?: number;
  readonly init?: bigint;
  readonly loc?: Location;
}

/** What happens at the rising edges of one clock, with one reset. */
export class Domain {
  readonly statements: Statement[] = [];
  readonly resets: Statement[] = [];
  /** The flop that delays each value by a cycle. */
  readonly delayed = new Map<Expression, Expression>();

  /** With no clock of its own, it has the module's. */
  constructor(
    readonly clock?: Expression,
    readonly reset?: Expression,
  ) {}
}

export function write(
  kind: 'assign' | 'defer',
  variable: Variable,
  value: Expression,
  index?: Expression,
): Statement {
  return { kind, target: { variable, index, width: variable.width }, value, loc: variable.loc };
}

export function when(
  condition: Expression,
  body: readonly Statement[],
  otherwise: readonly Statement[] = [],
): readonly Statement[] {
  if (condition.op === 'const') return condition.value ? body : otherwise;
  return body.length + otherwise.length === 0
    ? []
    : [{ kind: 'if', branches: [{ condition, body }], otherwise }];
}

export function task(
  name: string,
  args: Call['args'],
  loc: Location | undefined,
  result?: Call['result'],
): Statement {
  spend(args.reduce((steps, arg) => steps + (arg.kind === 'text' ? arg.text.length / 16 : 1), ITEM_STEPS));
  return { kind: 'call', call: { name, args, result, scope: '', timeUnit: TIME_UNIT, loc }, loc };
}

export class Netlist {
  readonly inputs: Variable[] = [];
  readonly outputs: Variable[] = [];
  readonly instances: Instantiation[] = [];
  /** Run before time 0. */
  readonly setup: Statement[] = [];
  private readonly ranked = RANKS.map((): (Variable & { name: string })[] => []);
  private readonly drivers = new Map<Variable, Expression>();
  private readonly nets = new Map<Expression, Expression>();
  private readonly domains: Domain[] = [];
  /** Nets that were read before they were driven, so that a loop may pass through them. */
  private readonly early: Variable[] = [];

  declare(rank: (typeof RANKS)[number], name: string, width: number, shape: Shape = {}): Variable {
    const { signed, depth, init, loc } = shape;
    spend(ITEM_STEPS + name.length / 64);
    const variable = {
      name: name.replace(/\[(\d+)\]/g, '_$1'),
      kind: init === undefined ? ('net' as const) : ('variable' as const),
      width,
      type: signed ? ('signed' as const) : ('unsigned' as const),
      dimensions: depth === undefined ? [] : [{ left: 0, right: depth - 1 }],
      init,
      loc,
    };
    this.ranked[RANKS.indexOf(rank)].push(variable);
    return variable;
  }

  /** The one-bit input of this name, which is added if there is none. */
  signal(name: string): Variable {
    let input = this.inputs.find((port) => port.name === name);
    if (!input) {
      spend(this.inputs.length / 16);
      this.inputs.unshift((input = this.declare('handshake', name, 1)));
    }
    if (input.width !== 1)
      throw new Fault(`'${name}' is a clock or reset, so it must have one bit`, input.loc);
    return input;
  }

  get clock(): Variable {
    return this.signal('clk');
  }

  drive(variable: Variable, value: Expression): void {
    this.drivers.set(variable, value);
  }

  /** A net that is read before `drive` gives it its value. */
  promise(name: string, width: number, shape: Shape): Variable {
    const variable = this.declare('net', name, width, shape);
    this.early.push(variable);
    return variable;
  }

  /** The value, through a net that users can see. Nets also keep each statement's expression small. */
  named(node: Expression, name: string, shape?: Shape): Expression {
    if (node.op === 'const' || (node.op === 'ref' && node.args.length === 0)) return node;
    let net = this.nets.get(node);
    if (!net) {
      const variable = this.declare('net', name, node.width, shape);
      this.drive(variable, node);
      this.nets.set(node, (net = ref(variable)));
    }
    return net;
  }

  domain(clock?: Expression, reset?: Expression): Domain {
    const isSame = (a?: Expression, b?: Expression): boolean =>
      a === b || (a?.op === 'ref' && b?.op === 'ref' && a.variable === b.variable && a.args.length === 0);
    spend(this.domains.length / 16);
    let domain = this.domains.find((other) => isSame(other.clock, clock) && isSame(other.reset, reset));
    if (!domain) this.domains.push((domain = new Domain(clock, reset)));
    return domain;
  }

  /** The clocked statements run only where `commit` holds. */
  finish(name: string, loc: Location | undefined, commit: Expression, fluid?: Module['fluid']): Module {
    this.checkLoops();
    const blocks: Block[] = [];
    if (this.setup.length > 0) blocks.push({ kind: 'block', runs: 'setup', body: this.setup, loc });
    for (const [variable, value] of this.drivers) {
      blocks.push({
        kind: 'block',
        runs: 'assign',
        body: [write('assign', variable, value)],
        loc: variable.loc,
      });
    }
    for (const { clock, reset, statements, resets } of this.domains) {
      const body = when(commit, reset ? when(reset, resets, statements) : statements);
      if (body.length === 0) continue;
      const wait: Statement = {
        kind: 'wait',
        triggers: [{ edge: 'rise', signal: clock ?? ref(this.clock) }],
        loc,
      };
      blocks.push({ kind: 'block', runs: 'always', body: [wait, ...body], loc });
    }
    this.settleNames();
    const { inputs, outputs } = this;
    return {
      name,
      inputs,
      outputs,
      variables: this.ranked.flat(),
      items: [...blocks, ...this.instances],
      fluid,
      loc,
    };
  }

  /** Of the values that a variable takes, the last gets its plain name. */
  private settleNames(): void {
    const taken = new Set<string>();
    const copies = new Map<string, number>();
    RANKS.forEach((rank, at) => {
      if (rank === 'net') for (const { name } of this.instances) taken.add(name);
      for (const variable of rank === 'net' ? [...this.ranked[at]].reverse() : this.ranked[at]) {
        const wanted = variable.name;
        let copy = copies.get(wanted) ?? 0;
        while (taken.has(variable.name)) variable.name = `${wanted}_${++copy}`;
        copies.set(wanted, copy);
        taken.add(variable.name);
      }
    });
  }

  private checkLoops(): void {
    const done = new Set<Expression>();
    const open = new Set<Expression>();
    const stack = this.early.map((variable) => ref(variable));
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (open.delete(node) || done.has(node)) {
        done.add(node);
        stack.pop();
        continue;
      }
      open.add(node);
      const driver = node.op === 'ref' ? this.drivers.get(node.variable) : undefined;
      for (const source of driver ? [driver] : node.args) {
        if (open.has(source)) throw this.loopFault([...open].slice([...open].indexOf(source)));
        stack.push(source);
      }
    }
  }

  private loopFault(loop: readonly Expression[]): Fault {
    const members = new Set(loop.map((node) => node.op === 'ref' && node.variable));
    const { name, loc } = this.early.find((variable) => members.has(variable)) as Variable;
    return new Fault(
      `'${name}' depends on itself within a cycle; assign it before reading it, or with '=#'`,
      loc,
    );
  }
}
