// The checkpoints of a history, thinned to a budget so that they lie further apart the older they are.

import { PAGE_BYTES } from '../../../runtime/pages.js';
import { plainBytes, type PlainData } from '../../../runtime/plain-data.js';
import type { Snapshot } from '../../../runtime/snapshot.js';
import type { Readiness } from '../../api/types.js';
import { isOurs } from '../keepers.js';

export interface Checkpoint {
  readonly snapshot: Snapshot;
  /** The number of the first stimulus that came after it. */
  readonly mark: number;
  readonly readiness: ReadonlyMap<string, Readiness>;
}

/** For a checkpoint from before some state was declared: the same, with the first values of that. */
export function withFirstStates(checkpoint: Checkpoint, states: ReadonlyMap<string, PlainData>): Checkpoint {
  const { snapshot } = checkpoint;
  const added = [...states].filter(([name]) => !isOurs(name) && !snapshot.testbench.has(name));
  if (added.length === 0) return checkpoint;
  return { ...checkpoint, snapshot: { ...snapshot, testbench: new Map([...snapshot.testbench, ...added]) } };
}

/** Past this many, more would save little time, and choosing one to drop would cost some. */
const MAX_CHECKPOINTS = 1000;
/** About what an entry of a table costs, such as a thread or a cell's description. */
const ENTRY_BYTES = 100;

/** What a snapshot does not share with the one before it. */
function ownBytes(
  { pages, design, tasks, schedule, testbench }: Snapshot,
  before: Snapshot | undefined,
): number {
  let bytes = 2000 + 8 * pages.length;
  pages.forEach(
    (page, index) => (bytes += page && page !== before?.pages[index] ? PAGE_BYTES + ENTRY_BYTES : 0),
  );
  for (const data of testbench.values()) bytes += plainBytes(data);
  const cells = design.cells === before?.design.cells ? 0 : 2 * design.cells.size;
  return (
    bytes +
    ENTRY_BYTES *
      (cells + tasks.strings.size + tasks.collections.size + schedule.threads.length + schedule.events.length)
  );
}

export class Timeline {
  /** The oldest first. Once a history has begun there is at least one. */
  readonly checkpoints: Checkpoint[] = [];
  bytes = 0;
  private readonly sizes: number[] = [];

  get last(): Checkpoint {
    return this.checkpoints[this.checkpoints.length - 1];
  }

  /** As an array's `splice`. */
  splice(index: number, count: number, ...added: Checkpoint[]): void {
    const { checkpoints, sizes } = this;
    checkpoints.splice(index, count, ...added);
    for (const size of sizes.splice(index, count, ...added.map(() => 0))) this.bytes -= size;
    for (let at = index; at <= index + added.length && at < checkpoints.length; at++) {
      const size = ownBytes(checkpoints[at].snapshot, checkpoints[at - 1]?.snapshot);
      this.bytes += size - sizes[at];
      sizes[at] = size;
    }
  }

  /** Drops those between the first and the last until it fits. */
  thin(budget: number): void {
    const { checkpoints } = this;
    while ((this.bytes > budget || checkpoints.length > MAX_CHECKPOINTS) && checkpoints.length > 2) {
      const now = this.last.snapshot.time;
      let [victim, least] = [1, Infinity];
      for (let index = 1; index < checkpoints.length - 1; index++) {
        const [from, to] = [checkpoints[index - 1].snapshot.time, checkpoints[index + 1].snapshot.time];
        const gap = (to - from) / (now - from + 1);
        if (gap < least) [victim, least] = [index, gap];
      }
      this.splice(victim, 1);
    }
  }
}
