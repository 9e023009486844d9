// A thread: a place in a program, and its relatives.

export interface Thread {
  readonly program: number;
  readonly base: number;
  /** How many threads were made before it. */
  readonly birth: number;
  /** The next step. A thread that is not running has just done the one before. */
  pc: number;
  /** Goes up whenever it is woken or ended, which voids its other entries in queues and waiting lists. */
  ticket: number;
  readonly parent: Thread | undefined;
  /** The step of the parent's program that forked it. */
  readonly forkPc: number;
  /** Those that are still running, or that have descendants that are. */
  readonly children: Set<Thread>;
  /** The children that it waits for, and how many more of them must end. */
  joining: { readonly threads: ReadonlySet<Thread>; left: number } | undefined;
}

/** A thread's place in a queue or a waiting list. */
export interface Wakeup {
  readonly thread: Thread;
  readonly ticket: number;
}

export function wakeupOf(thread: Thread): Wakeup {
  return { thread, ticket: thread.ticket };
}

export function isCurrent({ thread, ticket }: Wakeup): boolean {
  return thread.ticket === ticket;
}
