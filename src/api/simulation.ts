// The public face of a running design.

import { startTrace, type Trace } from '../../runtime/vcd/index.js';
import { joinPath } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';
import { checkKind, checkOptions, wrongKind } from '../support/options.js';
import { NO_GOALS, runWithDevices } from './drive.js';
import { Memory, Signal } from './handles.js';
import { RECEIVE_OPTIONS, RUN_OPTIONS, TRACE_OPTIONS } from './options.js';
import type { Session } from './session.js';
import { signalsOf, targetOf } from './targets.js';
import { testOf } from './conditions.js';
import type * as Api from './types.js';
import { checkCount, ticksOf } from './values.js';
import type { Goals } from './watch.js';

/** Handles that are kept for `peek` and `poke`, at most. A memory has a name for each word. */
const MAX_HANDLES = 10_000;

export class Simulator implements Api.Simulation {
  readonly #session: Session;
  readonly #handles = new Map<string, Signal>();
  readonly #traces: Trace[] = [];
  /** Of the present run. One object serves all, so that a step allocates nothing. */
  readonly #limits = { cycle: Infinity, time: Infinity, deadline: Infinity };

  constructor(session: Session) {
    this.#session = session;
  }

  static sessionOf(sim: Api.Simulation): Session {
    if (sim instanceof Simulator) return sim.#session;
    throw wrongKind('the simulation', sim, 'one that load or fork has given');
  }

  get top(): string {
    return this.#session.recipe.design.top.name;
  }

  get inputs(): readonly Api.PortInfo[] {
    return this.#session.recipe.design.top.inputs.map(({ name, width }) => ({ name, width }));
  }

  get outputs(): readonly Api.PortInfo[] {
    return this.#session.recipe.design.top.outputs.map(({ name, width }) => ({ name, width }));
  }

  get fluidInputs(): readonly Api.FluidPortInfo[] {
    return this.#session.tokens.bench.inputs;
  }

  get fluidOutputs(): readonly Api.FluidPortInfo[] {
    return this.#session.tokens.bench.outputs;
  }

  get clock(): string | undefined {
    return this.#session.build.machine.model.clock?.name;
  }

  get cycle(): number {
    return this.#session.scheduler.cycle;
  }

  get time(): number {
    const { unit, precision } = this.#session.recipe.design.timescale;
    return this.#session.now() / 10 ** (unit - precision);
  }

  get finished(): boolean {
    return this.#session.scheduler.finished;
  }

  get failures(): readonly string[] {
    return this.#session.failures;
  }

  peek(name: string): bigint {
    return this.signal(name).getBig();
  }

  poke(name: string, value: Api.Value): void {
    this.signal(name).set(value);
  }

  release(name: string): void {
    this.signal(name).release();
  }

