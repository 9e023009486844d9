// Runs one time step to its end: threads, then flops and non-blocking writes, over again until nothing is left.

import { applyWrites, recordWrite, type WriteList } from './deferred-writes.js';
import { Disturbance } from './disturbance.js';
import { SluiceError } from './errors.js';
import { EventQueue } from './event-queue.js';
import { RUN_LIMITS } from './limits.js';
import type { Machine } from './machine.js';
import { Header, SLICE, type Program, type Step } from './model.js';
import { prime, propagate } from './propagation.js';
import { loadWrites, saveWrites } from './saved-writes.js';
import type { SavedEvent, Schedule } from './snapshot.js';
import { limbCount, type Cell } from './state.js';
import { StepWork } from './step-work.js';
import type { ThreadPlaces } from './thread-places.js';
import { ThreadTree } from './thread-tree.js';
import { isCurrent, wakeupOf, type Thread, type Wakeup } from './thread.js';
import { Waiters } from './waiters.js';

/** The work that a step of the runtime's own counts as, and that waking a thread or updating the flops does. */
const STEP_WORK = 32;
const ROUND_WORK = 256;
/** The limbs that a new list of delayed writes counts as. */
const LIST_LIMBS = 8;

export class TimeStep {
  /** Sleeping threads, and delayed non-blocking writes. */
  readonly future = new EventQueue<Thread | WriteList>();
  /** How often the design has asked to finish. */
  finishes = 0;
  private readonly threads: ThreadTree;
  private waiters: Waiters;
  private deferred: WriteList = [];
  private deferredLimbs = 0;
  private lastDelayed: { readonly time: number; readonly writes: WriteList } = { time: -1, writes: [] };
  private yielded: Wakeup[] = [];
  private postponed: Wakeup[] = [];
  private readonly disturbance = new Disturbance();
  /** Goes up whenever the state may change. A section of the samples is fresh while it has the same number. */
  private version = 0;
  private readonly sampled: number[];
  private readonly work: StepWork;

  constructor(readonly machine: Machine) {
    this.work = new StepWork(machine.engine.slowness ?? 0);
    this.sampled = machine.engine.samples.map(() => -1);
    this.threads = new ThreadTree(machine.model.programs);
    this.waiters = new Waiters(machine.model.events, machine.state.limbs);
  }

  /** Runs the `setup` programs, and then time 0. */
  start(): void {
    const { model, state } = this.machine;
    this.disturbance.add('all');
    this.runAlone('setup');
    prime(this.machine);
    this.waiters = new Waiters(model.events, state.limbs);
    const isAsserted = (reset: (typeof model.resets)[number]): boolean =>
      state.limbs[reset.last] === reset.asserted;
    const assertedFirst = model.resets.filter(isAsserted);
    // Blocks that start by waiting do so before any other runs. The others start in source order, as in Icarus.
    const waitsFirst = ({ start, steps }: Program): boolean =>
      start === 'always' && steps[0]?.kind === 'wait';
    this.launch(waitsFirst);
    this.launch(
      (program) => program.start === 'initial' || (program.start === 'always' && !waitsFirst(program)),
    );
    this.settle();
    // Two states have no edge from X, yet a reset that is asserted from the start must act before any clock.
    for (const reset of assertedFirst.filter(isAsserted)) state.limbs[reset.last] ^= 1;
    this.settle(true);
  }

  /** Runs the programs of one kind to their ends, with nothing else going on. */
  runAlone(start: 'setup' | 'final'): void {
    this.work.restart();
    this.launch((program) => program.start === start);
    const { finishes } = this;
    for (let thread = this.threads.next(); thread; thread = this.threads.next()) {
      const isCutShort = start === 'final' && this.finishes !== finishes;
      if (this.machine.model.programs[thread.program].start === start && !isCutShort) this.run(thread);
    }
  }

  /** The threads and what they wait for, once a time step has settled. */
  save(places: ThreadPlaces): Schedule {
    const { threads, numbers } = this.threads.save(places);
    const numberOf = (thread: Thread): number => numbers.get(thread) as number;
    const events = this.future.entries().flatMap(({ time, item, ticket }): SavedEvent[] => {
      if (Array.isArray(item)) return [{ time, writes: saveWrites(item, places.cells) }];
      return item.ticket === ticket ? [{ time, thread: numberOf(item) }] : [];
    });
    const waiting = [...this.waiters.remaining()].map(([thread, times]) => ({
      thread: numberOf(thread),
      times,
    }));
    return { threads, waiting, events };
  }

