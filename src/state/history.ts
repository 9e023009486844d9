// Travel in a simulation's past, to the cycles and times that a user names.

import type { Limits } from '../api/drive.js';
import { sessionOf } from '../api/simulation.js';
import type { Simulation } from '../api/types.js';
import { checkCount, ticksOf } from '../api/values.js';
import { errorAt } from '../support/diagnostics.js';
import { checkKind, checkOptions } from '../support/options.js';
import { Navigator, type Heritage } from './history/navigator.js';
import { PastTrace } from './history/past-trace.js';
import type { History, HistoryOptions, Moment, PastTraceOptions } from './types.js';

const DEFAULT_BUDGET = 256 * 2 ** 20;

export type TravelOptions = HistoryOptions & Heritage;

const histories = new WeakMap<Simulation, Travel>();

export function historyOf(sim: Simulation): Travel | undefined {
  return histories.get(sim);
}

export function checkCadence({ checkpointEvery = 1, budget = 0 }: HistoryOptions): void {
  checkCount("a history's budget", budget);
  if (!Number.isSafeInteger(checkpointEvery) || checkpointEvery < 1)
    throw errorAt(
      undefined,
      `the cycles between checkpoints must be a whole number, 1 or more, not ${checkpointEvery}`,
    );
}

export class Travel extends Navigator implements History {
  constructor(
    private readonly sim: Simulation,
    { checkpointEvery, budget = DEFAULT_BUDGET, ...heritage }: TravelOptions = {},
  ) {
    sessionOf(sim).checkPaused('start a history');
    if (histories.has(sim)) throw errorAt(undefined, 'this simulation already keeps a history');
    super(sim, { checkpointEvery, budget }, heritage);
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

  goTo(moment: Moment): void {
    this.session.checkPaused('go to another cycle');
    this.jumpTo(this.limitsOf(moment));
  }

  trace(path: string, options?: PastTraceOptions): void {
    const trace = this.startTrace(path, options);
    try {
      trace.write();
    } finally {
      trace.close();
    }
  }

  /** For a caller that writes it a piece at a time. */
  startTrace(path: string, options: PastTraceOptions = {}): PastTrace {
    checkKind('the path of trace', path, 'string');
    checkOptions('trace', options, {
      scopes: ['strings'],
      from: ['number', 'object'],
      to: ['number', 'object'],
    });
    const { session, checkpoints, transforms } = this;
    const { from = this.first, to = this.last, scopes } = options;
    session.checkPaused('trace the past');
    const [start, end] = [this.limitsOf(from), this.limitsOf(to)];
    if (start.cycle === Infinity ? start.time > end.time : start.cycle > end.cycle)
      throw errorAt(undefined, 'the start of the window to trace is after its end');
    const first = typeof from === 'number' ? this.limitsOf(Math.max(from - 1, this.first)) : start;
    const last = to === this.last ? { ...end, cycle: Infinity } : end;
    const record = this.record(
      this.nearest(first),
      checkpoints.find(({ snapshot }) => snapshot.cycle > end.cycle || snapshot.time > end.time),
    );
    return PastTrace.open(session, { record, transforms }, { first, last }, path, {
      scopes,
      from: typeof from === 'number' ? from : 0,
    });
  }

  stop(): void {
    if (histories.get(this.sim) !== this) return;
    histories.delete(this.sim);
    this.session.journal = undefined;
  }

  private limitsOf(moment: Moment): Limits {
    if (histories.get(this.sim) !== this) throw errorAt(undefined, 'this history has been stopped');
    checkKind('a moment', moment, 'number', 'object');
    if (typeof moment === 'object')
      return { cycle: Infinity, time: this.ticksOf(moment), deadline: Infinity };
    checkCount('a cycle', moment);
    if (moment >= this.first && moment <= this.last)
      return { cycle: moment, time: Infinity, deadline: Infinity };
    throw errorAt(
      undefined,
      `the history goes from cycle ${this.first} to ${this.last}, so it has no cycle ${moment}`,
    );
  }

  private ticksOf({ time }: Exclude<Moment, number>): number {
    checkKind('the time of a moment', time, 'string', 'number');
    const { timescale } = this.session.recipe.design;
    const ticks = ticksOf(time, timescale);
    const [first, last] = [this.checkpoints[0].snapshot.time, Math.max(0, this.frontier().time)];
    if (ticks >= first && ticks <= last) return ticks;
    const [from, to] = [first, last].map((end) => end / 10 ** (timescale.unit - timescale.precision));
    throw errorAt(undefined, `the history goes from time ${from} to ${to}, so it has no time ${time}`);
  }
}

/** From now on the simulation keeps its past. */
export function recordHistory(sim: Simulation, options: HistoryOptions = {}): History {
  checkOptions('recordHistory', options, { checkpointEvery: ['number'], budget: ['number'] });
  checkCadence(options);
  return new Travel(sim, options);
}
