// Travel in a simulation's past.

import type { Snapshot } from '../../runtime/snapshot.js';
import { NO_GOALS, type Limits } from '../api/drive.js';
import { Session } from '../api/session.js';
import { Simulation } from '../api/simulation.js';
import { hasSignal } from '../api/targets.js';
import type * as Api from '../api/types.js';
import { checkCount, ticksOf } from '../api/values.js';
import { errorAt } from '../support/diagnostics.js';
import { rescaler } from './restore/adapt.js';
import { inventoryOf } from './inventory.js';
import { Player, Stimulator, timeOf } from './history/player.js';
import { Recorder } from './history/recorder.js';
import { restore, type Restored } from './restore.js';
import { BEFORE_START, type Stimulus } from './history/stimulus-log.js';
import type { Checkpoint } from './history/timeline.js';
import { TransformHistory } from './transform-history.js';
import { renamed } from './transform.js';
import type { History, HistoryOptions, Moment, PastTraceOptions } from './types.js';

const DEFAULT_BUDGET = 256 * 2 ** 20;

/** A history or a part of one, as plain data. Marks count from the start of `stimulus`. */
export interface HistoryRecord {
  readonly checkpoints: readonly Checkpoint[];
  readonly stimulus: readonly Stimulus[];
  /** The testbench's stimuli that come after `end`, from before a rewind. */
  readonly pending: readonly Stimulus[];
  readonly end: { readonly time: number; readonly cycle: number };
}

export interface TravelOptions extends HistoryOptions {
  /** The past of another simulation. `rewind` or `goTo` must come before anything else. */
  readonly record?: HistoryRecord;
  readonly transforms?: TransformHistory;
}

const histories = new WeakMap<Api.Simulation, Travel>();

function isBefore({ cycle, time }: Pick<Snapshot, 'cycle' | 'time'>, limits: Limits): boolean {
  return cycle < limits.cycle && time < limits.time;
}

export function historyOf(sim: Api.Simulation): Travel | undefined {
  return histories.get(sim);
}

export class Travel implements History {
  readonly transforms: TransformHistory;
  private readonly session: Session;
  private readonly stimulator: Stimulator;
  private recorder: Recorder;
  /** Where the record ends. Up to date only while the simulation is before that. */
  private end: HistoryRecord['end'] = { time: BEFORE_START, cycle: 0 };
  /** Whether the simulation is on the record, and not a new one that has been given another's. */
  private isPlaced = true;

  constructor(
    private readonly sim: Api.Simulation,
    private readonly options: TravelOptions = {},
  ) {
    const { every, budget = DEFAULT_BUDGET, record } = options;
    this.session = Simulation.sessionOf(sim);
    this.session.checkPaused('start a history');
    if (histories.has(sim)) throw errorAt(undefined, 'this simulation already keeps a history');
    checkCount("a history's budget", budget);
    if (every !== undefined && !(Number.isSafeInteger(every) && every > 0))
      throw errorAt(
        undefined,
        `the cycles between checkpoints must be a whole number, 1 or more, not ${every}`,
      );
    this.options = { every, budget };
    this.transforms = options.transforms ?? TransformHistory.open();
    this.stimulator = new Stimulator(sim);
    this.recorder = this.begin(record);
    histories.set(sim, this);
  }

  get first(): number {
    return this.checkpoints[0].snapshot.cycle;
  }

  get last(): number {
    return this.frontier().cycle;
  }

  get bytes(): number {
    return this.recorder.timeline.bytes + this.recorder.log.bytes;
  }

  /** The oldest first. After an edit, some may be of older versions of the design. */
  get checkpoints(): readonly Checkpoint[] {
    return this.recorder.timeline.checkpoints;
  }

  /** Takes a checkpoint now, unless the simulation is in the past. */
  checkpoint(): void {
    if (!this.recorder.player && this.isPlaced) this.recorder.checkpoint();
  }

