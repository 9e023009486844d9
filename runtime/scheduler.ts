// Moves time forward: whole cycles in generated code where nothing else is due, one time step at a time otherwise.

import { SluiceError } from './errors.js';
import type { Machine } from './machine.js';
import { Exit, Header, type Clock, type Watcher } from './model.js';
import type { Schedule, Snapshot } from './snapshot.js';
import type { CycleWindow } from './task-interface.js';
import type { ThreadPlaces } from './thread-places.js';
import type { Thread } from './thread.js';
import { TimeStep } from './time-step.js';

export interface RunLimits {
  /** The cycle at whose end to stop. */
  readonly cycle: number;
  /** The last tick to run. */
  readonly time: number;
  /** By `performance.now()`. */
  readonly deadline: number;
}

export type RunEnd = 'cycles' | 'watched' | 'time' | 'timeout' | 'finish' | 'idle';

export type Moment = Pick<Snapshot, 'started' | 'time' | 'cycle' | 'finished' | 'schedule'>;

/** The real time that one call of generated code aims at, in milliseconds. */
const BURST_MS = 10;
const MAX_BURST = 2 ** 24;
/** Short passes of the run loop between two looks at the real time. */
const PASSES_PER_LOOK = 64;

export class Scheduler {
  /** Rising edges of the clock so far. */
  cycle = 0;
  /** Each is called at the end of every time step in and next to its window. */
  readonly observers = new Map<() => void, CycleWindow>();
  /**
   * Each is called just before time moves on with the clock low, when no poke can come first; in a replay too. They
   * do not interrupt generated code, which is for a device's condition to do.
   */
  readonly samplers = new Set<() => void>();
  /** Set while time steps that the observers have seen are run again. */
  unobserved = false;
  private step: TimeStep;
  private burst = 16;
  /** When the real time was last looked at, and the cycles and passes of the run loop since. */
  private readonly look = { at: 0, cycle: 0, passes: 0 };

  constructor(
    machine: Machine,
    private readonly watch: Watcher,
    /** Whether the design has inputs. Then more may happen after its last event, so time passes up to a limit. */
    private readonly isOpen: boolean,
  ) {
    this.step = new TimeStep(machine);
  }

  get machine(): Machine {
    return this.step.machine;
  }

  get finished(): boolean {
    return this.step.finishes > 0;
  }

  start(): void {
    this.step.start();
  }

  /** Ends the run after the present time step. */
  finish(): void {
    this.step.finishes++;
    this.machine.state.limbs[Header.alert] = 1;
  }

  /** Non-blocking writes that have yet to take effect. */
  pendingWrites(): Int32Array {
    return this.step.pendingWrites();
  }

  /** Lets the design react to a change made from outside. */
  react(): void {
    this.step.settle(true);
  }

  save(places: ThreadPlaces): Schedule {
    return this.step.save(places);
  }

  /** Goes on from a saved moment, on a machine that has been given its state. */
  load(machine: Machine, moment: Moment, places: ThreadPlaces): void {
    machine.time = moment.time;
    this.cycle = this.look.cycle = moment.cycle;
    this.step = new TimeStep(machine);
    this.step.finishes = Number(moment.finished);
    if (moment.started) this.step.load(moment.schedule, places);
  }

  /** Shows observers the last time step, and runs the `final` programs. */
  conclude(): void {
    this.observe();
    this.step.runAlone('final');
  }

  /** While `watching`, it stops after a cycle at whose end the watcher's check holds. */
  run(limits: RunLimits, watching: boolean): RunEnd {
    while (!this.finished) {
      if (this.isPast(limits)) return 'timeout';
      if (this.cycle >= limits.cycle && !this.clockIsHigh()) return 'cycles';
      const next = this.step.hasNext() ? this.step.future.first.time : Infinity;
      if (next === Infinity && (!this.isOpen || limits.time === Infinity)) return 'idle';
      // A time step is over, and can be shown, only now: a testbench may have poked since it settled.
      if (limits.time > this.machine.time) this.observe();
      if (next > limits.time) {
        this.machine.time = Math.max(limits.time, this.machine.time);
        return 'time';
      }
      if (next > Number.MAX_SAFE_INTEGER) throw new SluiceError('error: the time has passed 2 ** 53 ticks');
      if (this.samplers.size > 0 && !this.clockIsHigh()) for (const sample of this.samplers) sample();

      const count = this.freeCycles(limits);
      const fell = count > 0 ? this.runCycles(count, watching) : this.runStep();
      if (fell && !this.finished && watching && this.watch.check() !== 0) return 'watched';
    }
    return 'finish';
  }

