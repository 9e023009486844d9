// Decides which job a worker gets next, so that few workers have to compile each design.

import { listIn } from '../support/lists.js';
import type { Job } from './job.js';

/** The jobs of one design. */
interface Group {
  readonly ready: Job[];
  /** The place in `ready` of the next to hand out. */
  next: number;
  /** Those not handed out yet, ready or not. */
  left: number;
  workers: number;
}

export class Queue {
  private readonly groups = new Map<number | undefined, Group>();
  /** The groups with ready jobs: those that no worker has compiled, and the others. */
  private readonly fresh = new Set<Group>();
  private readonly shared = new Set<Group>();
  /** By the name of the job that they wait for. */
  private readonly waiting = new Map<string, Job[]>();

  constructor(jobs: readonly Job[]) {
    const awaited = new Set(jobs.map(({ after }) => after));
    for (const job of jobs.toSorted((a, b) => Number(awaited.has(b.name)) - Number(awaited.has(a.name)))) {
      this.groupOf(job).left++;
      if (job.after === undefined) this.add(job);
      else listIn(this.waiting, job.after).push(job);
    }
  }

  /** For a worker that has compiled `held`: more of those, or else a design of its own, or else the largest share. */
  take(held: ReadonlySet<number>): Job | undefined {
    const own = [...held]
      .map((design) => this.groups.get(design))
      .find((group) => group && this.shared.has(group));
    const group = own ?? this.fresh.values().next().value ?? this.busiest();
    if (!group) return undefined;
    const job = group.ready[group.next++];
    group.left--;
    if (!own) group.workers++;
    this.fresh.delete(group);
    if (group.next < group.ready.length) this.shared.add(group);
    else this.shared.delete(group);
    return job;
  }

  isNeeded(design: number): boolean {
    return (this.groups.get(design)?.left ?? 0) > 0;
  }

  /** Lets the jobs that wait for this one run. */
  release({ name }: Job): void {
    for (const job of this.waiting.get(name) ?? []) this.add(job);
  }

  /** Gives the jobs that wait for this one, directly or not. They will not run. */
  abandon(first: Job): Job[] {
    const jobs = [first];
    for (const { name } of jobs) {
      for (const job of this.waiting.get(name) ?? []) {
        this.groupOf(job).left--;
        jobs.push(job);
      }
    }
    return jobs.slice(1);
  }

  private busiest(): Group | undefined {
    const share = ({ ready, next, workers }: Group): number => (ready.length - next) / workers;
    let best: Group | undefined;
    for (const group of this.shared) if (!best || share(group) > share(best)) best = group;
    return best;
  }

  private groupOf({ design }: Job): Group {
    let group = this.groups.get(design);
    if (!group) this.groups.set(design, (group = { ready: [], next: 0, left: 0, workers: 0 }));
    return group;
  }

  private add(job: Job): void {
    const group = this.groupOf(job);
    group.ready.push(job);
    (group.workers === 0 ? this.fresh : this.shared).add(group);
  }
}