  /** In place of `start`, on a machine that has been given its state. No trigger fires. */
  load(schedule: Schedule, places: ThreadPlaces): void {
    const { model, state } = this.machine;
    this.machine.forgetModes();
    prime(this.machine);
    this.waiters = new Waiters(model.events, state.limbs);
    const threads = this.threads.load(schedule.threads, places);
    const ready = new Set(
      threads.filter(({ joining }, number) => !joining && schedule.threads[number].at !== 'end'),
    );
    for (const { thread: number, times } of schedule.waiting) {
      const thread = threads[number];
      const step = model.programs[thread.program].steps[thread.pc - 1];
      if (step.kind !== 'wait') continue;
      ready.delete(thread);
      for (const event of [...step.lagging, ...step.events]) this.waiters.add(event, thread, times);
    }
    for (const event of schedule.events) {
      if ('writes' in event) {
        this.lastDelayed = { time: event.time, writes: loadWrites(event.writes, places.cells) };
        this.future.push(event.time, this.lastDelayed.writes);
      } else {
        ready.delete(threads[event.thread]);
        this.future.push(event.time, threads[event.thread], threads[event.thread].ticket);
      }
    }
    ready.forEach(this.threads.wake);
  }

  pendingWrites(): Int32Array {
    return Int32Array.from(
      [this.deferred, ...this.future.entries().map(({ item }) => (Array.isArray(item) ? item : []))].flat(),
    );
  }

  /** Whether there is an event to come. If so, it is the first of `future`. */
  hasNext(): boolean {
    const { future } = this;
    for (; future.size > 0; future.pop()) {
      const { item, ticket } = future.first;
      if (Array.isArray(item) || item.ticket === ticket) return true;
    }
    return false;
  }

  /** Moves on to the next event, of which there is one, and runs its time step. */
  advance(): void {
    const { future } = this;
    const { time } = future.first;
    this.machine.time = time;
    while (future.size > 0 && future.first.time === time) {
      const { item, ticket } = future.first;
      future.pop();
      if (Array.isArray(item)) for (const number of item) this.deferred.push(number);
      else if (item.ticket === ticket) this.threads.wake(item);
    }
    this.settle();
  }

  /** Finishes the present time step. `disturbed` says that someone else has changed the state. */
  settle(disturbed = false): void {
    this.deferredLimbs = 0;
    this.work.restart();
    this.version++;
    this.collectWoken();
    if (disturbed) this.disturbance.add('all');
    this.drain();
  }

  private drain(): void {
    const { engine, state } = this.machine;
    for (;;) {
      if (this.work.needsGuard()) return this.work.guard(this.drain.bind(this));
      const thread = this.threads.next();
      if (thread) this.run(thread);
      else if (this.disturbance.isPending) this.propagate();
      else if (this.yielded.length > 0) this.yielded = this.wakeAll(this.yielded);
      else if (state.limbs[Header.fired] !== 0 || this.deferred.length > 0) {
        this.work.spend(ROUND_WORK);
        if (state.limbs[Header.fired] !== 0) engine.update();
        if (this.deferred.length > 0) {
          applyWrites(this.deferred, state);
          this.deferredLimbs -= this.deferred.length / 4;
          this.deferred = [];
        }
        this.disturbance.add('all');
        this.version++;
      } else if (this.postponed.length > 0) this.postponed = this.wakeAll(this.postponed);
      else return;
    }
  }

  private launch(isDue: (program: Program) => boolean): void {
    const { processes, programs } = this.machine.model;
    for (const { program, base } of processes)
      if (isDue(programs[program])) this.threads.spawn(program, base);
  }

  /** Gives an empty list to replace this one. */
  private wakeAll(list: readonly Wakeup[]): Wakeup[] {
    for (const wakeup of list) if (isCurrent(wakeup)) this.threads.wake(wakeup.thread);
    return [];
  }

