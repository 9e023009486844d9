// The source files of a live simulation, which are compiled again after each edit: only the modules that it reaches.

import { readDesign, type ReadOptions } from '../api/read.js';
import type { SourceOptions } from '../api/types.js';
import type { Design } from '../lgraph/graph.js';
import { Reuse } from '../support/reuse.js';
import { graft, instancesOn } from './graft.js';
import { Turns } from './turns.js';

/** One instance that is of another module than its source says. */
export interface Swap {
  readonly instance: string;
  readonly module: string;
  /** Where that module is, if not in the design's own files. */
  readonly file?: string;
}

export class Sources {
  private readonly reuse = new Reuse();
  /** Copies of a simulation share their sources. */
  private readonly turns = new Turns();
  /** A swap takes its instance from a compilation of its own, in which all instances of the module are replaced. */
  private readonly donors = new WeakMap<Swap, Reuse>();

  constructor(
    private readonly files: readonly string[],
    private readonly options: SourceOptions,
  ) {}

  /** Grows whenever a file's text has changed. */
  get edits(): number {
    return this.reuse.edits;
  }

  /** Adds the files that it reads to `paths`, also if it fails. */
  read(swaps: readonly Swap[] = [], paths = new Set<string>()): Promise<Design> {
    for (const file of this.files) paths.add(file);
    return this.turns.take(async () => {
      const written = await this.compile(this.reuse, paths, {});
      let { top } = written;
      for (const swap of swaps) {
        const reuse = this.donors.get(swap) ?? new Reuse();
        this.donors.set(swap, reuse);
        const [{ graph }] = instancesOn(written.top, swap.instance).slice(-1);
        const substitution = { module: graph.name, by: swap.module, file: swap.file };
        const donor = await this.compile(reuse, paths, { substitution, onWarning: () => undefined });
        top = graft(top, donor.top, swap.instance);
      }
      return { ...written, top };
    });
  }

  private compile(reuse: Reuse, paths: Set<string>, options: ReadOptions): Promise<Design> {
    return reuse.compile(paths, () => readDesign(this.files, { ...this.options, ...options, reuse }));
  }
}
