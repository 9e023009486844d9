// Behavioural processes, as `initial`, `always` and `final` blocks.

import type { CodeRange, Instruction, NodeId, Process, Trigger } from '../../lgraph/graph.js';
import { postOrder } from '../../lgraph/traverse.js';
import { errorAt, type Warn } from '../../support/diagnostics.js';
import type { Calls } from './calls.js';
import { recoverFlow, type Flow, type Region, type Step } from './control-flow.js';
import type { LegalGraph } from './legalize.js';
import type { Nets } from './nets.js';
import { simulatedOnly, type Printer } from './printer.js';
import { line, type Body, type Line, type Operand, type Piece, type Statement } from './statements.js';
import type { Writes } from './writes.js';

export interface Surroundings {
  readonly legal: LegalGraph;
  readonly nets: Nets;
  readonly writes: Writes;
  readonly calls: Calls;
  /** Evaluates operands when it reaches them. */
  readonly printer: Printer;
  readonly warn: Warn;
  /** Such as `@(posedge clock)`. */
  event(triggers: readonly Trigger[]): string;
  /** An expression that follows a value at all times. */
  watched(operand: Operand): string;
}

/** The named blocks around a statement, the outermost first. */
type Labels = readonly { readonly label: string; readonly ends?: number }[];

const JOINS = { all: 'join', any: 'join_any', none: 'join_none' } as const;
const SYNTHESIZED_CALLS = ['$readmemh', '$readmemb', 'memory.load'];

function isSynthesized(step: Instruction): boolean {
  return (
    step.kind === 'call' && SYNTHESIZED_CALLS.includes(step.call.name) && step.call.args[0].kind === 'text'
  );
}

export class Processes {
  private readonly flows: Flow[][];
  private readonly regions = new Map<string, Region>();
  /** The hierarchical name of each region's block. */
  private readonly paths = new Map<Region, string>();
  private readonly labels = new Map<Flow | Step, string>();
  /** Whether the process being written is shown to synthesis, which must then not see its prints. */
  private hidesCalls = false;

  constructor(private readonly around: Surroundings) {
    const { processes } = around.legal.graph;
    const regions = processes.map((): Region[] => []);
    for (const range of processes.flatMap(({ code }) =>
      code.flatMap((step) => (step.kind === 'disable' ? step.ranges : [])),
    )) {
      if (range.from === range.to || this.regionOf(range)) continue;
      this.regions.set(`${range.process} ${range.from} ${range.to}`, range);
      regions[range.process].push(range);
    }
    this.flows = processes.map((process, at) => recoverFlow(process, regions[at]));
    processes.forEach(({ start }, at) => start !== 'fork' && this.nameBlocks(this.flows[at], ''));
  }

  /** The blocks, in the order in which they start. */
  blocks(): string[][] {
    const { processes } = this.around.legal.graph;
    return (['setup', 'always', 'initial', 'final'] as const).flatMap((start) =>
      processes
        .map((process, at) => ({ process, flow: this.flows[at] }))
        .filter(({ process }) => process.start === start && process.code.length > 0)
        .sort((a, b) => a.process.order[0] - b.process.order[0])
        .map(({ process, flow }) => this.block(process, flow)),
    );
  }

  private regionOf({ process, from, to }: CodeRange): Region | undefined {
    return this.regions.get(`${process} ${from} ${to}`);
  }

  private nameBlocks(flows: readonly Flow[], path: string): void {
    for (const flow of flows) {
      if (flow.kind === 'if') this.nameBlocks([...flow.yes, ...flow.no], path);
      else if (flow.kind === 'loop') this.nameBlocks(flow.body, path);
      else if (flow.kind === 'step' && flow.step.kind === 'fork') this.nameFork(flow.step, path);
      else if (flow.kind === 'block') {
        const label = this.around.nets.names.invent('block');
        this.labels.set(flow, label);
        if (flow.region) this.paths.set(flow.region, path + label);
        this.nameBlocks(flow.body, `${path}${label}.`);
      }
    }
  }

  /** Icarus 11 waits for the only branch of a fork, whatever its join, unless the fork has a name. */
  private nameFork(step: Step & { kind: 'fork' }, path: string): void {
    const label =
      step.join === 'none' && step.branches.length === 1 && this.around.nets.names.invent('thread');
    if (label) this.labels.set(step, label);
    for (const branch of step.branches)
      this.nameBlocks(this.flows[branch], label ? `${path}${label}.` : path);
  }

