// What happens after an edit: the swap, the provisional result, the check and the correction.
//
// Each replay happens in a new simulation, which takes the old one's place only once it has caught up. So an edit that
// is broken in any way, or overtaken by a newer one, leaves the simulation as it was.

import { formatCount } from '../run/figures.js';
import type { Checkpoint } from '../state/history/timeline.js';
import { errorAt, SluiceError } from '../support/diagnostics.js';
import { areAlike } from '../support/likeness.js';
import { checkHistory, DEFAULT_WORKERS } from './check.js';
import { Life } from './life.js';
import type { Making } from './options.js';
import { Turns } from './turns.js';
import type { LiveEvent, LiveStatus } from './types.js';
import { changesBetween, type Version } from './version.js';

interface Setting extends Making {
  readonly workers: number | undefined;
  tell(event: LiveEvent): void;
  status(): LiveStatus;
}

/** Called when the new code has the state of that cycle. */
type OnSwap = (cycle: number, notes: readonly string[]) => void;

/** Nothing comes of starting at a checkpoint that holds another program, or counts time in other ticks. */
function changedBasis(before: Version, after: Version): string | undefined {
  if (before.program !== after.program) return 'the program';
  return areAlike(before.design.timescale, after.design.timescale) ? undefined : 'the timescale';
}

export class Reloader {
  /** Whatever uses the simulation takes a turn. */
  readonly turns = new Turns();
  lookback = 10_000;
  /** The simulation that is catching up. */
  successor: Life | undefined;
  private replaying = new AbortController();
  private check: { readonly stopper: AbortController; readonly done: Promise<void> } | undefined;
  private edits = 0;

  constructor(
    public life: Life,
    private readonly setting: Setting,
  ) {}

  get isChecking(): boolean {
    return this.check !== undefined;
  }

  /** Cancels what is still being done for earlier edits. `start` is when the reload began. */
  swapIn(version: Version, start: number): Promise<void> {
    const edit = ++this.edits;
    this.cancel();
    return this.turns.take(async () => {
      try {
        if (edit === this.edits) await this.reload(version, start);
      } finally {
        if (edit === this.edits) this.startCheck();
      }
    });
  }

  interrupt(): void {
    this.replaying.abort('interrupt');
  }

  cancel(): void {
    this.replaying.abort();
    this.check?.stopper.abort();
    this.check = undefined;
  }

  /** Gives the end of the check and of any correction. Nothing if the result is exact. */
  startCheck(): Promise<void> | undefined {
    if (this.check || this.life.unchecked === undefined) return this.check?.done;
    const stopper = new AbortController();
    const done = this.checkAndCorrect(stopper.signal)
      .catch((error: unknown) => {
        const message = error instanceof SluiceError ? error.message : `internal error: ${String(error)}`;
        if (!stopper.signal.aborted)
          this.setting.tell({ kind: 'error', message: `${message}\nthe result stays provisional` });
      })
      .finally(() => this.check?.stopper === stopper && (this.check = undefined));
    this.check = { stopper, done };
    return done;
  }

  private async reload(version: Version, start: number): Promise<void> {
    const { life, setting } = this;
    const { tell } = setting;
    life.history.transforms.refresh();
    const basis = changedBasis(life.version, version);
    const from = life.lastCheckpoint(({ cycle }) => !basis && cycle <= life.sim.cycle - this.lookback);
    if (basis && !life.isOrigin(from))
      throw errorAt(
        undefined,
        `${basis} has changed, but the history does not reach back to reset; start a new simulation`,
      );
    const changed = changesBetween(life.version, version);
    let swapped = start;
    const next = await this.replayOrRerun(version, from, (cycle, notes) => {
      swapped = performance.now();
      tell({ kind: 'swapped', changed, from: cycle, milliseconds: swapped - start });
      for (const message of notes) tell({ kind: 'note', message });
    });
    if (!next) return;
    this.commit(next);
    tell({ kind: 'result', status: setting.status(), milliseconds: performance.now() - swapped });
  }

  /**
   * A version may be unable to go on from a checkpoint, as when it lacks a process's wait, and yet run from reset.
   * Gives nothing if a newer edit overtakes it.
   */
  private async replayOrRerun(
    version: Version,
    from: Checkpoint,
    onSwap?: OnSwap,
  ): Promise<Life | undefined> {
    const { life } = this;
    const { signal } = (this.replaying = new AbortController());
    const [first] = life.history.checkpoints;
    const next = await this.begin(version, from);
    try {
      return await this.replay(next, from, signal, onSwap);
    } catch (error) {
      if (!(error instanceof SluiceError) || signal.aborted || from === first) throw error;
      const message = `cannot go on from cycle ${formatCount(from.snapshot.cycle)}, so the whole history is replayed:\n${error.message}`;
      this.setting.tell({ kind: 'note', message });
      return this.replay(await this.begin(version, first), first, signal, onSwap);
    }
  }

  private begin(version: Version, from: Checkpoint): Promise<Life> {
    const { surroundings, keeping } = this.setting;
    this.life.session.tasks.letGoOfDump();
    return Life.begin(
      version,
      { ...surroundings, onNote: undefined, silent: !this.life.isOrigin(from) },
      keeping,
    );
  }

  private async replay(
    next: Life,
    from: Checkpoint,
    signal: AbortSignal,
    onSwap?: OnSwap,
  ): Promise<Life | undefined> {
    const { life } = this;
    this.successor = next;
    try {
      const notes = next.inherit(life, from);
      onSwap?.(next.sim.cycle, notes);
      if (await next.catchUp(life, this.lookback, signal)) return next;
      // The edited design may never end, and the user then wants to see why.
      if (signal.reason === 'interrupt' && next.sim.time >= life.sim.time) return next;
      if (signal.reason === 'interrupt') throw errorAt(undefined, 'the replay was interrupted');
    } catch (error) {
      next.drop();
      throw error;
    } finally {
      this.successor = undefined;
    }
    next.drop();
    return undefined;
  }

  private commit(next: Life): void {
    this.life.drop();
    this.life = next;
    try {
      next.history.transforms.save();
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      this.setting.tell({ kind: 'error', message: error.message });
    }
  }

  private async checkAndCorrect(signal: AbortSignal): Promise<void> {
    const { life, setting } = this;
    const start = performance.now();
    const since = life.history.first;
    const { intervals, divergence } = await checkHistory(life, setting.workers ?? DEFAULT_WORKERS, signal);
    if (signal.aborted) return;
    if (!divergence) {
      life.unchecked = undefined;
      return setting.tell({ kind: 'consistent', since, intervals, milliseconds: performance.now() - start });
    }
    const { start: holding, ...found } = divergence;
    setting.tell({ kind: 'diverged', ...found });
    await this.turns.take(async () => {
      if (signal.aborted) return;
      const from = life.lastCheckpoint(
        (snapshot) => snapshot === holding.snapshot || snapshot.time < holding.snapshot.time,
      );
      const next = await this.replayOrRerun(life.version, from);
      if (!next) return;
      next.unchecked = undefined;
      this.commit(next);
      setting.tell({ kind: 'corrected', status: setting.status() });
    });
  }
}
