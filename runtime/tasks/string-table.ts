// The strings of a simulation. A design holds each as a 32-bit handle.
//
// State has no types, so any word that equals a handle keeps its string alive. A freed handle comes round again
// only after 2 ** 32 others.

import { SluiceError } from '../errors.js';
import type { TaskHost } from '../task-interface.js';
import type { TaskState } from './state.js';

/** About what a string costs beside its characters. */
const ENTRY_BYTES = 64;
/** The least growth between two collections. */
const MIN_BUDGET_BYTES = 2 ** 20;

export class StringTable {
  private readonly handles = new Map<string, number>();
  /** Bytes of new strings before the next collection. */
  private budget = MIN_BUDGET_BYTES;

  constructor(
    private readonly host: TaskHost,
    private readonly state: TaskState,
  ) {
    for (const [handle, text] of state.strings) this.handles.set(text, handle);
  }

  text(handle: number): string {
    const text = this.state.strings.get(handle);
    if (text === undefined)
      throw new SluiceError(`error: a string holds ${handle}, which is no string's handle`);
    return text;
  }

  /** Put the handle into the state before asking for another, or its string may be freed. */
  handle(text: string): number {
    const known = this.handles.get(text);
    if (known !== undefined) return known;
    if (this.budget < 0) this.collect();
    this.budget -= ENTRY_BYTES + text.length;
    const { state } = this;
    do state.lastHandle = (state.lastHandle + 1) >>> 0;
    while (state.strings.has(state.lastHandle));
    this.handles.set(text, state.lastHandle);
    state.strings.set(state.lastHandle, text);
    return state.lastHandle;
  }

  /** The next budget grows with what this scan covered, so the cost for each string stays constant. */
  private collect(): void {
    const { strings } = this.state;
    const live = new Set([0]);
    this.budget = MIN_BUDGET_BYTES;
    for (const words of this.host.stateWords()) {
      for (const word of words) if (word !== 0 && strings.has(word >>> 0)) live.add(word >>> 0);
      this.budget += words.length;
    }
    for (const [handle, text] of strings) {
      if (live.has(handle)) {
        this.budget += ENTRY_BYTES + text.length;
      } else {
        strings.delete(handle);
        this.handles.delete(text);
      }
    }
  }
}