  private block(process: Process, flows: readonly Flow[]): string[] {
    const { printer } = this.around;
    const [only] = flows;
    const repeats =
      process.start === 'always' && flows.length === 1 && only.kind === 'loop' && only.test === undefined;
    const inner = repeats ? only.body : flows;
    const [first, last] = [inner[0], inner.at(-1)].map((flow) =>
      repeats && flow?.kind === 'step' && flow.step.kind === 'wait' && flow.step.count === undefined
        ? flow.step
        : undefined,
    );
    const isLogic = first ?? (last?.triggers.every(({ edge }) => edge === 'change') ? last : undefined);
    const rest = first ? inner.slice(1) : isLogic ? inner.slice(0, -1) : inner;
    this.hidesCalls =
      (isLogic !== undefined || (!repeats && this.fillsState(process))) &&
      this.isSynthesizable(process, rest);
    for (const step of this.hidesCalls && !repeats ? process.code : [])
      if (step.kind === 'write' || step.kind === 'defer')
        this.around.nets.storage[step.storage].setAtStart = true;
    if (!this.hidesCalls && this.looksLikeHardware(process))
      this.around.warn(
        process.loc,
        'this block is written for simulation only: synthesis will not see what it assigns',
      );
    const body = this.body(rest, [], process);
    const shown = (lines: string[]): string[] => (this.hidesCalls ? lines : simulatedOnly(lines));
    if (first) return shown(printer.under(`always ${this.around.event(first.triggers)}`, body));
    if (!isLogic)
      return shown(printer.under(repeats ? 'always' : process.start === 'final' ? 'final' : 'initial', body));
    // It runs once before it first waits, as combinational logic does.
    const wait: Line = { ...line(this.around.event(isLogic.triggers)), simulated: this.hidesCalls };
    if (!this.hidesCalls) return shown(printer.under('always', [...body, wait]));
    return [
      '`ifdef SYNTHESIS',
      'always @*',
      '`else',
      'always',
      '`endif',
      ...printer.under('', [...body, wait]),
    ];
  }

  /** It assigns a user's variable, and waits at most where a flop or combinational logic would. */
  private looksLikeHardware({ start, code }: Process): boolean {
    const { storage } = this.around.legal.graph;
    const pauses = code.filter(({ kind }) => kind === 'wait' || kind === 'delay' || kind === 'fork');
    const isUntimed =
      start === 'always' ? pauses.length === 1 && pauses[0].kind === 'wait' : pauses.length === 0;
    const assigns = code.some((step) => 'storage' in step && !storage[step.storage].name.includes('$'));
    return (start === 'always' || start === 'setup' || start === 'initial') && isUntimed && assigns;
  }

  /** Whether it gives state its first values, from constants and what it has itself assigned. */
  private fillsState({ start, code }: Process): boolean {
    const { nodes } = this.around.legal.logic;
    const assigned = new Set<number>();
    const isKnown = (id: NodeId): boolean => {
      const node = nodes[id];
      return node.op !== 'read' || (assigned.has(node.storage) && node.args.length === 0);
    };
    const seen = new Set<NodeId>();
    const fresh = (id: NodeId): NodeId[] => (seen.has(id) ? [] : (seen.add(id), [...nodes[id].args]));
    const known = code.every((step) => {
      const isReady = postOrder(operandsOfStep(step), fresh).every(isKnown);
      if (step.kind === 'write' || step.kind === 'defer') assigned.add(step.storage);
      return isReady;
    });
    return start !== 'final' && known && (assigned.size > 0 || code.some(isSynthesized));
  }

  /** No time, no reals, no task that gives a value, and no loop but one that counts. */
  private isSynthesizable({ code }: Process, flows: readonly Flow[]): boolean {
    const { nodes } = this.around.legal.logic;
    const isPlain = (flow: Flow, at: number, all: readonly Flow[]): boolean => {
      if (flow.kind === 'if') return flow.yes.every(isPlain) && flow.no.every(isPlain);
      if (flow.kind === 'loop')
        return (
          this.counts(all[at - 1], flow) && this.isBounded(all[at - 1], flow) && flow.body.every(isPlain)
        );
      if (flow.kind !== 'step') return false;
      const { step } = flow;
      if (step.kind === 'call')
        return !step.call.result && step.call.args.every(({ kind }) => kind !== 'variable');
      return step.kind === 'write' || step.kind === 'defer';
    };
    const cone = postOrder(code.flatMap(operandsOfStep), (id) => nodes[id].args);
    return flows.every(isPlain) && cone.every((id) => nodes[id].op !== 'real' && nodes[id].op !== 'time');
  }

  /** Whether a loop is between two writes of one whole register. */
  private counts(before: Flow | undefined, loop: Flow & { kind: 'loop' }): boolean {
    const [start, step] = [before, loop.body.at(-1)].map(wholeWrite);
    return loop.test !== undefined && start !== undefined && start.storage === step?.storage;
  }

  /** Whether a loop that counts does so between constants. */
  private isBounded(before: Flow, { test, body }: Flow & { kind: 'loop' }): boolean {
    const { nodes } = this.around.legal.logic;
    const [start, step] = [before, body[body.length - 1]].map(wholeWrite);
    const cone = postOrder(
      [test, start?.value, step?.value].filter((id) => id !== undefined),
      (id) => nodes[id].args,
    );
    return cone.every((id) => nodes[id].op !== 'read' || nodes[id].storage === start?.storage);
  }

