// What a restore tells the user of all that does not carry over as it was.

import { patternOf } from '../transform.js';

export type Note = (message: string) => void;

/** Lines of one kind, at most. */
const MAX_LINES = 12;

/** Notes of one kind. Cells that differ only in their indices share a line. */
export class Lines {
  private readonly groups = new Map<string, { readonly text: string; count: number }>();

  add(name: string, describe: () => string): void {
    const group = this.groups.get(patternOf(name));
    if (group) group.count++;
    else this.groups.set(patternOf(name), { text: this.groups.size < MAX_LINES ? describe() : '', count: 1 });
  }

  /** `rest` completes "N more ...". */
  tell(note: Note, rest: string): void {
    const groups = [...this.groups.values()];
    for (const { text, count } of groups.slice(0, MAX_LINES))
      note(count > 1 ? `${text} (and ${count - 1} more like it)` : text);
    const more = groups.slice(MAX_LINES).reduce((sum, { count }) => sum + count, 0);
    if (more > 0) note(`${more} more ${rest}`);
  }
}
