// The life of one simulation: its present build, its scheduler, and the host that its system tasks see.

import { carryOver, initialize } from '../../runtime/initial-state.js';
import type { MachineHost } from '../../runtime/machine.js';
import { Scheduler, type Moment } from '../../runtime/scheduler.js';
import type { CycleWindow, Probe, TaskHost, TracedSignal } from '../../runtime/task-interface.js';
import { Tasks } from '../../runtime/tasks/index.js';
import { inventoryOf } from '../state/inventory.js';
import { Keepers } from '../state/keepers.js';
import { restoreLoops, saveLoops } from '../state/loops.js';
import { renamed, type Chain } from '../state/transform.js';
import { errorAt } from '../support/diagnostics.js';
import type { Build } from './build.js';
import { buildHolding, canHold, writeHold } from './holds.js';
import type { Journal } from './journal.js';
import { Output } from './output.js';
import { warningSink } from './read.js';
import type { Recipe } from './recipe.js';
import { hasSignal, targetOf, type Target } from './targets.js';
import { Tokens } from './tokens.js';
import { Tracing } from './tracing.js';
import type { LoadOptions } from './types.js';
import { Watch } from './watch.js';

const MAX_FAILURES = 100;

const start = (scheduler: Scheduler): void => scheduler.start();
const react = (scheduler: Scheduler): void => scheduler.react();

export interface SessionOptions extends LoadOptions {
  /** It writes no files and no waveform of `$dumpvars`, as those are another simulation's. */
  readonly isolated?: boolean;
}

export class Session implements TaskHost {
  plusargs: readonly string[];
  readonly seed: number;
  readonly isolated: boolean;
  readonly failures: string[] = [];
  readonly scheduler: Scheduler;
  readonly tasks: Tasks;
  readonly watch: Watch = new Watch(this);
  readonly keepers = new Keepers();
  readonly tokens: Tokens;
  build: Build;
  /** The nets that pokes hold. */
  holds: ReadonlyMap<string, bigint> = new Map();
  /** The renames of each edit since it was loaded, which handles and devices follow. */
  renames: Chain = [];
  /** Set while a history is kept. */
  journal: Journal | undefined;
  /** Set during a run, devices' turns included. */
  isRunning = false;
  /** `running` is inside generated code, where only a system task or an imported function can call back. */
  private phase: 'new' | 'paused' | 'running' | 'closed' = 'new';
  /** What was thrown in the middle of a time step, which cannot go on. */
  private fault: unknown;
  private readonly output: Output;
  private readonly tell: (message: string) => void;
  private readonly tracing = new Tracing(this);
  private readonly unwritten = new Set<string>();
  /** The one-bit inputs that were poked before time 0. */
  private readonly presets = new Set<string>();
  private readonly machineHost: MachineHost = { bind: (site) => this.tasks.bind(site), watch: this.watch };

  constructor(
    public recipe: Recipe,
    readonly options: SessionOptions,
  ) {
    this.plusargs = (options.plusargs ?? []).map((arg) => arg.replace(/^\+/, ''));
    this.seed = options.seed ?? 0;
    this.isolated = options.isolated ?? false;
    this.output = new Output(options.onOutput);
    this.tell = warningSink(options);
    this.build = this.buildOf(recipe);
    this.initialize(this.build);
    this.scheduler = new Scheduler(this.build.machine, this.watch, recipe.design.top.inputs.length > 0);
    this.tasks = new Tasks(this, options.imports);
    this.tokens = new Tokens(this);
  }

  get timePrecision(): number {
    return this.recipe.design.timescale.precision;
  }

  /** While it is set, nothing is printed, told, traced or written to a file. */
  get silent(): boolean {
    return this.scheduler.unobserved;
  }

  set silent(silent: boolean) {
    this.flush();
    this.scheduler.unobserved = silent;
  }

  get muted(): boolean {
    return this.isolated || this.scheduler.unobserved;
  }

  /** Whether a fault has left it in the middle of a time step. Only a restore gets it out. */
  get isStuck(): boolean {
    return this.fault !== undefined;
  }

  get started(): boolean {
    return this.phase !== 'new';
  }

  /** Runs time 0, unless that has happened. */
  start(): void {
    if (this.phase === 'new') this.advance(start, undefined);
  }

  /** Told before a poke of a one-bit input. Its first gives it a first value; a later change is an edge, to be seen. */
  startForEdge(input: string, isChange: boolean): void {
    if (isChange && this.presets.has(input)) this.start();
    else this.presets.add(input);
  }

