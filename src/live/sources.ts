// The source files of a live simulation, which are compiled again after each edit: only the modules that it reaches.

import { readDesign } from '../api/read.js';
import type { SourceOptions } from '../api/types.js';
import type { Design } from '../lgraph/graph.js';
import { Reuse } from '../support/reuse.js';
import { graft, instancesOn } from './graft.js';

/** One instance that is of another module than its source says. */
export interface Swap {
  readonly instance: string;
  readonly module: string;
  /** Where that module is, if not in the design's own files. */
  readonly file?: string;
}

export class Sources {
  private readonly reuse = new Reuse();
  /** A swap takes its instance from a compilation of its own, in which all instances of the module are replaced. */
  private readonly donors = new WeakMap<Swap, Reuse>();

  constructor(
    readonly files: readonly string[],
    private readonly options: SourceOptions,
  ) {}

  /** The files that the last compilation read, or failed to. */
  paths(swaps: readonly Swap[]): string[] {
    const donated = swaps.flatMap((swap) => [...(this.donors.get(swap)?.paths ?? [])]);
    return [...new Set([...this.files, ...this.reuse.paths, ...donated])];
  }

  async read(swaps: readonly Swap[] = []): Promise<Design> {
    const { files, options, reuse } = this;
    let design = await reuse.compile(() => readDesign(files, { ...options, reuse }));
    const written = design.top;
    for (const swap of swaps) {
      const own = this.donors.get(swap) ?? new Reuse();
      this.donors.set(swap, own);
      const [{ graph }] = instancesOn(written, swap.instance).slice(-1);
      const substitution = { module: graph.name, by: swap.module, file: swap.file };
      const donor = await own.compile(() =>
        readDesign(files, { ...options, onWarning: () => undefined, reuse: own, substitution }),
      );
      design = { ...design, top: graft(design.top, donor.top, swap.instance) };
    }
    return design;
  }
}
