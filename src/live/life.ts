// One version of a live simulation: the simulation itself, its history, and how it came to be where it is.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { recipeFor } from '../api/recipe.js';
import type { Session } from '../api/session.js';
import { sessionOf, type Simulator } from '../api/simulation.js';
import { hasSignal } from '../api/targets.js';
import type { StopReason } from '../api/types.js';
import { capture } from '../state/capture.js';
import { Travel, type TravelOptions } from '../state/history.js';
import type { HistoryRecord } from '../state/history/navigator.js';
import { restore } from '../state/restore.js';
import { withFirstStates, type Checkpoint } from '../state/history/timeline.js';
import { assemble, type Surroundings } from './assemble.js';
import { placeOf, runSlice, type Goal } from './course.js';
import { followRenames, retimer } from './heritage.js';
import { blame } from './testbench.js';
import type { LiveStop } from './types.js';
import type { Version } from './version.js';

export class Life {
  readonly session: Session;
  history: Travel;
  /** Why the last run ended, while the simulation is where that left it. */
  stop: LiveStop | undefined;
  /** The checkpoints up to this time, in ticks, are of other versions and not yet checked. */
  unchecked: number | undefined;
  /** The state after the setting up. A history that starts there is one from reset. */
  private origin: Checkpoint;
  private endsCycle = true;
  private lastRun: { readonly start: Goal; readonly goal: Goal } | undefined;
  /** The last run was cut short by the design, so another version may get further. */
  private isCutShort = false;

  private constructor(
    public version: Version,
    readonly sim: Simulator,
    private readonly keeping: TravelOptions,
  ) {
    this.session = sessionOf(sim);
    this.history = new Travel(sim, keeping);
    [this.origin] = this.history.checkpoints;
  }

  static async begin(version: Version, surroundings: Surroundings, keeping: TravelOptions): Promise<Life> {
    return new Life(version, await assemble(version, surroundings), keeping);
  }

  /** What this version's state is made of. */
  get design(): Checkpoint['snapshot']['design'] {
    return this.origin.snapshot.design;
  }

  /** Whether a restart at this checkpoint is one from reset, and so exact for any version. */
  isOrigin(checkpoint: Checkpoint): boolean {
    return checkpoint === this.origin;
  }

  /** The last checkpoint that passes a test, or else the first of all. */
  lastCheckpoint(test: (snapshot: Checkpoint['snapshot']) => boolean): Checkpoint {
    const { checkpoints } = this.history;
    const now = this.session.now();
    return (
      checkpoints.findLast(({ snapshot }) => snapshot.time <= now && !snapshot.finished && test(snapshot)) ??
      checkpoints[0]
    );
  }

  /** Takes over another's history, and goes to one of its checkpoints. Gives the notes of what did not carry over. */
  inherit(old: Life, start: Checkpoint): readonly string[] {
    const at = old.history.checkpoints.indexOf(start);
    const { record, notes } = followRenames(
      this.recordOf(old),
      [old.design, this.design],
      this.session.recipe.closed,
      this.history.transforms,
    );
    this.adopt(record);
    this.unchecked = old.isOrigin(start) ? undefined : start.snapshot.time;
    return [...this.history.rewind(record.checkpoints[at], retimer(old.design, this.design)).notes, ...notes];
  }

  /** Becomes the same as another of its version. */
  imitate(old: Life): void {
    old.history.checkpoint();
    this.adopt(this.recordOf(old));
    const last = this.history.checkpoints.at(-1) as Checkpoint;
    if (last.snapshot.time === old.session.now()) this.history.rewind(last);
    else this.history.goTo({ time: old.sim.time });
    ({ stop: this.stop, unchecked: this.unchecked, endsCycle: this.endsCycle } = old);
    ({ lastRun: this.lastRun, isCutShort: this.isCutShort } = old);
  }

  /** Runs to where another is, or on to where its last run was headed. Gives whether it got that far unstopped. */
  async catchUp(old: Life, lookback: number, signal: AbortSignal): Promise<boolean> {
    const { lastRun, isCutShort } = old;
    this.lastRun = lastRun;
    if (!old.session.started) return true;
    const goals =
      isCutShort && lastRun
        ? [lastRun.start, this.feasible(lastRun.goal)]
        : [placeOf(old.sim, old.endsCycle)];
    for (const goal of goals) {
      while (this.slice(goal, old.sim.cycle - lookback) === 'timeout') {
        await nextTurn();
        if (!signal.aborted) continue;
        this.stop = 'interrupt';
        return false;
      }
    }
    if (!isCutShort && !this.isCutShort) [this.stop, this.endsCycle] = [old.stop && this.stop, old.endsCycle];
    return true;
  }

  /** Notes the goal of a run that is about to start. */
  aim(goal: Goal): void {
    if (!this.sim.finished) this.lastRun = { start: placeOf(this.sim, this.endsCycle), goal };
  }

  /** It takes a checkpoint at the cycle `restart`, where the next reload will want one. */
  slice(goal: Goal, restart: number): StopReason {
    const { sim, history } = this;
    const pauses = sim.cycle < restart && restart < (goal.cycle ?? Infinity) && sim.clock !== undefined;
    try {
      let stop = runSlice(sim, pauses ? { ...goal, cycle: restart } : goal);
      if (pauses && stop === 'cycles') {
        if (history.checkpoints.at(-1)?.snapshot.cycle !== restart) history.checkpoint();
        stop = 'timeout';
      }
      this.stop = stop === 'timeout' ? undefined : stop;
      this.endsCycle = stop === 'cycles' || stop === 'until';
      this.isCutShort = stop === 'finish' || stop === 'idle' || stop === 'deadlock';
      return stop;
    } catch (error) {
      const blamed = blame(this.version.testbench, error);
      if (blamed !== error || this.session.isStuck) [this.stop, this.isCutShort] = [undefined, true];
      throw blamed;
    }
  }

  /** After a jump to another cycle, or to a saved checkpoint. */
  arrive(endsCycle: boolean): void {
    [this.stop, this.endsCycle] = [undefined, endsCycle];
    this.isCutShort = this.sim.finished;
  }

  /** Takes a version that behaves the same, so that messages give the new places. */
  relocate(version: Version): void {
    const { session, history } = this;
    const { testbench, edits } = this.version;
    if (version.edits !== edits && !session.isStuck)
      restore(session, capture(session), {
        recipe: recipeFor(version.design, version.options),
        transforms: history.transforms,
      });
    // A source map fits only the code that is running.
    this.version = {
      ...version,
      testbench: version.testbench?.code === testbench?.code ? version.testbench : testbench,
    };
  }

  /** Ends it without running `final` blocks. */
  drop(): void {
    this.session.silent = true;
    this.session.close(false);
    this.sim.close();
  }

  /** Another's record. What only an edited testbench declares has its first state in each checkpoint. */
  private recordOf(old: Life): HistoryRecord {
    old.session.flush();
    const given = old.history.record();
    const { testbench } = this.origin.snapshot;
    const checkpoints = given.checkpoints.map((checkpoint) => withFirstStates(checkpoint, testbench));
    if (old.isOrigin(old.history.checkpoints[0])) checkpoints[0] = this.origin;
    return { ...given, checkpoints };
  }

  private adopt(record: HistoryRecord): void {
    this.history.stop();
    this.history = new Travel(this.sim, { ...this.keeping, record });
  }

  private feasible(goal: Goal): Goal {
    const signal = typeof goal.until === 'object' ? goal.until.signal : goal.until;
    return signal === undefined || hasSignal(this.session.recipe.closed, signal)
      ? goal
      : { ...goal, until: undefined };
  }
}