  signal(name: string): Signal {
    let handle = this.#handles.get(name);
    if (!handle) {
      checkKind("a signal's name", name, 'string');
      if (this.#handles.size >= MAX_HANDLES) this.#handles.clear();
      this.#handles.set(
        name,
        (handle = new Signal(this.#session, targetOf(this.#session.recipe.closed, name))),
      );
    }
    return handle;
  }

  memory(name: string): Api.MemoryHandle {
    checkKind("a memory's name", name, 'string');
    return new Memory(this.#session, name);
  }

  memories(): Api.MemoryHandle[] {
    const all = [...signalsOf(this.#session.recipe.closed)];
    return all
      .filter(({ signal }) => 'memory' in signal)
      .map(({ name }) => this.memory(joinPath(this.top, name)));
  }

  send(port: string, tokens: Api.Value | readonly Api.Value[]): void {
    checkKind("a port's name", port, 'string');
    this.#session.tokens.send(port, [tokens].flat());
  }

  receive(port: string, options: Api.ReceiveOptions = {}): bigint[] {
    checkKind("a port's name", port, 'string');
    checkOptions('receive', options, RECEIVE_OPTIONS);
    return this.#session.tokens.receive(port, options);
  }

  links(): Api.LinkHandle[] {
    return this.#session.tokens.bench.links();
  }

  step(cycles = 1): void {
    this.#aim(cycles, Infinity, Infinity);
    this.#run(NO_GOALS);
  }

  run(options: Api.RunOptions = {}): Api.StopReason {
    checkOptions('run', options, RUN_OPTIONS);
    const { cycles, until, time, timeout = Infinity } = options;
    const { recipe, tokens } = this.#session;
    const ticks = time === undefined ? Infinity : ticksOf(time, recipe.design.timescale);
    this.#aim(cycles, ticks, timeout === Infinity ? Infinity : performance.now() + timeout);
    const rest = tokens.bench.restTest();
    return this.#run({ until: until === undefined ? undefined : testOf(recipe.closed, until), rest });
  }

  attach(device: Api.Device): () => void {
    checkKind('a device', device, 'object');
    checkKind("a device's onCycle", device.onCycle, 'function');
    const { recipe, watch, keepers, journal } = this.#session;
    const test = device.when === undefined ? undefined : testOf(recipe.closed, device.when);
    const forget = (device.save ?? device.restore) && keepers.add(device as Api.DeclaredState, true);
    const detach = watch.attach(device, test);
    journal?.welcome();
    return () => {
      detach();
      forget?.();
    };
  }

  keep<Saved>(state: Api.DeclaredState<Saved>): () => void {
    const forget = this.#session.keepers.add(state, false);
    this.#session.journal?.welcome();
    return forget;
  }

  trace(path: string, options: Api.TraceOptions = {}): void {
    checkKind('the path of a trace', path, 'string');
    checkOptions('trace', options, TRACE_OPTIONS);
    const { scopes = [], from = 0, to = Infinity } = options;
    checkCount('the first cycle to trace', from);
    checkCount('the last cycle to trace', to);
    this.#session.start();
    const isFull = (scope: string): boolean => `${scope}.`.startsWith(`${this.top}.`);
    const full = scopes.map((scope) => (isFull(scope) ? scope : joinPath(this.top, scope)));
    this.#traces.push(startTrace(this.#session, path, { scopes: full, window: { from, to } }));
  }

  print(text: string | Uint8Array): void {
    if (!(text instanceof Uint8Array)) checkKind('what is printed', text, 'string');
    this.#session.print(Buffer.from(text).toString('latin1'));
  }

  finish(failure?: string): void {
    const session = this.#session;
    if (session.journal?.absorbs('')) return;
    session.journal?.record('finish', '', failure);
    if (failure !== undefined) session.fail(`error: ${failure}`);
    session.finish();
  }

  close(): void {
    try {
      this.#session.close();
    } finally {
      for (const trace of this.#traces.splice(0)) trace.close();
    }
  }

  #aim(cycles: number | undefined, time: number, deadline: number): void {
    if (this.#session.isRunning)
      throw errorAt(undefined, 'a device cannot run the simulation that is calling it');
    this.#checkClock(cycles);
    const limits = this.#limits;
    limits.cycle = this.cycle + (cycles ?? Infinity);
    limits.time = time;
    limits.deadline = deadline;
  }

  #run(goals: Goals): Api.StopReason {
    const session = this.#session;
    const limits = this.#limits;
    session.keepers.reportUnclaimed(session);
    session.isRunning = true;
    try {
      return session.journal ? session.journal.run(limits, goals) : runWithDevices(session, limits, goals);
    } finally {
      session.isRunning = false;
      session.flush();
      if (this.#traces.length > 0) for (const trace of this.#traces) trace.flush();
    }
  }

  #checkClock(cycles: number | undefined): void {
    const { rivalClocks } = this.#session.recipe;
    if (rivalClocks.length > 0) {
      const list = rivalClocks.join(', ');
      throw errorAt(
        undefined,
        `the design has several clock inputs (${list}); name the one to drive with --clock or the clock option`,
      );
    }
    if (cycles === undefined) return;
    checkCount('a number of cycles', cycles);
    if (this.clock === undefined)
      throw errorAt(undefined, 'the design has no clock to count cycles of; name one with the clock option');
  }
}

/** For the features that are built on a simulation. */
export const { sessionOf } = Simulator;
