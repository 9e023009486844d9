// Behavioural processes, as `initial`, `always` and `final` blocks.

import type { CodeRange, NodeId, Process } from '../../lgraph/graph.js';
import { errorAt, type Warn } from '../../support/diagnostics.js';
import { recoverFlow, type Flow, type Region, type Step } from './control-flow.js';
import { simulatedOnly, type Printer } from './printer.js';
import { line, type Body, type Line, type Piece, type Statement } from './statements.js';
import { counts, fillsState, isSynthesizable, isSynthesized, looksLikeHardware } from './synthesizable.js';
import type { Writers } from './writers.js';

/** The named blocks around a statement, the outermost first. */
type Labels = readonly { readonly label: string; readonly ends?: number }[];

const JOINS = { all: 'join', any: 'join_any', none: 'join_none' } as const;

export class Processes {
  private readonly flows: Flow[][];
  private readonly regions = new Map<string, Region>();
  /** The hierarchical name of each region's block. */
  private readonly paths = new Map<Region, string>();
  private readonly labels = new Map<Flow | Step, string>();
  /** Whether the process being written is shown to synthesis, which must then not see its prints. */
  private hidesCalls = false;

  /** The printer evaluates operands when it reaches them. */
  constructor(
    private readonly writers: Writers,
    private readonly printer: Printer,
    private readonly warn: Warn,
  ) {
    const { processes } = writers.legal.graph;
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
    const { processes } = this.writers.legal.graph;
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
        const label = this.writers.nets.names.invent('block');
        this.labels.set(flow, label);
        if (flow.region) this.paths.set(flow.region, path + label);
        this.nameBlocks(flow.body, `${path}${label}.`);
      }
    }
  }

  /** Icarus 11 waits for the only branch of a fork, whatever its join, unless the fork has a name. */
  private nameFork(step: Step & { kind: 'fork' }, path: string): void {
    const label =
      step.join === 'none' && step.branches.length === 1 && this.writers.nets.names.invent('thread');
    if (label) this.labels.set(step, label);
    for (const branch of step.branches)
      this.nameBlocks(this.flows[branch], label ? `${path}${label}.` : path);
  }

  private block(process: Process, flows: readonly Flow[]): string[] {
    const { printer } = this;
    const { legal, nets, events } = this.writers;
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
      (isLogic !== undefined || (!repeats && fillsState(legal.graph, process))) &&
      isSynthesizable(legal.graph, process, rest);
    for (const step of this.hidesCalls && !repeats ? process.code : [])
      if (step.kind === 'write' || step.kind === 'defer') nets.storage[step.storage].setAtStart = true;
    if (!this.hidesCalls && looksLikeHardware(legal.graph, process))
      this.warn(
        process.loc,
        'this block is written for simulation only: synthesis will not see what it assigns',
      );
    const body = this.body(rest, [], process);
    const shown = (lines: string[]): string[] => (this.hidesCalls ? lines : simulatedOnly(lines));
    if (first) return shown(printer.under(`always ${events.control(first.triggers)}`, body));
    if (!isLogic)
      return shown(printer.under(repeats ? 'always' : process.start === 'final' ? 'final' : 'initial', body));
    // It runs once before it first waits, as combinational logic does.
    const wait: Line = { ...line(events.control(isLogic.triggers)), simulated: this.hidesCalls };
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
        const counter = counts(flows[at - 1], flow) ? ([body.pop(), inner.pop()] as [Line, Line]) : undefined;
        body.push({ kind: 'loop', test: flow.test, counter, body: inner });
      }
    });
    return body;
  }

  private step(step: Step, labels: Labels, process: Process): Body {
    const { writes, calls } = this.writers;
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
        return [line(...count, this.writers.events.control(step.triggers))];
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
    const { legal, calls } = this.writers;
    const { processes } = legal.graph;
    const [pause, print, ...more] = branches.length === 1 ? processes[branches[0]].code : [];
    if (join === 'none' && pause?.kind === 'postpone' && print?.kind === 'call' && more.length === 0) {
      const [{ pieces }] = calls.lines(print.call, labels.length > 0);
      const [name, ...args] = pieces.map((piece) =>
        typeof piece === 'string' ? piece : this.writers.events.watched(piece),
      );
      return [line(name.replace('display', 'strobe'), ...args)];
    }
    const label = this.labels.get(step);
    const outer = [...labels, ...(label ? [{ label }] : [])].map((block) => ({ label: block.label }));
    const bodies = branches.map((at) => this.body(this.flows[at], outer, processes[at]));
    return [{ kind: 'fork', label, join: JOINS[join], branches: bodies }];
  }

  private delay(ticks: NodeId): Piece[] {
    const { logic, ticksPerUnit } = this.writers.legal;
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