  /** Looks at the real time now and then, and sizes bursts so that it can. */
  private isPast(limits: RunLimits): boolean {
    const { look } = this;
    const cycles = this.cycle - look.cycle;
    if (++look.passes < PASSES_PER_LOOK && cycles < this.burst) return false;
    const now = performance.now();
    if (now - look.at > 4 * BURST_MS) this.burst = Math.max(this.burst >> 1, 16);
    else if (cycles >= this.burst && now - look.at < BURST_MS)
      this.burst = Math.min(2 * this.burst, MAX_BURST);
    look.at = now;
    look.cycle = this.cycle;
    look.passes = 0;
    return now >= limits.deadline;
  }

  private observe(): void {
    if (this.observers.size > 0 && !this.unobserved) for (const observer of this.observers.keys()) observer();
  }

  private clockIsHigh(): boolean {
    const { model, state } = this.machine;
    return model.clock !== undefined && state.limbs[model.clock.offset] === 1;
  }

  /** How many whole cycles come before anything but the clock is due. */
  private freeCycles(limits: RunLimits): number {
    const { clock } = this.machine.model;
    if (!clock || !this.machine.engine.cycles || this.clockIsHigh()) return 0;
    const { future } = this.step;
    const { item, time: rise } = future.first;
    if (Array.isArray(item) || item.program !== clock.program || item.pc !== clock.risePc) return 0;
    if (clock.heldOffset !== undefined && this.machine.state.limbs[clock.heldOffset] !== 1) return 0;
    const last = Math.min(future.secondTime - 1, limits.time, Number.MAX_SAFE_INTEGER);
    const fitting = Math.floor((last - rise - clock.highTicks) / (clock.lowTicks + clock.highTicks)) + 1;
    const count = Math.min(fitting, limits.cycle - this.cycle, this.burst);
    return this.observers.size === 0 || this.unobserved ? count : Math.min(count, this.unobservedCycles());
  }

  private unobservedCycles(): number {
    let cycles = Infinity;
    for (const { from, to } of this.observers.values()) {
      if (this.cycle <= to) cycles = Math.min(cycles, from - 1 - this.cycle);
    }
    return cycles;
  }

  /** Gives whether it ended on a falling edge. */
  private runCycles(count: number, watching: boolean): boolean {
    const { machine, step } = this;
    const clock = machine.model.clock as Clock;
    const { limbs } = machine.state;
    machine.time = step.future.first.time - clock.lowTicks;
    const thread = step.future.first.item as Thread;
    step.future.pop();
    limbs[Header.remaining] = count;
    limbs[Header.watching] = Number(watching);
    let exit: number | undefined;
    try {
      exit = machine.engine.cycles?.();
    } finally {
      this.cycle += count - limbs[Header.remaining];
    }
    const high = exit === Exit.rising;
    if (clock.heldOffset !== undefined) limbs[clock.heldOffset] = Number(!high);
    thread.pc = high ? clock.fallPc : clock.risePc;
    step.future.push(machine.time + (high ? clock.highTicks : clock.lowTicks), thread, thread.ticket);
    // Generated code lets latches follow only just before the state changes.
    if (machine.model.hasLatches) machine.engine.latch();
    if (exit !== Exit.between) step.settle();
    return !high;
  }

  /** Gives whether a cycle ended. Without a clock, each time step counts as one. */
  private runStep(): boolean {
    const wasHigh = this.clockIsHigh();
    this.step.advance();
    const isHigh = this.clockIsHigh();
    if (isHigh && !wasHigh) this.cycle++;
    return !this.machine.model.clock || (wasHigh && !isHigh);
  }
}
