// What one compilation of a design leaves to the next: results, keyed by all that they were made from.

import { readSource } from './diagnostics.js';
import type { Location, SourceFile } from './source.js';

interface Entry {
  readonly key: string;
  value: unknown;
  /** The entries that were asked for while it was made. */
  readonly parts: Set<Entry>;
  /** What must still hold for it to be used again. */
  readonly conditions: (() => boolean)[];
}

/** Keeps the results of the last compilation that succeeded, and of the last one, so it does not grow. */
export class Reuse {
  /** How often a file has turned out to have another text than before. */
  edits = 0;
  private paths = new Set<string>();
  private current = new Map<string, Entry>();
  private previous = new Map<string, Entry>();
  private good = new Map<string, Entry>();
  private readonly making: Entry[] = [];
  private readonly identities = new WeakMap<object, number>();
  private identityCount = 0;

  /** Runs one compilation. The files that it reads, or tries to, are added to `paths`. */
  async compile<Result>(paths: Set<string>, work: () => Promise<Result>): Promise<Result> {
    this.paths = paths;
    try {
      const result = await work();
      this.good = this.current;
      return result;
    } finally {
      this.previous = this.current;
      this.current = new Map();
    }
  }

  /** A number for keys, which no other object ever gets. */
  identity(object: object): number {
    let identity = this.identities.get(object);
    if (identity === undefined) this.identities.set(object, (identity = ++this.identityCount));
    return identity;
  }

  /** The result that was made for this key, or else a new one. */
  keep<Value>(key: string, make: () => Value): Value {
    const entry = this.current.get(key) ?? this.revive(key) ?? this.create(key, make);
    this.making.at(-1)?.parts.add(entry);
    return entry.value as Value;
  }

  /** Ties the results that are being made to something that their keys don't hold. */
  whileTrue(condition: () => boolean): void {
    this.making.at(-1)?.conditions.push(condition);
  }

  /** Keeps the results that are being made from later compilations. */
  spoil(): void {
    this.whileTrue(never);
  }

  /** Gives the same object for as long as the file has the same text. */
  read(path: string, from?: Location): SourceFile {
    this.paths.add(path);
    const file = readSource(path, from);
    const slot = this.keep(`file ${path}`, () => ({ file }));
    if (slot.file.text !== file.text) [slot.file, this.edits] = [file, this.edits + 1];
    return slot.file;
  }

  private revive(key: string): Entry | undefined {
    const entry = this.previous.get(key) ?? this.good.get(key);
    if (!entry) return undefined;
    const all = new Set([entry]);
    for (const { parts, conditions } of all) {
      if (!conditions.every((holds) => holds())) return undefined;
      for (const part of parts) all.add(part);
    }
    for (const part of all) this.current.set(part.key, part);
    return entry;
  }

  private create(key: string, make: () => unknown): Entry {
    const entry: Entry = { key, value: undefined, parts: new Set(), conditions: [] };
    this.making.push(entry);
    try {
      entry.value = make();
    } finally {
      this.making.pop();
    }
    this.current.set(key, entry);
    return entry;
  }
}

function never(): boolean {
  return false;
}
