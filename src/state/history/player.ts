// Does to a simulation what a log says was done to it.

import { fromPlain } from '../../../runtime/plain-data.js';
import { drive, type Limits } from '../../api/drive.js';
import type { Session } from '../../api/session.js';
import { sessionOf } from '../../api/simulation.js';
import type { MemoryHandle, Readiness, Simulation, StopReason, Value } from '../../api/types.js';
import { FLUID_DEVICE, type Goals } from '../../api/watch.js';
import { errorAt, SluiceError } from '../../support/diagnostics.js';
import { BEFORE_START, type Stimulus, type StimulusLog } from './stimulus-log.js';

export function timeOf(session: Session): number {
  return session.started ? session.now() : BEFORE_START;
}

/** Applies stimuli through the simulation's own interface. */
export class Stimulator {
  private readonly session: Session;
  private readonly memories = new Map<string, MemoryHandle>();

  constructor(private readonly sim: Simulation) {
    this.session = sessionOf(sim);
  }

  /** Gives the reason if the design refuses it, as an edited one may. */
  attempt(entry: Stimulus): string | undefined {
    try {
      this.apply(entry);
      return undefined;
    } catch (error) {
      if (!(error instanceof SluiceError) || this.session.isStuck) throw error;
      return error.message.replace(/^error: /, '');
    }
  }

  apply({ kind, name, word, value }: Stimulus): void {
    const { sim, session } = this;
    switch (kind) {
      case 'poke':
        return sim.poke(session.nameNow(name), value as Value);
      case 'release':
        return sim.release(session.nameNow(name));
      case 'write':
        if (!this.memories.has(name)) this.memories.set(name, sim.memory(session.nameNow(name)));
        return this.memories.get(name)?.set(word, value as Value);
      case 'finish':
        return sim.finish(value as string | undefined);
      case 'fail':
        return session.fail(value as string);
      case 'send':
        return sim.send(name, value as bigint[]);
      case 'receive':
        return session.tokens.setReady(name, typeof value === 'number' ? value !== 0 : (value as Readiness));
      case 'call':
        return name === FLUID_DEVICE
          ? session.tokens.bench.serve()
          : session.watch.recall(name, Boolean(value));
      case 'state':
        return session.keepers
          .ofTestbench()
          .find((state) => state.name === name)
          ?.restore(fromPlain((value as unknown[])[0]));
      case 'import':
        return;
    }
  }
}

/** Follows a log exactly, from a checkpoint to where the simulation has been. It alone changes the design. */
export class Player {
  /** The next stimulus. Imports have a mark of their own, as they are called before what else has their time. */
  private mark: number;
  private importMark: number;
  /** Between `mark` and this there are only imports. */
  private ahead = 0;
  /** Set while a device, or the bench of the fluid ports, is called again for the sake of its own state. */
  private isRecalling = false;

  constructor(
    private readonly session: Session,
    private readonly stimulator: Stimulator,
    private readonly log: StimulusLog,
    mark: number,
    /** Where the log ends, in ticks. */
    private readonly end: number,
  ) {
    this.mark = this.importMark = mark;
  }

  get isDone(): boolean {
    return this.next() === undefined && timeOf(this.session) >= this.end;
  }

  /** The first entry that has not happened. */
  get cut(): number {
    return Math.max(this.mark, this.importMark);
  }

  /** A recalled device may read back what it pokes, so each of its pokes lets the logged one happen. */
  absorbs(name: string): boolean {
    if (!this.isRecalling) return false;
    const next = this.next();
    if (next?.isResponse && next.name === name && next.kind !== 'call' && next.time === timeOf(this.session))
      this.play(next);
    return true;
  }

  /** What the next call of an import gave. */
  recallImport(name: string): unknown {
    const { log } = this;
    while (this.importMark < log.end) {
      const entry = log.at(this.importMark++);
      if (entry.kind === 'import' && entry.name === name) return entry.value;
    }
    throw errorAt(
      undefined,
      `the history has no more results of '${name}': the design does not do what it did before`,
    );
  }

  /** Applies what is due: all of it, or only the devices' answers to the last cycle. */
  playDue(isAll: boolean): void {
    for (
      let next = this.next();
      next && next.time <= timeOf(this.session) && (isAll || next.isResponse);
      next = this.next()
    )
      this.play(next);
  }

  /** Nothing if it gets to the end of the log first. */
  run(limits: Limits, { until }: Goals): StopReason | undefined {
    const { session } = this;
    const goals = { until, rest: undefined };
    for (;;) {
      this.playDue(true);
      if (this.isDone) return undefined;
      if (!session.started) {
        session.start();
        continue;
      }
      const time = Math.min(this.next()?.time ?? this.end, limits.time);
      const stop = drive(session, { ...limits, time }, goals, false);
      this.playDue(false);
      if (stop === 'time' ? time === limits.time : stop !== 'idle' || session.now() < time) return stop;
    }
  }

  private next(): Stimulus | undefined {
    const { log } = this;
    for (this.ahead = Math.max(this.ahead, this.mark); this.ahead < log.end; this.ahead++) {
      const entry = log.at(this.ahead);
      if (entry.kind !== 'import') return entry;
    }
    return undefined;
  }

  private play(entry: Stimulus): void {
    this.mark = this.ahead + 1;
    const { stimulator } = this;
    const { kind, isResponse } = entry;
    // A poke that an edited design refuses was also left out when its history was checked.
    this.recall(
      () => (isResponse || kind === 'state' ? stimulator.apply(entry) : stimulator.attempt(entry)),
      kind === 'call' || kind === 'send' || kind === 'receive',
    );
  }

  /** Calls the testbench's code, which then changes nothing in the design. */
  recall(action: () => unknown, isRecalling = true): void {
    const was = this.isRecalling;
    this.isRecalling = isRecalling;
    try {
      action();
    } finally {
      this.isRecalling = was;
    }
  }
}