  goTo(moment: Moment): void {
    const { session } = this;
    session.checkPaused('go to another cycle');
    const limits = this.limitsOf(moment);
    const from = this.nearest(limits);
    const here = { cycle: session.scheduler.cycle, time: timeOf(session) };
    if (!this.isPlaced || session.isStuck || !isBefore(here, limits) || here.time < from.snapshot.time)
      this.replayFrom(from);
    this.playTo(limits);
  }

  /** It replays in a second simulation, on the log alone. */
  trace(path: string, { from = this.first, to = this.last, scopes }: PastTraceOptions = {}): void {
    const { session, checkpoints, transforms } = this;
    session.checkPaused('trace the past');
    const [start, end] = [this.limitsOf(from), this.limitsOf(to)];
    if (start.cycle === Infinity ? start.time > end.time : start.cycle > end.cycle)
      throw errorAt(undefined, 'the start of the window to trace is after its end');
    const before = typeof from === 'number' ? Math.max(from - 1, this.first) : from;
    const record = this.record(
      this.nearest(this.limitsOf(before)),
      checkpoints.find(({ snapshot }) => snapshot.cycle > end.cycle || snapshot.time > end.time),
    );
    const ignore = (): void => undefined;
    const options = {
      ...session.options,
      isolated: true,
      imports: undefined,
      onOutput: ignore,
      onWarning: ignore,
    };
    const inner = new Session(session.recipe, options);
    const copy = new Simulation(inner);
    try {
      const past = new Travel(copy, { record, transforms, budget: Infinity });
      past.goTo(before);
      copy.trace(path, { scopes, from: typeof from === 'number' ? from : 0 });
      past.recorder.isAloud = true;
      past.playTo(to === this.last ? { ...end, cycle: Infinity } : end);
      if (past.recorder.player) past.recorder.follow((player) => player.playDue(true));
    } finally {
      inner.close(false);
      copy.close();
    }
  }

  stop(): void {
    if (histories.get(this.sim) !== this) return;
    histories.delete(this.sim);
    this.session.journal = undefined;
  }

  /** Forgets the past, and begins again from the present. */
  restart(): void {
    this.recorder = this.begin();
  }

  /**
   * Restores a checkpoint into the present build, and forgets what came after it. Runs then apply the testbench's
   * stimuli again as their times come, while devices and imports are called anew.
   */
  rewind(checkpoint: Checkpoint): Restored {
    const { session, recorder } = this;
    const { log, timeline } = recorder;
    session.checkPaused('rewind');
    recorder.noteStates();
    const restored = this.load(checkpoint);
    const rescale = rescaler(checkpoint.snapshot.design, inventoryOf(session.recipe, session.build).design);
    const again = [...recorder.pending];
    for (let mark = log.end - 1; mark >= checkpoint.mark; mark--) {
      const entry = log.at(mark);
      if (!entry.isResponse) again.push(entry);
    }
    recorder.pending = again.map((entry) => ({
      ...entry,
      time: entry.time === BEFORE_START ? entry.time : rescale(entry.time),
      name:
        ['poke', 'release', 'write'].includes(entry.kind) && !hasSignal(session.recipe.closed, entry.name)
          ? (renamed(restored.chain, entry.name) ?? entry.name)
          : entry.name,
    }));
    timeline.splice(this.checkpoints.indexOf(checkpoint) + 1, Infinity);
    log.keep(log.start, checkpoint.mark);
    recorder.player = undefined;
    recorder.applyPending();
    return restored;
  }

  /** From one checkpoint to another; by default, all of it. */
  record(from = this.checkpoints[0], to?: Checkpoint): HistoryRecord {
    const { checkpoints, recorder } = this;
    if (this.isPlaced) recorder.noteStates();
    const chosen = checkpoints.slice(checkpoints.indexOf(from), to && checkpoints.indexOf(to) + 1);
    const withFirstStates = (snapshot: Snapshot): Snapshot =>
      [...recorder.firstStates.keys()].every((name) => snapshot.testbench.has(name))
        ? snapshot
        : { ...snapshot, testbench: new Map([...recorder.firstStates, ...snapshot.testbench]) };
    return {
      checkpoints: chosen.map((checkpoint) => ({
        ...checkpoint,
        snapshot: withFirstStates(checkpoint.snapshot),
        mark: checkpoint.mark - from.mark,
      })),
      stimulus: recorder.log.slice(from.mark, to?.mark ?? recorder.log.end),
      pending: to ? [] : recorder.pending.toReversed(),
      end: to ? { time: to.snapshot.time, cycle: to.snapshot.cycle } : this.frontier(),
    };
  }

