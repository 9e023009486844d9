// The life of one simulation: its present build, its scheduler, and the host that its system tasks see.

import { carryOver, initialize } from '../../runtime/initial-state.js';
import type { MachineHost } from '../../runtime/machine.js';
import { Scheduler } from '../../runtime/scheduler.js';
import type { CycleWindow, Probe, TaskHost, TracedSignal } from '../../runtime/task-interface.js';
import { Tasks } from '../../runtime/tasks/index.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { stayAwakeWhileForced } from '../passes/fluid/sleep.js';
import { allowForce } from '../passes/force.js';
import { errorAt } from '../support/diagnostics.js';
import { Build } from './build.js';
import { Output } from './output.js';
import { warningSink } from './read.js';
import type { Recipe } from './recipe.js';
import { Tracing } from './tracing.js';
import type { LoadOptions } from './types.js';
import { Watch } from './watch.js';

const MAX_FAILURES = 100;

export class Session implements TaskHost {
  readonly timePrecision: number;
  readonly plusargs: readonly string[];
  readonly seed: number;
  readonly failures: string[] = [];
  readonly scheduler: Scheduler;
  readonly watch = new Watch();
  build: Build;
  /** `running` is inside generated code, where only a system task or an imported function can call back. */
  private phase: 'new' | 'paused' | 'running' | 'closed' = 'new';
  /** What was thrown in the middle of a time step, which cannot go on. */
  private fault: unknown;
  private readonly output: Output;
  private readonly tell: (message: string) => void;
  private readonly tasks: Tasks;
  private readonly tracing: Tracing;
  private readonly forceable = new Map<Graph, Map<string, NodeId>>();
  private readonly machineHost: MachineHost = { bind: (site) => this.tasks.bind(site), watch: this.watch };

  constructor(
    readonly recipe: Recipe,
    options: LoadOptions,
  ) {
    this.timePrecision = recipe.design.timescale.precision;
    this.plusargs = (options.plusargs ?? []).map((arg) => arg.replace(/^\+/, ''));
    this.seed = options.seed ?? 0;
    this.output = new Output(options.onOutput);
    this.tell = warningSink(options);
    this.tracing = new Tracing(recipe.closed, () => this.build);
    this.build = new Build(recipe, recipe.closed, this.machineHost);
    const { machine } = this.build;
    initialize(machine.state, machine.model.layout, options.xInit === 'random' ? this.seed : undefined);
    this.scheduler = new Scheduler(machine, this.watch);
    this.tasks = new Tasks(this, options.imports);
  }

  get started(): boolean {
    return this.phase !== 'new';
  }

  /** Runs time 0, unless that has happened. */
  start(): void {
    if (this.phase === 'new') this.advance(() => this.scheduler.start());
  }

  /** Runs some of the design's code. */
  advance<Result>(action: () => Result): Result {
    if (this.phase === 'closed') throw errorAt(undefined, 'the simulation is closed');
    if (this.phase === 'running')
      throw errorAt(undefined, 'an imported function cannot poke or run the simulation');
    if (this.fault !== undefined) throw this.fault;
    this.phase = 'running';
    try {
      return action();
    } catch (error) {
      this.fault = error;
      throw error;
    } finally {
      this.phase = 'paused';
    }
  }

  /** Lets the design see a poke. Before time 0 there is nothing to see it. */
  react(): void {
    if (this.started) this.advance(this.scheduler.react);
  }

  /** Makes a net overridable in every instance of its module, which takes a new build. */
  allowForce(graph: Graph, net: string, node: NodeId): void {
    const nets = this.forceable.get(graph) ?? new Map<string, NodeId>();
    if (nets.has(net)) return;
    this.forceable.set(graph, nets.set(net, node));
    this.advance(() => {
      const old = this.build.machine;
      const closed = stayAwakeWhileForced(allowForce(this.recipe.closed, this.forceable));
      this.build = new Build(this.recipe, closed, this.machineHost);
      const { machine } = this.build;
      carryOver(old.state, old.model.layout, machine.state, machine.model.layout);
      this.scheduler.swap(machine);
    });
  }

  flush(): void {
    this.output.flush();
    this.tasks.flush();
  }

  close(): void {
    if (this.phase === 'closed') return;
    try {
      if (this.started && this.fault === undefined) this.advance(() => this.scheduler.conclude());
    } finally {
      this.phase = 'closed';
      this.output.flush();
      this.tasks.close();
    }
  }

  now(): number {
    return this.build.machine.time;
  }

  stateWords(): Int32Array[] {
    const { state, engine } = this.build.machine;
    return [state.limbs, engine.scratch.limbs, this.scheduler.pendingWrites()];
  }

  print(bytes: string): void {
    this.output.print(bytes);
  }

  warn(message: string): void {
    this.output.flush();
    this.tell(message);
  }

  fail(message: string): void {
    if (this.failures.length < MAX_FAILURES) this.failures.push(message);
    this.warn(message);
  }

  finish(): void {
    this.scheduler.finish();
  }

  signals(): readonly TracedSignal[] {
    return this.tracing.signals();
  }

  probe(signals: readonly TracedSignal[]): Probe {
    return this.tracing.probe(signals);
  }

  cycle(): number {
    return this.scheduler.cycle;
  }

  onStep(observer: () => void, window: CycleWindow = { from: 0, to: Infinity }): () => void {
    this.scheduler.observers.set(observer, window);
    return () => void this.scheduler.observers.delete(observer);
  }
}
