// Whether a handle stands for the same array or text in two snapshots.
//
// State has no types, so any word that equals a handle is taken for one, as it is when the heap is swept.

import { filledRuns } from '../../../runtime/pages.js';
import type { SavedCell, Snapshot } from '../../../runtime/snapshot.js';
import type { Branch, Entries } from '../../../runtime/tasks/entries.js';
import type { TaskState } from '../../../runtime/tasks/state.js';

const HANDLE_BITS = 32;

export class HeapComparison {
  /** What has been compared, or is about to be. A difference is so told of once, where it is first reached. */
  private readonly handles = new Set([0]);
  private readonly branches = new Map<Branch, Branch>();
  private readonly queue: number[] = [];

  constructor(
    private readonly before: TaskState,
    private readonly after: Snapshot,
  ) {}

  /** Whether a cell of the second snapshot leads to something that is not the same in the first. */
  differsBehind(cell: SavedCell): boolean {
    const { collections, strings } = this.after.tasks;
    // Only a structure holds text without saying so.
    const mayHoldText = cell.width > HANDLE_BITS && strings.size > 1;
    if (cell.width < HANDLE_BITS || cell.type === 'string' || cell.type === 'real') return false;
    if (collections.size === 1 && !mayHoldText) return false;
    for (const [, { buffer }] of filledRuns(this.after.pages, cell)) {
      for (const word of new Uint32Array(buffer)) if (mayHoldText || collections.has(word)) this.reach(word);
    }
    let differs = false;
    for (let handle = this.queue.pop(); handle !== undefined; handle = this.queue.pop())
      if (!this.isSame(handle)) differs = true;
    return differs;
  }

  private reach(handle: number): void {
    const { collections, strings } = this.after.tasks;
    if (this.handles.has(handle) || !(collections.has(handle) || strings.has(handle))) return;
    this.handles.add(handle);
    this.queue.push(handle);
  }

  private reachAll(bits: bigint): void {
    for (; bits > 0n; bits >>= BigInt(HANDLE_BITS)) this.reach(Number(BigInt.asUintN(HANDLE_BITS, bits)));
  }

  /** A handle that the first heap lacks is not in use there: the word that holds it differs, or is only a number. */
  private isSame(handle: number): boolean {
    const { before, after } = this;
    const [old, now] = [before.collections.get(handle), after.tasks.collections.get(handle)];
    if (!old || !now) {
      const text = before.strings.get(handle);
      return !old && (text === undefined || text === after.tasks.strings.get(handle));
    }
    this.reachAll(now.fallback ?? 0n);
    return old.fallback === now.fallback && this.areSame(old.entries, now.entries);
  }

  /** Trees of one list have one shape if the same steps made them. They are balanced, so the recursion is shallow. */
  private areSame(old: Entries, now: Entries): boolean {
    if (!old || !now) return old === now;
    if (this.branches.get(now) === old) return true;
    this.branches.set(now, old);
    this.reachAll(now.entry.value);
    return (
      old.entry.value === now.entry.value &&
      old.entry.key === now.entry.key &&
      this.areSame(old.left, now.left) &&
      this.areSame(old.right, now.right)
    );
  }
}
