// The threads that wait for triggers. Generated code only counts each trigger, and raises the alert when the count
// reaches the alarm, so `repeat (1000) @(posedge clk)` costs nothing until its last edge.

import type { EventCounter } from './model.js';
import { isCurrent, type Thread } from './thread.js';

interface Waiter {
  thread: Thread;
  ticket: number;
  /** The count at which it wakes. Counts wrap at 32 bits. */
  due: number;
  sequence: number;
}

/** The waiters of one event. Those from `size` on are spare, so that a steady run allocates nothing. */
interface List extends EventCounter {
  readonly waiters: Waiter[];
  size: number;
  /** The size at which it is next cleared of void entries. */
  sweepAt: number;
}

export class Waiters {
  private readonly lists: List[];
  private sequence = 0;

  constructor(
    events: readonly EventCounter[],
    private readonly limbs: Int32Array,
  ) {
    this.lists = events.map(({ count, alarm }) => ({ count, alarm, waiters: [], size: 0, sweepAt: 16 }));
    for (const { count, alarm } of events) limbs[alarm] = limbs[count] - 1;
  }

  add(event: number, thread: Thread, times: number): void {
    const { limbs } = this;
    const list = this.lists[event];
    const { count, alarm, waiters } = list;
    if (list.size >= list.sweepAt) {
      this.sweep(list, undefined);
      list.sweepAt = 2 * list.size + 16;
    }
    if (list.size === waiters.length) waiters.push({ thread, ticket: 0, due: 0, sequence: 0 });
    const waiter = waiters[list.size++];
    waiter.thread = thread;
    waiter.ticket = thread.ticket;
    waiter.due = (limbs[count] + times) | 0;
    waiter.sequence = this.sequence++;
    if (times >>> 0 < (limbs[alarm] - limbs[count]) >>> 0) limbs[alarm] = waiter.due;
  }

  /** Calls `wake` for each thread whose wait for an event from `first` up to `end` is over. */
  collect(wake: (thread: Thread) => void, first = 0, end = this.lists.length): void {
    const { limbs, lists } = this;
    for (let event = first; event < end; event++) {
      const list = lists[event];
      if (limbs[list.count] === limbs[list.alarm]) this.sweep(list, wake);
    }
  }

  /** Each waiting thread, in the order in which they began, and how many more times its trigger must fire. */
  remaining(): Map<Thread, number> {
    const all = this.lists.flatMap(({ waiters, size, count }) =>
      waiters
        .slice(0, size)
        .filter(isCurrent)
        .map((waiter) => ({ ...waiter, times: (waiter.due - this.limbs[count]) >>> 0 })),
    );
    all.sort((a, b) => a.sequence - b.sequence);
    return new Map(all.map(({ thread, times }) => [thread, times]));
  }

  /** Drops the void entries. With `wake` it also wakes those that are due, and sets the alarm for the rest. */
  private sweep(list: List, wake: ((thread: Thread) => void) | undefined): void {
    const { waiters, size } = list;
    const now = this.limbs[list.count];
    let kept = 0;
    let soonest = -1;
    for (let at = 0; at < size; at++) {
      const waiter = waiters[at];
      if (!isCurrent(waiter)) continue;
      if (wake && waiter.due === now) wake(waiter.thread);
      else {
        waiters[at] = waiters[kept];
        waiters[kept++] = waiter;
        if ((waiter.due - now) >>> 0 < soonest >>> 0) soonest = (waiter.due - now) | 0;
      }
    }
    list.size = kept;
    if (wake) this.limbs[list.alarm] = now + soonest;
  }
}
