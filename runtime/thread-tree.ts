// Which threads exist, who forked whom, and which are ready: fork, join and disable.

import { SluiceError } from './errors.js';
import { RUN_LIMITS } from './limits.js';
import type { Program, Step } from './model.js';
import type { SavedThread } from './snapshot.js';
import type { ThreadPlaces } from './thread-places.js';
import type { Thread } from './thread.js';

export class ThreadTree {
  private readonly live = new Set<Thread>();
  /** For each program, the live threads in it, and those that its threads have forked. */
  private readonly occupants: Set<Thread>[];
  private readonly offspring: Set<Thread>[];
  private births = 0;
  /** A queue, and the ticket that each thread had when it joined. */
  private readonly ready: Thread[] = [];
  private readonly tickets: number[] = [];
  private head = 0;
  private tail = 0;

  constructor(private readonly programs: readonly Program[]) {
    this.occupants = programs.map(() => new Set());
    this.offspring = programs.map(() => new Set());
  }

  spawn(program: number, base: number, parent?: Thread): Thread {
    const { exclusive, where } = this.programs[program];
    if (parent && exclusive && this.occupants[program].size > 0) {
      throw new SluiceError(
        `${where}: error: starting a fork branch that has variables of its own while it still runs is not supported`,
      );
    }
    if (parent && this.occupants[program].size >= RUN_LIMITS.threads) {
      throw new SluiceError(
        `${where}: error: this fork branch is running ${RUN_LIMITS.threads} times at once`,
      );
    }
    const thread = this.create({ program, base, pc: 0, parent, forkPc: parent ? parent.pc - 1 : -1 }, true);
    this.wake(thread);
    return thread;
  }

  /** Gives the threads, with those that have ended while their descendants go on, and each one's number. */
  save(places: ThreadPlaces): { threads: SavedThread[]; numbers: Map<Thread, number> } {
    const numbers = new Map<Thread, number>();
    for (const thread of this.live) {
      const line: Thread[] = [];
      for (let next: Thread | undefined = thread; next && !numbers.has(next); next = next.parent)
        line.push(next);
      for (const member of line.reverse()) numbers.set(member, numbers.size);
    }
    const numberOf = (thread: Thread): number => numbers.get(thread) as number;
    const threads = [...numbers.keys()].map((thread): SavedThread => {
      const { program, pc, parent, forkPc, joining } = thread;
      return {
        process: places.processOf(program),
        at: this.live.has(thread) ? places.pauseAt(program, pc - 1) : 'end',
        parent: parent && { thread: numberOf(parent), at: places.pauseAt(parent.program, forkPc) },
        joining: joining && {
          threads: [...joining.threads].filter((child) => this.live.has(child)).map(numberOf),
          left: joining.left,
        },
      };
    });
    return { threads, numbers };
  }

  /** Adds saved threads, none of which is ready. */
  load(saved: readonly SavedThread[], places: ThreadPlaces): Thread[] {
    const threads: Thread[] = [];
    for (const { process, at, parent: origin } of saved) {
      const { program, base } = places.processes[process];
      const parent = origin && threads[origin.thread];
      const pc = typeof at === 'number' ? places.pcOf(program, at) + 1 : 0;
      const forkPc = origin && parent ? (places.pcOf(parent.program, origin.at) ?? -1) : -1;
      threads.push(this.create({ program, base, pc, parent, forkPc }, at !== 'end'));
    }
    saved.forEach(({ joining }, number) => {
      if (!joining) return;
      const awaited = new Set(joining.threads.map((child) => threads[child]));
      threads[number].joining = { threads: awaited, left: joining.left };
    });
    return threads;
  }

  readonly wake = (thread: Thread): void => {
    thread.ticket++;
    thread.joining = undefined;
    this.tickets[this.tail] = thread.ticket;
    this.ready[this.tail++] = thread;
  };

  /** Takes the thread that has been ready longest. */
  next(): Thread | undefined {
    while (this.head < this.tail) {
      const thread = this.ready[this.head];
      const ticket = this.tickets[this.head++];
      if (this.head === this.tail) this.head = this.tail = 0;
      if (thread.ticket === ticket) return thread;
    }
    return undefined;
  }

  end(thread: Thread): void {
    if (!this.live.delete(thread)) return;
    thread.ticket++;
    thread.joining = undefined;
    this.occupants[thread.program].delete(thread);
    const { parent } = thread;
    if (parent) this.offspring[parent.program].delete(thread);
    if (parent?.joining?.threads.has(thread) && --parent.joining.left === 0) this.wake(parent);
    for (
      let done = thread;
      done.parent && !this.live.has(done) && done.children.size === 0;
      done = done.parent
    ) {
      done.parent.children.delete(done);
    }
  }

  /** Does a step that concerns other threads. Gives whether the thread goes on at once. */
  execute(thread: Thread, step: Step & { kind: 'fork' | 'children' | 'disable' }): boolean {
    switch (step.kind) {
      case 'fork': {
        const branches = step.branches.map((program) => this.spawn(program, thread.base, thread));
        return step.join === 'none' || this.join(thread, branches, step.join === 'any' ? 1 : branches.length);
      }
      case 'children': {
        if (step.action === 'kill') for (const child of thread.children) this.kill(child);
        const running = [...thread.children].filter((child) => this.live.has(child));
        return this.join(thread, running, running.length);
      }
      case 'disable':
        this.disable(thread, step.ranges);
        return this.live.has(thread);
    }
  }

  private create(
    { program, base, pc, parent, forkPc }: Pick<Thread, 'program' | 'base' | 'pc' | 'parent' | 'forkPc'>,
    isLive: boolean,
  ): Thread {
    const [birth, children] = [this.births++, new Set<Thread>()];
    const thread: Thread = {
      program,
      base,
      birth,
      pc,
      ticket: 0,
      parent,
      forkPc,
      children,
      joining: undefined,
    };
    parent?.children.add(thread);
    if (!isLive) return thread;
    this.live.add(thread);
    this.occupants[program].add(thread);
    if (parent) this.offspring[parent.program].add(thread);
    return thread;
  }

  private join(thread: Thread, threads: readonly Thread[], left: number): boolean {
    if (threads.length > 0) thread.joining = { threads: new Set(threads), left };
    return threads.length === 0;
  }

  private kill(thread: Thread): void {
    for (const child of thread.children) this.kill(child);
    this.end(thread);
  }

  private disable(running: Thread, ranges: (Step & { kind: 'disable' })['ranges']): void {
    const around = (program: number, pc: number): { readonly to: number } | undefined =>
      ranges.find(({ process, from, to }) => process === program && from <= pc && pc < to);
    const programs = [...new Set(ranges.map(({ process }) => process))];
    const oldestFirst = (byProgram: readonly Set<Thread>[]): Thread[] =>
      programs.flatMap((program) => [...byProgram[program]]).sort((a, b) => a.birth - b.birth);
    for (const thread of oldestFirst(this.occupants)) {
      const range = around(thread.program, thread.pc - 1);
      if (!range) continue;
      thread.pc = range.to;
      if (thread !== running) this.wake(thread);
    }
    for (const thread of oldestFirst(this.offspring)) {
      if (thread.parent && around(thread.parent.program, thread.forkPc)) this.kill(thread);
    }
  }
}
