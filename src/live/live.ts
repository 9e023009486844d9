// A simulation that follows its sources.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkChoice } from '../api/recipe.js';
import { hasSignal, signalsOf } from '../api/targets.js';
import type { TraceOptions, Value } from '../api/types.js';
import { checkCount } from '../api/values.js';
import { instancesOf } from '../lgraph/traverse.js';
import { restoreCheckpoint, saveCheckpoint } from '../state/checkpoints.js';
import { TransformHistory } from '../state/transform-history.js';
import { errorAt } from '../support/diagnostics.js';
import { formatLocation } from '../support/source.js';
import type { Goal } from './course.js';
import { Follower } from './follower.js';
import { instancesOn } from './graft.js';
import { Life } from './life.js';
import { Reloader, type Setting } from './reloader.js';
import { Sources } from './sources.js';
import type * as Api from './types.js';
import { compileVersion } from './version.js';

type Making = Pick<Setting, 'surroundings' | 'keeping'>;

function makingOf(options: Api.LiveOptions, transforms: TransformHistory, isolated = false): Making {
  const { onOutput, onWarning, onEvent, checkpointEvery: every, budget } = options;
  const onNote = (message: string): void => onEvent?.({ kind: 'note', message });
  return { surroundings: { onOutput, onWarning, onNote, isolated }, keeping: { every, budget, transforms } };
}

function checkOptions({ xInit, seed = 0, lookback = 0, workers = 1, reset }: Api.LiveOptions): void {
  checkChoice('xInit', xInit, ['zero', 'random']);
  checkCount('the seed', seed);
  checkCount('lookback', lookback);
  for (const [name, count] of Object.entries({ workers, 'reset.cycles': reset?.cycles ?? 1 })) {
    if (!Number.isSafeInteger(count) || count < 1)
      throw errorAt(undefined, `${name} must be a whole number, 1 or more, not ${count}`);
  }
}

export class Live implements Api.LiveSimulation {
  readonly watched = new Set<string>();
  private readonly reloader: Reloader;
  private readonly follower: Follower;
  /** Aborted, and replaced, by each interrupt. */
  private interrupts = new AbortController();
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
    checkOptions(options);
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
    return this.reloader.successor?.sim.cycle;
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

  async run({ cycles, until, time }: Api.LiveRunOptions = {}): Promise<Api.LiveStop> {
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
      saveCheckpoint(sim, path);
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
    return this.inTurn(({ history }) => history.trace(path, options));
  }

  reload({ force = false } = {}): Promise<readonly string[]> {
    return this.open().follower.reload(undefined, force);
  }

  async swap(instance: string, module: string, file?: string): Promise<void> {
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

  copy(listeners: Pick<Api.LiveOptions, 'onEvent' | 'onOutput' | 'onWarning'> = {}): Promise<Live> {
    return this.inTurn(async (life) => {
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

  private pathOf(instance: string): string {
    const { choices, design } = this.life.version;
    if (choices.swaps.some((swap) => swap.instance === instance)) return instance;
    return instancesOn(design.top, instance)
      .map(({ name }) => name)
      .join('.');
  }
}
