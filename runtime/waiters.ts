// The threads that wait for triggers. Generated code only counts each trigger, and raises the alert when the count
// reaches the alarm, so `repeat (1000) @(posedge clk)` costs nothing until its last edge.

import type { EventCounter } from './model.js';
import { isCurrent, type Thread, type Wakeup } from './thread.js';

interface Waiter extends Wakeup {
  /** The count at which it wakes. Counts wrap at 32 bits. */
  readonly due: number;
  readonly sequence: number;
}

export class Waiters {
  private readonly lists: Waiter[][];
  /** The length at which a list is next cleared of void entries. */
  private readonly sweepAt: number[];
  private sequence = 0;

  constructor(
    private readonly events: readonly EventCounter[],
    private readonly limbs: Int32Array,
  ) {
    this.lists = events.map(() => []);
    this.sweepAt = events.map(() => 16);
    for (const { count, alarm } of events) limbs[alarm] = limbs[count] - 1;
  }

  add(event: number, thread: Thread, times: number): void {
    const { limbs } = this;
    const { count, alarm } = this.events[event];
    if (this.lists[event].length >= this.sweepAt[event]) {
      this.lists[event] = this.lists[event].filter(isCurrent);
      this.sweepAt[event] = 2 * this.lists[event].length + 16;
    }
    const due = (limbs[count] + times) | 0;
    this.lists[event].push({ thread, ticket: thread.ticket, due, sequence: this.sequence++ });
    if (times >>> 0 < (limbs[alarm] - limbs[count]) >>> 0) limbs[alarm] = due;
  }

  /** Calls `wake` for each thread whose wait is over. */
  collect(wake: (thread: Thread) => void): void {
    const { limbs, events } = this;
    for (let event = 0; event < events.length; event++) {
      const now = limbs[events[event].count];
      if (now !== limbs[events[event].alarm]) continue;
      const list = this.lists[event];
      let kept = 0;
      let soonest = 2 ** 32 - 1;
      for (const waiter of list) {
        if (!isCurrent(waiter)) continue;
        if (waiter.due === now) wake(waiter.thread);
        else {
          list[kept++] = waiter;
          soonest = Math.min(soonest, (waiter.due - now) >>> 0);
        }
      }
      while (list.length > kept) list.pop();
      limbs[events[event].alarm] = now + soonest;
    }
  }

  /** Each waiting thread, in the order in which they began, and how many more times its trigger must fire. */
  remaining(): Map<Thread, number> {
    const waiters = this.lists.flatMap((list, event) => {
      const now = this.limbs[this.events[event].count];
      return list.filter(isCurrent).map((waiter) => ({ ...waiter, times: (waiter.due - now) >>> 0 }));
    });
    waiters.sort((a, b) => a.sequence - b.sequence);
    return new Map(waiters.map(({ thread, times }) => [thread, times]));
  }
}
