// A simulation that leaves a checkpoint from just before its first failure, or before the end of its process.

import { rmSync } from 'node:fs';
import type { Recipe } from '../api/recipe.js';
import { Session } from '../api/session.js';
import type { LoadOptions, Simulation } from '../api/types.js';
import type { Companion } from '../run/scenario.js';
import { saveCheckpoint } from '../state/checkpoints.js';
import { historyOf, Travel } from '../state/history.js';
import { SluiceError } from '../support/diagnostics.js';

/** The cycles between the checkpoint and the failure, for a waveform to show how it came about. */
const LEAD_CYCLES = 100;
const HISTORY_BYTES = 64 * 2 ** 20;
/** A history dies with its process, so a long run also saves this often, but spends only a share of its time so. */
const SAVE_MS = 500;
const SAVE_SHARE = 0.01;

export interface Recording {
  readonly path: string;
  /** Whether the run was stopped from outside, which is a failure too. */
  isCutOff(): boolean;
  /** Called when the design has run for the last time, and the checkpoint is still to be saved. */
  onSaving(): void;
}

export class RecordedSession extends Session {
  /** The cycle of the checkpoint in the file. */
  savedCycle: number | undefined;
  /** In ticks. */
  private failedAt: number | undefined;
  private recorded: { readonly sim: Simulation; readonly history: Travel } | undefined;

  constructor(
    recipe: Recipe,
    options: LoadOptions,
    private readonly recording: Recording,
  ) {
    super(recipe, options);
  }

  /** Starts the record, in the history that another companion keeps, if one does. */
  record(sim: Simulation): Companion {
    const history = historyOf(sim) ?? new Travel(sim, { budget: HISTORY_BYTES });
    this.recorded = { sim, history };
    let due = performance.now() + SAVE_MS;
    let followsPause = true;
    return {
      run: (options, next) => {
        // A replay has the pokes that end a reset, but would not know that they have been made.
        if (followsPause) history.checkpoint();
        const start = performance.now();
        if (start >= due && this.failures.length === 0) {
          this.save(sim);
          due = start + Math.max(SAVE_MS, (performance.now() - start) / SAVE_SHARE);
        }
        const stop = next(options);
        followsPause = stop === 'cycles';
        return stop;
      },
    };
  }

  override fail(message: string): void {
    this.failedAt ??= this.now();
    super.fail(message);
  }

  /** A `final` block may be the first to fail, so they run before the verdict. */
  override close(concludes = true): void {
    const { recorded, recording } = this;
    this.recorded = undefined;
    if (!recorded) return super.close(concludes);
    try {
      if (concludes && this.started && !this.isStuck)
        this.advance((scheduler) => scheduler.conclude(), undefined);
      if (this.failures.length > 0 || this.isStuck || recording.isCutOff())
        this.saveEarlier(recorded.sim, recorded.history);
      else this.discard();
    } finally {
      super.close(false);
    }
  }

  private save(sim: Simulation): void {
    saveCheckpoint(sim, this.recording.path);
    this.savedCycle = sim.cycle;
  }

  private discard(): void {
    if (this.savedCycle !== undefined) rmSync(this.recording.path, { force: true });
    this.savedCycle = undefined;
  }

  /** Nothing is saved for a failure at the very start, which needs no checkpoint. */
  private saveEarlier(sim: Simulation, history: Travel): void {
    const [failures, wasStuck, end] = [[...this.failures], this.isStuck, this.now()];
    const { unit, precision } = this.recipe.design.timescale;
    const goTo = (ticks: number): void => history.goTo({ time: `${ticks}e${precision - unit}` });
    const before = (this.failedAt ?? end) - 1;
    if (before <= history.checkpoints[0].snapshot.time) return;
    this.recording.onSaving();
    try {
      goTo(before);
      const cycle = Math.max(history.first + 1, sim.cycle - LEAD_CYCLES);
      if (cycle < sim.cycle) history.goTo(cycle);
      if (this.failures.length === 0 && !sim.finished) this.save(sim);
      // Files and waveforms are closed as the run left them.
      if (!wasStuck) goTo(end);
    } catch (error) {
      // The failure is the result of the run, and must not turn into bad input.
      if (!(error instanceof SluiceError)) throw error;
      this.warn(`note: no checkpoint from just before the failure: ${error.message.replace('error: ', '')}`);
    } finally {
      this.failures.splice(0, Infinity, ...failures);
    }
  }
}
