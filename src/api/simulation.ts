// The public face of a running design.

import type { RunLimits } from '../../runtime/scheduler.js';
import { startTrace, type Trace } from '../../runtime/vcd/index.js';
import { joinPath } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';
import { FluidBench } from './fluid/bench.js';
import { Memory, Signal } from './handles.js';
import type { Session } from './session.js';
import { namedSignal, signalsOf, targetOf } from './targets.js';
import { testOf } from './tests.js';
import type * as Api from './types.js';
import { checkCount, ticksOf } from './values.js';
import type { Goals } from './watch.js';

/** Handles that are kept for `peek` and `poke`, at most. A memory has a name for each word. */
const MAX_HANDLES = 10_000;

export class Simulation implements Api.Simulation {
  readonly top: string;
  readonly inputs: readonly Api.PortInfo[];
  readonly outputs: readonly Api.PortInfo[];
  readonly fluidInputs: readonly Api.FluidPortInfo[];
  readonly fluidOutputs: readonly Api.FluidPortInfo[];
  readonly #session: Session;
  readonly #fluid: FluidBench;
  readonly #handles = new Map<string, Signal>();
  readonly #traces: Trace[] = [];
  #isRunning = false;

  constructor(session: Session) {
    const { name, inputs, outputs } = session.recipe.design.top;
    this.#session = session;
    this.top = name;
    [this.inputs, this.outputs] = [inputs, outputs].map((ports) =>
      ports.map(({ name, width }) => ({ name, width })),
    );
    this.#fluid = new FluidBench(session);
    this.fluidInputs = this.#fluid.inputs;
    this.fluidOutputs = this.#fluid.outputs;
  }

  /** For the features that are built on a simulation. */
  static sessionOf(sim: Api.Simulation): Session {
    return (sim as Simulation).#session;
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
      if (this.#handles.size >= MAX_HANDLES) this.#handles.clear();
      this.#handles.set(
        name,
        (handle = new Signal(this.#session, targetOf(this.#session.recipe.closed, name))),
      );
    }
    return handle;
  }

  memory(name: string): Api.MemoryHandle {
    return new Memory(this.#session, namedSignal(this.#session.recipe.closed, name));
  }

  memories(): Api.MemoryHandle[] {
    const all = [...signalsOf(this.#session.recipe.closed)];
    return all
      .filter(({ signal }) => 'memory' in signal)
      .map(({ name }) => this.memory(joinPath(this.top, name)));
  }

  send(port: string, tokens: Api.Value | readonly Api.Value[]): void {
    this.#fluid.send(port, [tokens].flat());
  }

  receive(port: string, options: Api.ReceiveOptions = {}): bigint[] {
    return this.#fluid.receive(port, options);
  }

  links(): Api.LinkHandle[] {
    return this.#fluid.links();
  }

  step(cycles = 1): void {
    this.#run({ cycles }, undefined);
  }

  run(options: Api.RunOptions = {}): Api.StopReason {
    return this.#run(options, this.#fluid.restTest());
  }

  attach(device: Api.Device): () => void {
    return this.#session.watch.attach(
      device,
      device.when === undefined ? undefined : testOf(this.#session.recipe.closed, device.when),
    );
  }

  trace(path: string, { scopes = [], from = 0, to = Infinity }: Api.TraceOptions = {}): void {
    checkCount('the first cycle to trace', from);
    checkCount('the last cycle to trace', to);
    this.#session.start();
    const isFull = (scope: string): boolean => `${scope}.`.startsWith(`${this.top}.`);
    const full = scopes.map((scope) => (isFull(scope) ? scope : joinPath(this.top, scope)));
    this.#traces.push(startTrace(this.#session, path, { scopes: full, window: { from, to } }));
  }

  print(bytes: string): void {
    this.#session.print(bytes);
  }

  finish(failure?: string): void {
    if (failure !== undefined) this.#session.fail(`error: ${failure}`);
    this.#session.finish();
  }

  close(): void {
    try {
      this.#session.close();
    } finally {
      for (const trace of this.#traces.splice(0)) trace.close();
    }
  }

  #run({ cycles, until, time, timeout = Infinity }: Api.RunOptions, rest: Goals['rest']): Api.StopReason {
    const session = this.#session;
    if (this.#isRunning) throw errorAt(undefined, 'a device cannot run the simulation that is calling it');
    this.#checkClock(cycles);
    const goals = { until: until === undefined ? undefined : testOf(session.recipe.closed, until), rest };
    const limits = {
      cycle: this.cycle + (cycles ?? Infinity),
      time: time === undefined ? Infinity : ticksOf(time, session.recipe.design.timescale),
      deadline: timeout === Infinity ? Infinity : performance.now() + timeout,
    };
    this.#isRunning = true;
    try {
      session.start();
      this.#fluid.serve();
      const stop = this.#runWithin(limits, goals);
      // A token may have moved in a cycle that the run ended in the middle of.
      this.#fluid.serve();
      return stop;
    } finally {
      this.#isRunning = false;
      session.flush();
      for (const trace of this.#traces) trace.flush();
    }
  }

  #runWithin(limits: Omit<RunLimits, 'watching'>, goals: Goals): Api.StopReason {
    const session = this.#session;
    const { watch, scheduler } = session;
    const aim = (): RunLimits => ({ ...limits, watching: watch.aim(session.build, goals) });
    let aimed = aim();
    const proceed = (): ReturnType<typeof scheduler.run> => scheduler.run(aimed);
    for (;;) {
      const end = session.advance(proceed);
      if (end !== 'watched') return end;
      const goal = watch.serve();
      const stop = goal === 'rest' ? this.#fluid.judgeRest() : goal;
      if (stop) return stop;
      if (watch.isStale(session.build)) aimed = aim();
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