  private begin(record?: HistoryRecord): Recorder {
    const { every, budget = DEFAULT_BUDGET } = this.options;
    const recorder = new Recorder(this.session, this.stimulator, { every, budget });
    this.isPlaced = !record;
    if (record) {
      recorder.timeline.splice(0, 0, ...record.checkpoints);
      for (const { time, kind, name, isResponse, word, value } of record.stimulus)
        recorder.log.add(time, kind, name, isResponse, word, value);
      [recorder.pending, this.end] = [record.pending.toReversed(), record.end];
    } else recorder.checkpoint();
    recorder.welcome();
    this.session.journal = recorder;
    return recorder;
  }

  private frontier(): HistoryRecord['end'] {
    const { session } = this;
    return this.recorder.player || !this.isPlaced
      ? this.end
      : { time: timeOf(session), cycle: session.scheduler.cycle };
  }

  private limitsOf(moment: Moment): Limits {
    if (histories.get(this.sim) !== this) throw errorAt(undefined, 'this history has been stopped');
    const { timescale } = this.session.recipe.design;
    if (typeof moment === 'object') {
      const time = ticksOf(moment.time, timescale);
      const [first, last] = [this.checkpoints[0].snapshot.time, Math.max(0, this.frontier().time)];
      if (time >= first && time <= last) return { cycle: Infinity, time, deadline: Infinity };
      const [from, to] = [first, last].map((ticks) => ticks / 10 ** (timescale.unit - timescale.precision));
      throw errorAt(
        undefined,
        `the history goes from time ${from} to ${to}, so it has no time ${moment.time}`,
      );
    }
    checkCount('a cycle', moment);
    if (moment >= this.first && moment <= this.last)
      return { cycle: moment, time: Infinity, deadline: Infinity };
    throw errorAt(
      undefined,
      `the history goes from cycle ${this.first} to ${this.last}, so it has no cycle ${moment}`,
    );
  }

  private nearest(limits: Limits): Checkpoint {
    return this.checkpoints.findLast(({ snapshot }) => isBefore(snapshot, limits)) ?? this.checkpoints[0];
  }

  private playTo(limits: Limits): void {
    const { session, recorder } = this;
    session.isRunning = true;
    try {
      if (recorder.player) recorder.follow((player) => player.run(limits, NO_GOALS));
    } finally {
      session.isRunning = false;
    }
  }

  private replayFrom(checkpoint: Checkpoint): void {
    const { session, recorder } = this;
    if (this.isPlaced) recorder.noteStates();
    const end = this.frontier();
    this.load(checkpoint);
    this.end = end;
    recorder.player = new Player(session, this.stimulator, recorder.log, checkpoint.mark, end.time);
  }

  private load({ snapshot, readiness }: Checkpoint): Restored {
    const { session, recorder, transforms } = this;
    const { silent } = session;
    const testbench = new Map([...recorder.firstStates, ...snapshot.testbench]);
    [session.silent, session.journal] = [true, undefined];
    try {
      const restored = restore(session, { ...snapshot, testbench }, { transforms });
      session.tokens.resetReadiness(readiness);
      this.isPlaced = true;
      return restored;
    } finally {
      [session.silent, session.journal] = [silent, recorder];
    }
  }
}

/** From now on the simulation keeps its past. */
export function recordHistory(sim: Api.Simulation, { every, budget }: HistoryOptions = {}): History {
  return new Travel(sim, { every, budget });
}
