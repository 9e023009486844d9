// Moves a simulation along its record: to a moment in it, or back to a checkpoint from which it runs anew.

import type { Snapshot } from '../../../runtime/snapshot.js';
import { NO_GOALS, type Limits } from '../../api/drive.js';
import type { Session } from '../../api/session.js';
import { sessionOf } from '../../api/simulation.js';
import type { Simulation, StopReason } from '../../api/types.js';
import { restore, type Restored } from '../restore.js';
import { TransformHistory } from '../transform-history.js';
import { Player, Stimulator, timeOf } from './player.js';
import { Recorder, type Cadence } from './recorder.js';
import { BEFORE_START, type Excerpt, type Stimulus } from './stimulus-log.js';
import { withFirstStates, type Checkpoint } from './timeline.js';

/** A history or a part of one, as plain data. */
export interface HistoryRecord {
  readonly checkpoints: readonly Checkpoint[];
  readonly log: Excerpt;
  /** The testbench's stimuli that come after `end`, from before a rewind. */
  readonly pending: readonly Stimulus[];
  readonly end: { readonly time: number; readonly cycle: number };
}

export interface Heritage {
  /** The past of another simulation. `rewind` or a jump must come before anything else. */
  readonly record?: HistoryRecord;
  readonly transforms?: TransformHistory;
}

function isBefore({ cycle, time }: Pick<Snapshot, 'cycle' | 'time'>, limits: Limits): boolean {
  return cycle < limits.cycle && time < limits.time;
}

export class Navigator {
  readonly transforms: TransformHistory;
  protected readonly session: Session;
  protected recorder: Recorder;
  private readonly stimulator: Stimulator;
  /** Where the record ends. Up to date only while the simulation is before that. */
  private end: HistoryRecord['end'] = { time: BEFORE_START, cycle: 0 };
  /** Whether the simulation is on the record, and not a new one that has been given another's. */
  private isPlaced = true;

  constructor(
    sim: Simulation,
    private readonly cadence: Cadence,
    { record, transforms = TransformHistory.open() }: Heritage,
  ) {
    this.session = sessionOf(sim);
    this.transforms = transforms;
    this.stimulator = new Stimulator(sim);
    this.recorder = this.begin(record);
  }

  /** The oldest first. After an edit, some may be of older versions of the design. */
  get checkpoints(): readonly Checkpoint[] {
    return this.recorder.timeline.checkpoints;
  }

  /** Takes a checkpoint now, unless the simulation is in the past. */
  checkpoint(): void {
    if (!this.recorder.player && this.isPlaced) this.recorder.checkpoint();
  }

  /** Forgets the past, and begins again from the present. */
  restart(): void {
    this.recorder = this.begin();
  }

  /**
   * Restores a checkpoint into the present build, and forgets what came after it. Runs then apply the testbench's
   * stimuli again as their times come, while devices and imports are called anew and work out their own state.
   * `retime` is for a record that counts other ticks than the design does.
   */
  rewind(checkpoint: Checkpoint, retime = (ticks: number): number => ticks): Restored {
    const { session, recorder } = this;
    const { log, timeline } = recorder;
    session.checkPaused('rewind');
    const restored = this.load(checkpoint);
    const again = [...recorder.pending];
    for (let mark = log.end - 1; mark >= checkpoint.mark; mark--) {
      const entry = log.at(mark);
      if (!entry.isResponse && entry.kind !== 'state') again.push(entry);
    }
    recorder.pending = again.map((entry) =>
      entry.time === BEFORE_START ? entry : { ...entry, time: retime(entry.time) },
    );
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
    return {
      checkpoints: chosen.map((checkpoint) => withFirstStates(checkpoint, recorder.firstStates)),
      log: recorder.log.excerpt(from.mark, to?.mark ?? recorder.log.end),
      pending: to ? [] : recorder.pending.toReversed(),
      end: to ? { time: to.snapshot.time, cycle: to.snapshot.cycle } : this.frontier(),
    };
  }

  /** The end of the record. */
  protected frontier(): HistoryRecord['end'] {
    const { session } = this;
    return this.recorder.player || !this.isPlaced
      ? this.end
      : { time: timeOf(session), cycle: session.scheduler.cycle };
  }

  /** The checkpoint from which to get there. */
  protected nearest(limits: Limits): Checkpoint {
    return this.checkpoints.findLast(({ snapshot }) => isBefore(snapshot, limits)) ?? this.checkpoints[0];
  }

  protected jumpTo(limits: Limits): void {
    const { session } = this;
    const from = this.nearest(limits);
    const here = { cycle: session.scheduler.cycle, time: timeOf(session) };
    if (!this.isPlaced || session.isStuck || !isBefore(here, limits) || here.time < from.snapshot.time)
      this.replayFrom(from);
    this.playTo(limits);
  }

  /** Gives nothing at the end of the record. */
  protected playTo(limits: Limits): StopReason | undefined {
    const { session, recorder } = this;
    session.isRunning = true;
    try {
      return recorder.player && recorder.follow((player) => player.run(limits, NO_GOALS));
    } finally {
      session.isRunning = false;
    }
  }

  private begin(record?: HistoryRecord): Recorder {
    const recorder = new Recorder(this.session, this.stimulator, this.cadence, record?.log);
    this.isPlaced = !record;
    if (record) {
      recorder.timeline.splice(0, 0, ...record.checkpoints);
      [recorder.pending, this.end] = [record.pending.toReversed(), record.end];
    } else recorder.checkpoint();
    recorder.welcome();
    this.session.journal = recorder;
    return recorder;
  }

  private replayFrom(checkpoint: Checkpoint): void {
    const { session, recorder } = this;
    if (this.isPlaced) recorder.noteStates();
    const end = this.frontier();
    this.load(checkpoint);
    this.end = end;
    recorder.player = new Player(session, this.stimulator, recorder.log, checkpoint.mark, end.time);
  }

  private load(checkpoint: Checkpoint): Restored {
    const { session, recorder, transforms } = this;
    const { silent } = session;
    const { snapshot, readiness } = withFirstStates(checkpoint, recorder.firstStates);
    [session.silent, session.journal] = [true, undefined];
    try {
      const restored = restore(session, snapshot, { transforms });
      session.tokens.resetReadiness(readiness);
      this.isPlaced = true;
      return restored;
    } finally {
      [session.silent, session.journal] = [silent, recorder];
    }
  }
}
