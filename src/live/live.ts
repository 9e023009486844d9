// A simulation that follows its sources.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { RUN_OPTIONS } from '../api/options.js';
import { hasSignal, signalsOf } from '../api/targets.js';
import type { TraceOptions, Value } from '../api/types.js';
import { checkCount } from '../api/values.js';
import { instancesOf } from '../lgraph/traverse.js';
import { formatCount } from '../run/figures.js';
import { restoreCheckpoint, saveCheckpoint } from '../state/checkpoints.js';
import type { PastTrace } from '../state/history/past-trace.js';
import { TransformHistory } from '../state/transform-history.js';
import { errorAt } from '../support/diagnostics.js';
import { checkKind, checkOptions } from '../support/options.js';
import { formatLocation } from '../support/source.js';
import { SLICE_MS, type Goal } from './course.js';
import { Follower } from './follower.js';
import { instancesOn } from './graft.js';
import { Life } from './life.js';
import { checkLiveOptions, LISTENERS, makingOf, type Making } from './options.js';
import { Reloader } from './reloader.js';
import { Sources } from './sources.js';
import type * as Api from './types.js';
import { compileVersion } from './version.js';

export class Live implements Api.LiveSimulation {
  readonly watched = new Set<string>();
  private readonly reloader: Reloader;
  private readonly follower: Follower;
  /** Aborted, and replaced, by each interrupt. */
  private interrupts = new AbortController();
  private tracing: PastTrace | undefined;
  private isClosed = false;

  private constructor(
    life: Life,
    private readonly sources: Sources,
    private readonly options: Api.LiveOptions,
    making: Making,
    paths: ReadonlySet<string>,
  ) {
    const tell = (event: Api.LiveEvent): void => options.onEvent?.(event);
    this.reloader = new Reloader(life, {
      ...making,
      workers: options.workers,
      tell,
      status: () => this.status,
    });
    this.reloader.lookback = options.lookback ?? this.lookback;
    this.follower = new Follower(this.reloader, sources, options, paths);
  }

  static async open(files: readonly string[], options: Api.LiveOptions): Promise<Live> {
    checkLiveOptions(options);
    const [sources, paths] = [new Sources(files, options), new Set<string>()];
    const version = await compileVersion(
      sources,
      options,
      { swaps: [], testbench: options.testbench },
      paths,
    );
    const making = makingOf(options, TransformHistory.open(options.transforms));
    return new Live(
      await Life.begin(version, making.surroundings, making.keeping),
      sources,
      options,
      making,
      paths,
    );
  }

  get status(): Api.LiveStatus {
    const { sim, session, stop, unchecked } = this.life;
    const valueOf = (name: string): bigint | undefined =>
      hasSignal(session.recipe.closed, name) && !session.isStuck ? sim.peek(name) : undefined;
    const watched = new Map(
      [...this.watched].map((name) => [name, this.isClosed ? undefined : valueOf(name)]),
    );
    return {
      cycle: sim.cycle,
      time: sim.time,
      stop,
      failures: [...sim.failures],
      provisional: unchecked !== undefined,
      watched,
    };
  }

  get replaying(): number | undefined {
    return (this.reloader.successor?.sim ?? this.tracing)?.cycle;
  }

  get lookback(): number {
    return this.reloader.lookback;
  }

  set lookback(cycles: number) {
    checkCount('lookback', cycles);
    this.reloader.lookback = cycles;
  }

  get broken(): string | undefined {
    return this.follower.broken;
  }

  get fluidInputs(): string[] {
    return this.life.sim.fluidInputs.map(({ name }) => name);
  }

  private get life(): Life {
    return this.reloader.life;
  }

  peek(name: string): bigint {
    return this.life.sim.peek(name);
  }

  watch(name: string): void {
    this.life.sim.signal(name);
    this.watched.add(name);
  }

  unwatch(name: string): void {
    if (!this.watched.delete(name)) throw errorAt(undefined, `'${name}' is not watched`);
  }

  *signals(): Iterable<string> {
    for (const { name } of signalsOf(this.life.version.design.top)) if (!name.includes('$$')) yield name;
  }

  *instances(): Iterable<Api.InstanceInfo> {
    for (const { path, graph } of instancesOf(this.life.version.design.top))
      yield { path, module: graph.name, source: formatLocation(graph.loc) };
  }

  checkpoints(): number[] {
    return this.life.history.checkpoints.map(({ snapshot }) => snapshot.cycle);
  }

  poke(name: string, value: Value): Promise<void> {
    return this.inTurn(({ sim }) => sim.poke(name, value));
  }

  release(name: string): Promise<void> {
    return this.inTurn(({ sim }) => sim.release(name));
  }

  send(port: string, tokens: Value | readonly Value[]): Promise<void> {
    return this.inTurn(({ sim }) => sim.send(port, tokens));
  }

  async run(options: Api.LiveRunOptions = {}): Promise<Api.LiveStop> {
    checkOptions('run', options, {
      cycles: RUN_OPTIONS.cycles,
      until: RUN_OPTIONS.until,
      time: RUN_OPTIONS.time,
    });
    const { cycles, until, time } = options;
    const { signal } = this.interrupts;
    let goal: Goal | undefined;
    if (cycles !== undefined) checkCount('a number of cycles', cycles);
    for (;;) {
      const stop = await this.inTurn((life) => {
        if (!goal)
          life.aim(
            (goal = { cycle: cycles === undefined ? undefined : life.sim.cycle + cycles, until, time }),
          );
        return signal.aborted
          ? (life.stop = 'interrupt')
          : life.slice(goal, (goal.cycle ?? 0) - this.lookback);
      });
      if (stop !== 'timeout') return stop;
      await nextTurn();
    }
  }

