// Keeps a simulation's past as it runs: a checkpoint now and then, and a log of what was done to it in between.

import { isDeepStrictEqual } from 'node:util';
import { toPlain, type PlainData } from '../../../runtime/plain-data.js';
import { runWithDevices, type Limits } from '../../api/drive.js';
import type { Journal, StimulusKind } from '../../api/journal.js';
import type { Session } from '../../api/session.js';
import type { StopReason } from '../../api/types.js';
import type { Goals } from '../../api/watch.js';
import { capture } from '../capture.js';
import { inventoryOf } from '../inventory.js';
import { timeOf, type Player, type Stimulator } from './player.js';
import { CHUNK, StimulusLog, type Excerpt, type Stimulus } from './stimulus-log.js';
import { Timeline } from './timeline.js';

/** The least real time between two checkpoints, in milliseconds, and how many times the cost of one it is. */
const MIN_INTERVAL_MS = 25;
const INTERVALS_PER_COST = 100;
const MIN_COST_MS = MIN_INTERVAL_MS / INTERVALS_PER_COST;
/** The first copies all state, in code that V8 has yet to optimize, and costs about this many times a later one. */
const FIRST_COST = 16;

export interface Cadence {
  readonly checkpointEvery: number | undefined;
  readonly budget: number;
}

/** An import's result or output, as far as a design can take it. */
function datumOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(datumOf);
  return typeof value === 'object' || typeof value === 'function' || typeof value === 'symbol'
    ? undefined
    : value;
}

export class Recorder implements Journal {
  readonly log: StimulusLog;
  readonly timeline = new Timeline();
  /** Set while the simulation is before the end of the log. */
  player: Player | undefined;
  /** The testbench's stimuli that a rewind has yet to apply again, the next one last. */
  pending: Stimulus[] = [];
  /** What each keeper had when it was first seen, for checkpoints from before that. */
  readonly firstStates = new Map<string, PlainData>();
  /** Set to let a replay be traced. */
  isAloud = false;
  private isPlaying = false;
  private isApplyingPending = false;
  /** Who is acting. What a `recalled` device sends, it will send again. */
  private actor: 'testbench' | 'device' | 'recalled' = 'testbench';
  private readonly states = new Map<string, PlainData>();
  private readonly refused = new Set<string>();
  private due = 0;
  private cost = Infinity;

  constructor(
    private readonly session: Session,
    private readonly stimulator: Stimulator,
    private readonly cadence: Cadence,
    past?: Excerpt,
  ) {
    this.log = new StimulusLog(past);
  }

  absorbs(name: string): boolean {
    if (this.player) return this.player.absorbs(name);
    // A testbench that drives the clock itself may poke for ever and never run.
    const { log, session } = this;
    if (
      this.isLogTooLong() &&
      !session.isRunning &&
      this.actor === 'testbench' &&
      log.end - this.timeline.last.mark > CHUNK
    )
      this.checkpoint();
    return false;
  }

  record(kind: StimulusKind, name: string, value?: unknown, word = 0, isNews = true): void {
    if (this.isPlaying) return;
    if (this.player) this.leaveRecord();
    else if (this.pending.length > 0 && this.actor === 'testbench' && !this.isApplyingPending)
      this.pending = [];
    if (!isNews || (this.actor === 'recalled' && (kind === 'send' || kind === 'receive'))) return;
    const compact = typeof value === 'bigint' && BigInt.asUintN(32, value) === value ? Number(value) : value;
    this.log.add(timeOf(this.session), kind, name, this.actor !== 'testbench', word, compact);
  }

  callDevice(key: string, isActive: boolean, isRecalled: boolean, call: () => void): void {
    if (this.isPlaying) return isRecalled ? call() : undefined;
    if (key !== '') this.log.add(timeOf(this.session), 'call', key, true, 0, isActive);
    // Not through `as`, whose other callers would keep V8 from inlining the device.
    const was = this.actor;
    this.actor = isRecalled ? 'recalled' : 'device';
    try {
      call();
    } finally {
      this.actor = was;
    }
  }

  onBehalf<Result>(action: () => Result): Result {
    return this.as(this.actor === 'testbench' ? 'device' : this.actor, action);
  }

  callImport(name: string, boxes: readonly { value: unknown }[], call: () => unknown): unknown {
    if (!this.player) {
      const result = this.as('device', call);
      const value =
        boxes.length > 0 || typeof result !== 'number'
          ? datumOf([result, ...boxes.map((box) => box.value)])
          : result;
      this.log.add(this.session.now(), 'import', name, true, 0, value);
      return result;
    }
    const logged = this.player.recallImport(name);
    // An import may be what changes the testbench's declared state.
    if (this.session.keepers.ofTestbench().length > 0) this.player.recall(call);
    if (!Array.isArray(logged)) return logged;
    boxes.forEach((box, index) => (box.value = logged[index + 1]));
    return logged[0];
  }

  welcome(): void {
    if (this.isPlaying) return;
    if (this.player) this.leaveRecord();
    for (const [name, data] of this.session.keepers.save())
      if (!this.firstStates.has(name)) this.firstStates.set(name, data);
  }

  run(limits: Limits, goals: Goals): StopReason {
    const followed = this.player && this.follow((player) => player.run(limits, goals));
    if (followed) return followed;
    this.noteStates();
    this.applyPending();
    for (;;) {
      const stop = this.runSlice(limits, goals);
      this.applyPending();
      if (stop) return stop;
    }
  }