  private propagate(): void {
    const { machine } = this;
    const reach = this.disturbance.take();
    if (reach === 'all') {
      propagate(machine);
      return this.collectWoken();
    }
    const { firstEvents } = machine.model;
    for (const section of reach) {
      machine.engine.detects[section]();
      this.collectWoken(firstEvents[section], firstEvents[section + 1]);
    }
  }

  /** By default, from all events. */
  private collectWoken(first?: number, end?: number): void {
    const { limbs } = this.machine.state;
    if (limbs[Header.alert] === 0) return;
    limbs[Header.alert] = 0;
    this.waiters.collect(this.threads.wake, first, end);
  }

  private refresh(samples: readonly number[]): void {
    for (const section of samples) {
      if (this.sampled[section] === this.version) continue;
      if (this.disturbance.isPending) this.propagate();
      this.machine.engine.samples[section]();
      this.sampled[section] = this.version;
    }
  }

  private run(thread: Thread): void {
    const { samples, writes, where } = this.machine.model.programs[thread.program];
    this.refresh(samples);
    if (writes) this.version++;
    this.work.culprit = where;
    this.work.spend(ROUND_WORK);
    this.proceed(thread);
  }

  private proceed(thread: Thread): void {
    const { engine, model } = this.machine;
    const { steps, reach } = model.programs[thread.program];
    for (;;) {
      if (this.work.needsGuard()) return this.work.guard(this.proceed.bind(this, thread));
      const pc = engine.resume(thread.program, thread.base, thread.pc);
      this.disturbance.add(reach);
      if (pc < 0) this.work.spend(1, SLICE);
      else this.work.spend(STEP_WORK);
      thread.pc = pc < 0 ? ~pc : pc + 1;
      if (pc >= steps.length) return this.threads.end(thread);
      if (pc >= 0 && !this.execute(thread, steps[pc])) return;
    }
  }

  /** Gives whether the thread goes on at once. */
  private execute(thread: Thread, step: Step): boolean {
    const operands = this.machine.engine.scratch.limbs;
    switch (step.kind) {
      case 'inline':
        return true;
      case 'call': {
        const { finishes } = this;
        this.machine.task(step.site, thread.base);
        if (this.finishes !== finishes) this.threads.end(thread);
        return this.finishes === finishes;
      }
      case 'defer':
        this.defer(step.cell, operands);
        return true;
      case 'delay':
        if ((operands[0] | operands[1]) === 0) this.yielded.push(wakeupOf(thread));
        else this.future.push(this.timeAfter(operands), thread, thread.ticket);
        return false;
      case 'postpone':
        this.postponed.push(wakeupOf(thread));
        return false;
      case 'wait':
        this.wait(thread, step, operands[0]);
        return false;
      default:
        return this.threads.execute(thread, step);
    }
  }

  private wait(thread: Thread, { events, lagging }: Step & { kind: 'wait' }, times: number): void {
    const { ticket } = thread;
    for (const event of lagging) this.waiters.add(event, thread, times);
    if (this.disturbance.isPending && events.length > 0) this.propagate();
    if (thread.ticket === ticket) for (const event of events) this.waiters.add(event, thread, times);
  }

  private defer(cell: Cell, operands: Int32Array): void {
    const queued = this.future.size;
    recordWrite(this.writesAfter(operands), cell, operands);
    this.deferredLimbs += limbCount(cell.width) + LIST_LIMBS * (this.future.size - queued);
    if (this.deferredLimbs <= RUN_LIMITS.deferredLimbs) return;
    throw new SluiceError(
      `${this.work.culprit}: error: this process makes non-blocking writes to more than ${RUN_LIMITS.deferredLimbs} words at once`,
    );
  }

  /** The list for non-blocking writes with this delay. Flops with a delay come in runs, which share one. */
  private writesAfter(ticks: Int32Array): WriteList {
    if ((ticks[0] | ticks[1]) === 0) return this.deferred;
    const time = this.timeAfter(ticks);
    if (this.lastDelayed.time !== time) {
      this.lastDelayed = { time, writes: [] };
      this.future.push(time, this.lastDelayed.writes);
    }
    return this.lastDelayed.writes;
  }

  private timeAfter(ticks: Int32Array): number {
    return this.machine.time + (ticks[1] >>> 0) * 2 ** 32 + (ticks[0] >>> 0);
  }
}
