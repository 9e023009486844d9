// Compiles the sources when they are saved, and hands each version that behaves differently to the reloader.

import { errorAt, SluiceError } from '../support/diagnostics.js';
import type { Reloader } from './reloader.js';
import type { Sources } from './sources.js';
import { Turns } from './turns.js';
import type { LiveEvent, LiveOptions } from './types.js';
import { changesBetween, compileVersion, type Choices, type Version } from './version.js';
import { spellingsOf, Watcher } from './watcher.js';

export class Follower {
  /** Compiling goes on while the simulation runs or replays, so it has turns of its own. */
  readonly turns = new Turns();
  broken: string | undefined;
  /** The version that is on its way into the simulation. */
  private coming: Version | undefined;
  private watcher: Watcher | undefined;

  constructor(
    private readonly reloader: Reloader,
    private readonly sources: Sources,
    private readonly options: LiveOptions,
    public paths: ReadonlySet<string>,
  ) {
    if (options.watch === false) return;
    const onSave = (): void =>
      void this.reload().catch((error: unknown) => {
        if (!(error instanceof SluiceError))
          this.tell({ kind: 'error', message: `internal error: ${String(error)}` });
      });
    this.watcher = new Watcher(onSave, (message) => this.tell({ kind: 'note', message }));
    this.watcher.follow([...paths]);
  }

  /** `choose` changes the swaps or the testbench. If that fails the sources are not to blame, so it is only thrown. */
  async reload(choose?: (choices: Choices) => Choices, force = false): Promise<readonly string[]> {
    try {
      const { changed, done } = await this.turns.take(() => this.compile(choose, force));
      await done;
      return changed;
    } catch (error) {
      if (choose || !(error instanceof SluiceError)) throw error;
      this.broken = error.message;
      this.tell({ kind: 'broken', message: error.message });
      throw error;
    }
  }

  /** Refuses to let a file be written that the simulation is made from. */
  checkNotSource(path: string): void {
    const sources = new Set([...this.paths, this.options.transforms ?? []].flat().flatMap(spellingsOf));
    if (spellingsOf(path).some((spelling) => sources.has(spelling)))
      throw errorAt(undefined, `will not overwrite the source file '${path}'`);
  }

  close(): void {
    this.watcher?.close();
    this.watcher = undefined;
  }

  private tell(event: LiveEvent): void {
    this.options.onEvent?.(event);
  }

  private async compile(
    choose: ((choices: Choices) => Choices) | undefined,
    force: boolean,
  ): Promise<{ changed: string[]; done: Promise<void> }> {
    const { reloader, options } = this;
    const start = performance.now();
    const latest = (): Version => this.coming ?? reloader.life.version;
    const { choices } = latest();
    const paths = new Set<string>();
    const version = await compileVersion(this.sources, options, choose?.(choices) ?? choices, paths).catch(
      (error: unknown) => {
        if (!choose)
          this.follow(new Set([...this.paths, ...paths]), [
            ...(options.includeDirs ?? []),
            ...(options.libraryDirs ?? []),
          ]);
        throw error;
      },
    );
    this.follow(paths);
    this.broken = undefined;
    const changed = changesBetween(latest(), version);
    if (changed.length === 0 && !force) {
      this.tell({ kind: 'unchanged' });
      const relocate = (): void => {
        if (changesBetween(reloader.life.version, version).length === 0) reloader.life.relocate(version);
      };
      return { changed, done: reloader.turns.take(relocate) };
    }
    this.coming = version;
    const done = reloader
      .swapIn(version, start)
      .finally(() => this.coming === version && (this.coming = undefined));
    return { changed, done };
  }

  private follow(paths: ReadonlySet<string>, searched?: readonly string[]): void {
    this.paths = paths;
    this.watcher?.follow([...paths], searched);
  }
}
