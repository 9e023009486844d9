// The strings and the arrays of changing size in a simulation. A design holds each as a 32-bit handle.
//
// State has no types, so any word that equals a handle keeps its value alive. A freed handle comes round again
// only after 2 ** 32 others.

import { SluiceError } from '../errors.js';
import { RUN_LIMITS } from '../limits.js';
import type { TaskHost } from '../task-interface.js';
import { sizeOf, type Branch } from './entries.js';
import { MIN_BUDGET_BYTES, type Collection, type TaskState } from './state.js';

/** About what a string costs beside its characters, and what a branch of a collection's tree costs. */
const ENTRY_BYTES = 64;
/** With the entry that it holds, and its place in a sweep's tables. */
const LIVE_BYTES = 4 * ENTRY_BYTES;

export const MAX_BRANCHES = RUN_LIMITS.heapBytes / LIVE_BYTES;

function checkSize(bytes: number): void {
  if (bytes <= RUN_LIMITS.heapBytes) return;
  throw new SluiceError(
    `error: the design's strings, queues and dynamic arrays take more than ${RUN_LIMITS.heapBytes / 2 ** 20} MB`,
  );
}

function dangling(handle: number, what: string): SluiceError {
  return new SluiceError(`error: ${what} holds ${handle}, which is not the handle of one`);
}

export class Heap {
  private readonly handles = new Map<string, number>();

  constructor(
    private readonly host: TaskHost,
    private readonly state: TaskState,
  ) {
    this.index();
  }

  /** Takes note of the strings in the state, as when that has been replaced. */
  index(): void {
    this.handles.clear();
    for (const [handle, text] of this.state.strings) this.handles.set(text, handle);
  }

  text(handle: number): string {
    const text = this.state.strings.get(handle);
    if (text === undefined) throw dangling(handle, 'a string');
    return text;
  }

  collection(handle: number): Collection {
    const collection = this.state.collections.get(handle);
    if (!collection) throw dangling(handle, 'an array');
    return collection;
  }

  /** Put a handle into the state before asking for another, or its value may be freed. */
  stringHandle(text: string): number {
    const known = this.handles.get(text);
    if (known !== undefined) return known;
    const handle = this.allocate(ENTRY_BYTES + text.length);
    this.handles.set(text, handle);
    this.state.strings.set(handle, text);
    return handle;
  }

  collectionHandle(collection: Collection): number {
    if (!collection.entries && collection.fallback === undefined) return 0;
    const handle = this.allocate(ENTRY_BYTES * Math.log2(sizeOf(collection.entries) + 2), collection);
    this.state.collections.set(handle, collection);
    return handle;
  }

  private allocate(bytes: number, pending?: Collection): number {
    if (this.state.heapBudget < 0) this.sweep(pending);
    this.state.heapBudget -= bytes;
    const { state } = this;
    do state.lastHandle = (state.lastHandle + 1) >>> 0;
    while (state.strings.has(state.lastHandle) || state.collections.has(state.lastHandle));
    return state.lastHandle;
  }

  /** The handles that the state reaches, or the collection that is about to get one. */
  private reached(pending?: Collection): Set<number> {
    const { strings, collections } = this.state;
    const live = new Set([0]);
    const found = new Set(pending && [pending]);
    const mark = (handle: number): void => {
      const collection = collections.get(handle);
      if (collection) found.add(collection);
      if (collection || strings.has(handle)) live.add(handle);
    };
    const markAll = (bits: bigint): void => {
      for (; bits > 0n; bits >>= 32n) mark(Number(BigInt.asUintN(32, bits)));
    };
    for (const words of this.host.stateWords()) {
      for (const word of words) if (word !== 0) mark(word >>> 0);
      this.state.heapBudget += words.length;
    }
    const seen = new Set<Branch>();
    const visit = (branch: Branch | undefined): void => {
      if (!branch || seen.size === seen.add(branch).size) return;
      checkSize(LIVE_BYTES * seen.size);
      markAll(branch.entry.value);
      visit(branch.left);
      visit(branch.right);
    };
    for (const { entries, fallback = 0n } of found) {
      markAll(fallback);
      visit(entries);
    }
    this.state.heapBudget += LIVE_BYTES * seen.size;
    return live;
  }

  /** The next budget grows with what this sweep covered, so the cost for each value stays constant. */
  private sweep(pending?: Collection): void {
    const { strings, collections } = this.state;
    this.state.heapBudget = MIN_BUDGET_BYTES;
    const live = this.reached(pending);
    for (const handle of collections.keys()) if (!live.has(handle)) collections.delete(handle);
    let bytes = 0;
    for (const [handle, text] of strings) {
      if (live.has(handle)) {
        bytes += ENTRY_BYTES + text.length;
      } else {
        strings.delete(handle);
        this.handles.delete(text);
      }
    }
    checkSize(bytes + (LIVE_BYTES - ENTRY_BYTES) * strings.size);
    this.state.heapBudget += bytes;
  }
}