  /** Lets the player act, in silence. */
  follow<Result>(action: (player: Player) => Result): Result {
    const { session } = this;
    const player = this.player as Player;
    const { silent } = session;
    [session.silent, this.isPlaying] = [!this.isAloud, true];
    try {
      return action(player);
    } finally {
      [session.silent, this.isPlaying] = [silent, false];
      if (player.isDone) this.player = undefined;
      this.states.clear();
    }
  }

  checkpoint(): void {
    const { session, timeline, log } = this;
    // What is worked out once for a build is no part of the cost.
    inventoryOf(session.recipe, session.build);
    const [start, used] = [performance.now(), process.cpuUsage()];
    const snapshot = capture(session, timeline.checkpoints.at(-1)?.snapshot);
    timeline.splice(timeline.checkpoints.length, 0, {
      snapshot,
      mark: log.end,
      readiness: session.tokens.readiness(),
    });
    this.fit();
    const end = performance.now();
    // Neither a pause of the process nor the work of its other threads may pass for the cost of a checkpoint.
    const { user, system } = process.cpuUsage(used);
    const spent = Math.min(end - start, (user + system) / 1000);
    this.cost = Math.max(
      MIN_COST_MS,
      this.cost === Infinity ? spent / FIRST_COST : Math.min(spent, 2 * this.cost),
    );
    this.due = end + INTERVALS_PER_COST * this.cost;
  }

  /** Does again what the testbench did up to now. What the design no longer allows is left out, with a warning. */
  applyPending(): void {
    const { session } = this;
    while (this.pending.length > 0 && this.pending[this.pending.length - 1].time <= timeOf(session)) {
      const entry = this.pending.pop() as Stimulus;
      this.isApplyingPending = true;
      try {
        const refusal = this.stimulator.attempt(entry);
        if (refusal === undefined || this.refused.has(entry.name)) continue;
        this.refused.add(entry.name);
        session.warn(`warning: what the testbench did to '${entry.name}' cannot be done again: ${refusal}`);
      } finally {
        this.isApplyingPending = false;
      }
    }
  }

  /** Logs the testbench's declared state, where it has changed. */
  noteStates(): void {
    if (this.player || !this.session.keepers.hasTestbench) return;
    for (const state of this.session.keepers.ofTestbench()) {
      const data = toPlain(state.save(), state.name);
      if (isDeepStrictEqual(data, this.states.get(state.name))) continue;
      this.states.set(state.name, data);
      this.log.add(timeOf(this.session), 'state', state.name, false, 0, [data]);
    }
  }

  /** Up to the next checkpoint or pending stimulus. Nothing if that came before the run's own end. */
  private runSlice(limits: Limits, goals: Goals): StopReason | undefined {
    const { session } = this;
    const { scheduler } = session;
    const { checkpointEvery: every } = this.cadence;
    const passed = Math.max(this.timeline.last.snapshot.cycle, scheduler.cycle - 1);
    const cycle = every === undefined ? Infinity : (Math.floor(passed / every) + 1) * every;
    const time = this.pending.at(-1)?.time ?? Infinity;
    const slice = {
      cycle: Math.min(limits.cycle, cycle),
      time: Math.min(limits.time, time),
      deadline: Math.min(limits.deadline, this.due),
    };
    // A design that rests will be woken by what is pending.
    const stop = runWithDevices(session, slice, time === Infinity ? goals : { ...goals, rest: undefined });
    switch (stop) {
      case 'cycles':
        if (scheduler.cycle >= cycle) this.checkpoint();
        return scheduler.cycle < limits.cycle ? undefined : stop;
      case 'timeout': {
        const now = performance.now();
        if (now >= this.due && (every === undefined || this.isLogTooLong())) this.checkpoint();
        else if (now >= this.due) this.due = now + MIN_INTERVAL_MS;
        return now < limits.deadline ? undefined : stop;
      }
      case 'time':
        return time < limits.time ? undefined : stop;
      case 'idle':
        if (time === Infinity || time > limits.time) return stop;
        session.build.machine.time = time;
        return undefined;
      default:
        return stop;
    }
  }

  /** Something new happens in the past, so what came after that is forgotten. */
  private leaveRecord(): void {
    const { log, timeline } = this;
    const { cut } = this.player as Player;
    const now = timeOf(this.session);
    const kept = timeline.checkpoints.findLastIndex(
      ({ mark, snapshot }, index) => index === 0 || (mark <= cut && snapshot.time <= now),
    );
    timeline.splice(kept + 1, Infinity);
    log.keep(log.start, cut);
    [this.player, this.pending] = [undefined, []];
  }

  /** Only a checkpoint lets the oldest part of the log go. */
  private isLogTooLong(): boolean {
    return this.log.bytes > this.cadence.budget / 2;
  }

  /** The log may take half of the budget, and past that the oldest past goes. The first and the last checkpoint stay. */
  private fit(): void {
    const { timeline, log } = this;
    while (timeline.checkpoints.length > 1 && this.isLogTooLong()) {
      timeline.splice(0, 1);
      log.keep(timeline.checkpoints[0].mark, log.end);
    }
    timeline.thin(this.cadence.budget - log.bytes);
  }

  private as<Result>(actor: Recorder['actor'], action: () => Result): Result {
    const was = this.actor;
    this.actor = actor;
    try {
      return action();
    } finally {
      this.actor = was;
    }
  }
}