  /** Runs some of the design's code. The action takes an argument so that it need not be a closure. */
  advance<Given, Result>(action: (scheduler: Scheduler, given: Given) => Result, given: Given): Result {
    if (this.phase === 'closed') throw errorAt(undefined, 'the simulation is closed');
    if (this.phase === 'running')
      throw errorAt(undefined, 'an imported function cannot poke or run the simulation');
    if (this.fault !== undefined) throw this.fault;
    this.phase = 'running';
    try {
      return action(this.scheduler, given);
    } catch (error) {
      this.fault = error;
      throw error;
    } finally {
      this.phase = 'paused';
    }
  }

  /** Lets the design see a poke. Before time 0 there is nothing to see it. */
  react(): void {
    if (this.started) this.advance(react, undefined);
  }

  /** Throws unless it is between runs. `deed` completes "cannot ...". */
  checkPaused(deed: string): void {
    if (this.phase === 'closed') throw errorAt(undefined, 'the simulation is closed');
    if (this.isRunning || this.phase === 'running')
      throw errorAt(
        undefined,
        `a device or an imported function cannot ${deed}; end the run first, as with 'until'`,
      );
  }

  /** A build for this session, with no state yet, in which pokes can hold these nets. */
  buildOf(recipe: Recipe, nets: Iterable<string> = []): Build {
    return buildHolding(recipe, nets, this.machineHost);
  }

  /** Gives a build whose state is all zeros its first values. */
  initialize({ machine }: Build): void {
    initialize(machine.state, machine.model.layout, this.options.xInit === 'random' ? this.seed : undefined);
  }

  /** Where it is in time, and what its threads wait for. */
  moment(): Moment {
    if (this.fault !== undefined) throw this.fault;
    const { scheduler, started } = this;
    const schedule = scheduler.save(inventoryOf(this.recipe, this.build).places);
    return { started, time: this.now(), cycle: scheduler.cycle, finished: scheduler.finished, schedule };
  }

  /**
   * Goes on with a build that has been given its state; no trigger fires. Without a moment it goes on from the
   * present one, and then both builds must have the same processes.
   */
  install(recipe: Recipe, build: Build, moment = this.moment(), holds = this.holds): void {
    const isNew = recipe !== this.recipe;
    [this.recipe, this.build, this.holds] = [
      recipe,
      this.ableToHold(recipe, build, [...holds.keys()]),
      holds,
    ];
    for (const [net, bits] of holds) writeHold(this.build, net, bits);
    [this.fault, this.phase] = [undefined, moment.started ? 'paused' : 'new'];
    this.presets.clear();
    this.scheduler.load(this.build.machine, moment, inventoryOf(recipe, this.build).places);
    if (isNew) this.tokens.rebind();
  }

  /** Overrides a net, or with no bits gives it back to its drivers. The first time takes a new build. */
  hold(net: string, bits: bigint | undefined): void {
    if (bits !== undefined && !canHold(this.build, net)) {
      const build = this.advance(() => this.ableToHold(this.recipe, this.build, [net]), undefined);
      this.install(this.recipe, build);
    }
    const holds = new Map(this.holds);
    if (bits === undefined) holds.delete(net);
    else holds.set(net, bits);
    this.holds = holds;
    writeHold(this.build, net, bits);
  }

  /** What a signal of an earlier version of the design is called now. */
  nameNow(name: string): string {
    if (this.renames.length === 0 || hasSignal(this.recipe.closed, name)) return name;
    return renamed(this.renames, name) ?? name;
  }

  locate(name: string): Target {
    return targetOf(this.recipe.closed, this.nameNow(name));
  }

  flush(): void {
    this.output.flush();
    this.tasks.flush();
  }

  /** Unless it `concludes`, no `final` block runs. */
  close(concludes = true): void {
    if (this.phase === 'closed') return;
    this.journal = undefined;
    try {
      if (concludes && this.started && this.fault === undefined)
        this.advance((scheduler) => scheduler.conclude(), undefined);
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
    if (!this.scheduler.unobserved) this.output.print(bytes);
  }

  warn(message: string): void {
    this.output.flush();
    if (!this.silent) this.tell(message);
  }

  dropWrite(path: string): void {
    if (this.silent || this.unwritten.size === this.unwritten.add(path).size) return;
    this.warn(`warning: a fork does not write to '${path}'`);
  }

  intercept(name: string, boxes: readonly { value: unknown }[], call: () => unknown): unknown {
    return this.journal ? this.journal.callImport(name, boxes, call) : call();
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

  /** The build itself, or else one with its state in which these nets can be held too. */
  private ableToHold(recipe: Recipe, build: Build, nets: readonly string[]): Build {
    if (nets.every((net) => canHold(build, net))) return build;
    const next = buildHolding(recipe, nets, this.machineHost, build);
    const [from, to] = [build.machine, next.machine];
    carryOver(from.state, from.model.layout, to.state, to.model.layout);
    restoreLoops(next, saveLoops(build));
    return next;
  }
}