  private body(flows: readonly Flow[], labels: Labels, process: Process): Body {
    const body: Statement[] = [];
    const inside = (inner: readonly Flow[]): Body => this.body(inner, labels, process);
    flows.forEach((flow, at) => {
      if (flow.kind === 'step')
        for (const statement of this.step(flow.step, labels, process)) body.push(statement);
      else if (flow.kind === 'exit')
        body.push(line(`disable ${labels.findLast(({ ends }) => ends === flow.to)?.label}`));
      else if (flow.kind === 'if') {
        const [yes, no] = [inside(flow.yes), inside(flow.no)];
        if (yes.length > 0) body.push({ kind: 'if', tests: [{ node: flow.test }], yes, no });
        else body.push({ kind: 'if', tests: [{ node: flow.test, as: 'false' }], yes: no, no: yes });
      } else if (flow.kind === 'block') {
        const label = this.labels.get(flow) as string;
        body.push({
          kind: 'block',
          label,
          body: this.body(flow.body, [...labels, { label, ends: flow.ends }], process),
        });
      } else {
        const inner = [...inside(flow.body)];
        const counter = this.counts(flows[at - 1], flow)
          ? ([body.pop(), inner.pop()] as [Line, Line])
          : undefined;
        body.push({ kind: 'loop', test: flow.test, counter, body: inner });
      }
    });
    return body;
  }

  private step(step: Step, labels: Labels, process: Process): Body {
    const { writes, calls } = this.around;
    switch (step.kind) {
      case 'write':
        return writes.write(step, [' = '], true);
      case 'defer':
        return writes.write(
          step,
          step.delay === undefined ? [' <= '] : [' <= ', ...this.delay(step.delay), ' '],
          false,
        );
      case 'call': {
        const simulated = this.hidesCalls && !isSynthesized(step);
        return calls.lines(step.call, labels.length > 0).map((part) => ({ ...part, simulated }));
      }
      case 'delay':
        return [line(...this.delay(step.ticks))];
      case 'wait': {
        const count: Piece[] =
          step.count === undefined ? [] : ['repeat (', { node: step.count, as: 'unsigned' }, ') '];
        return [line(...count, this.around.event(step.triggers))];
      }
      case 'fork':
        return this.fork(step, labels);
      case 'children':
        return [line(step.action === 'wait' ? 'wait fork' : 'disable fork')];
      case 'disable':
        return step.ranges
          .flatMap((range) => this.regionOf(range) ?? [])
          .map((region) => line(`disable ${this.paths.get(region)}`));
      case 'postpone':
        throw errorAt(
          process.loc,
          "'$monitor', and other code that waits for the end of a time step, cannot be written as Verilog",
        );
    }
  }

  private fork(step: Step & { kind: 'fork' }, labels: Labels): Body {
    const { branches, join } = step;
    const { legal, calls } = this.around;
    const { processes } = legal.graph;
    const [pause, print, ...more] = branches.length === 1 ? processes[branches[0]].code : [];
    if (join === 'none' && pause?.kind === 'postpone' && print?.kind === 'call' && more.length === 0) {
      const [{ pieces }] = calls.lines(print.call, labels.length > 0);
      const [name, ...args] = pieces.map((piece) =>
        typeof piece === 'string' ? piece : this.around.watched(piece),
      );
      return [line(name.replace('display', 'strobe'), ...args)];
    }
    const label = this.labels.get(step);
    const outer = [...labels, ...(label ? [{ label }] : [])].map((block) => ({ label: block.label }));
    const bodies = branches.map((at) => this.body(this.flows[at], outer, processes[at]));
    return [{ kind: 'fork', label, join: JOINS[join], branches: bodies }];
  }

  private delay(ticks: NodeId): Piece[] {
    const { logic, ticksPerUnit } = this.around.legal;
    const known = logic.value(ticks);
    if (known === undefined)
      return ticksPerUnit === 1
        ? ['#(', { node: ticks, as: 'unsigned' }, ')']
        : ['#($unsigned(', { node: ticks }, `) / ${ticksPerUnit}.0)`];
    const places = Math.round(Math.log10(ticksPerUnit));
    const digits = String(known).padStart(places + 1, '0');
    const [whole, fraction] = [
      digits.slice(0, digits.length - places),
      digits.slice(digits.length - places).replace(/0+$/, ''),
    ];
    return [fraction ? `#${whole}.${fraction}` : Number(whole) < 2 ** 31 ? `#${whole}` : `#(64'd${whole})`];
  }
}

function wholeWrite(flow: Flow | undefined): (Step & { kind: 'write' }) | undefined {
  const step = flow?.kind === 'step' ? flow.step : undefined;
  return step?.kind === 'write' && step.address === undefined && step.mask === undefined ? step : undefined;
}

/** The operands that decide what an instruction does to the state. */
function operandsOfStep(step: Instruction): NodeId[] {
  if (step.kind === 'jump') return step.unless === undefined ? [] : [step.unless];
  if (step.kind !== 'write' && step.kind !== 'defer') return [];
  return [step.value, step.address, step.mask].filter((id) => id !== undefined);
}