  interrupt(): void {
    this.interrupts.abort();
    this.interrupts = new AbortController();
    this.reloader.interrupt();
  }

  async goTo(cycle: number): Promise<void> {
    checkCount('a cycle', cycle);
    const beyond = await this.inTurn((life) => {
      const { history, sim } = life;
      if (sim.clock === undefined) throw errorAt(undefined, 'the design has no clock to count cycles of');
      if (sim.cycle < history.last || cycle <= sim.cycle) {
        history.goTo(Math.min(cycle, history.last));
        life.arrive(true);
      }
      return cycle - sim.cycle;
    });
    if (beyond > 0) await this.run({ cycles: beyond });
  }

  save(path: string): Promise<void> {
    return this.inTurn(({ sim, unchecked }) => {
      saveCheckpoint(sim, this.destination('save', path));
      if (unchecked !== undefined)
        this.options.onEvent?.({ kind: 'note', message: `'${path}' holds a provisional state` });
    });
  }

  load(path: string): Promise<void> {
    return this.inTurn((life) => {
      restoreCheckpoint(life.sim, path, { transforms: this.options.transforms });
      this.reloader.cancel();
      life.unchecked = undefined;
      life.arrive(false);
    });
  }

  trace(path: string, options?: TraceOptions): Promise<void> {
    const { signal } = this.interrupts;
    return this.inTurn(async ({ history }) => {
      const trace = (this.tracing = history.startTrace(this.destination('trace', path), options));
      try {
        while (!trace.write(SLICE_MS)) {
          await nextTurn();
          if (signal.aborted)
            throw errorAt(undefined, `interrupted; '${path}' ends at cycle ${formatCount(trace.cycle)}`);
        }
      } finally {
        this.tracing = undefined;
        trace.close();
      }
    });
  }

  async reload(options: { readonly force?: boolean } = {}): Promise<readonly string[]> {
    checkOptions('reload', options, { force: ['boolean'] });
    return this.open().follower.reload(undefined, options.force);
  }

  async swap(instance: string, module: string, file?: string): Promise<void> {
    checkKind('the module of swap', module, 'string');
    if (file !== undefined) checkKind('the file of swap', file, 'string');
    const path = this.pathOf(instance);
    await this.open().follower.reload(({ swaps, testbench }) => ({
      testbench,
      swaps: [...swaps.filter((swap) => swap.instance !== path), { instance: path, module, file }],
    }));
  }

  async unswap(instance: string): Promise<void> {
    const path = this.pathOf(instance);
    await this.open().follower.reload(({ swaps, testbench }) => {
      const others = swaps.filter((swap) => swap.instance !== path);
      if (others.length === swaps.length) throw errorAt(undefined, `'${instance}' is not swapped`);
      return { testbench, swaps: others };
    });
  }

  async useTestbench(testbench: string | undefined): Promise<void> {
    if (testbench !== undefined) checkKind('the path of useTestbench', testbench, 'string');
    await this.open().follower.reload(({ swaps }) => ({ swaps, testbench }));
  }

  async idle(): Promise<void> {
    await this.follower.turns.drain();
    await this.reloader.turns.drain();
  }

  async settled(): Promise<Api.LiveStatus> {
    const { signal } = this.interrupts;
    let wake = (): void => undefined;
    const interrupted = new Promise<void>((resolve) =>
      signal.addEventListener('abort', (wake = (): void => resolve())),
    );
    // A check that fails leaves the same simulation provisional; one that an edit cancels leaves another.
    for (let checked: Life | undefined; !signal.aborted && !this.isClosed;) {
      await this.idle();
      if (checked === this.life && !this.reloader.isChecking) break;
      checked = this.life;
      await Promise.race([this.reloader.startCheck(), interrupted]);
    }
    signal.removeEventListener('abort', wake);
    return this.status;
  }

  copy(listeners: Api.LiveListeners = {}): Promise<Live> {
    return this.inTurn(async (life) => {
      checkOptions('copy', listeners, LISTENERS);
      const options = { ...this.options, ...listeners, lookback: this.lookback };
      const making = makingOf(options, life.history.transforms, true);
      const twin = await Life.begin(
        life.version,
        { ...making.surroundings, onNote: undefined, silent: true },
        making.keeping,
      );
      twin.imitate(life);
      const copy = new Live(twin, this.sources, options, making, this.follower.paths);
      for (const name of this.watched) copy.watched.add(name);
      void copy.reloader.startCheck();
      return copy;
    });
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.follower.close();
    this.reloader.cancel();
    this.interrupt();
    await this.idle();
    this.isClosed = true;
    this.reloader.cancel();
    this.life.sim.close();
  }

  private open(): this {
    if (this.isClosed) throw errorAt(undefined, 'the simulation is closed');
    return this;
  }

  private inTurn<Result>(work: (life: Life) => Result | Promise<Result>): Promise<Result> {
    return this.reloader.turns.take(() => work(this.open().life));
  }

  private destination(call: string, path: string): string {
    checkKind(`the path of ${call}`, path, 'string');
    this.follower.checkNotSource(path);
    return path;
  }

  private pathOf(instance: string): string {
    checkKind('the name of an instance', instance, 'string');
    const { choices, design } = this.life.version;
    if (choices.swaps.some((swap) => swap.instance === instance)) return instance;
    return instancesOn(design.top, instance)
      .map(({ name }) => name)
      .join('.');
  }
}
