// Tells when files may have changed. It watches their folders, since many editors save by renaming a new file over
// the old one, which ends a watch on the file itself.

import { existsSync, realpathSync, watch, type FSWatcher } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileFault } from '../../runtime/errors.js';

/** A save is several events: this long without one is its end. */
const QUIET_MS = 10;
/** Between moving the old file away and writing the new one, an editor may take this long. */
const MISSING_MS = 250;
const SOURCE = /^[^.#].*\.(s?vh?|prp|[cm]?[jt]s)$/i;

function nearestFolder(path: string): string {
  let folder = dirname(path);
  while (!existsSync(folder)) folder = dirname(folder);
  return folder;
}

/** A link may be edited where it leads, or replaced where it is. */
export function spellingsOf(path: string): string[] {
  try {
    return [resolve(path), realpathSync(path)];
  } catch {
    return [resolve(path)];
  }
}

export class Watcher {
  private readonly folders = new Map<string, FSWatcher>();
  private paths: readonly string[] = [];
  private files = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private isMissingFile = false;

  constructor(
    private readonly onChange: () => void,
    private readonly onFault: (message: string) => void,
  ) {}

  /** `searched` is given after an error, which a new source file there or beside the others may cure. */
  follow(paths: readonly string[], searched?: readonly string[]): void {
    [this.paths, this.isMissingFile] = [paths, searched !== undefined];
    this.files = new Set(paths.flatMap(spellingsOf));
    const wanted = [...this.files, ...(searched ?? []).map((folder) => resolve(folder, 'any'))];
    const folders = new Set(wanted.map(nearestFolder));
    for (const folder of this.folders.keys()) if (!folders.has(folder)) this.forget(folder);
    for (const folder of folders) if (!this.folders.has(folder)) this.add(folder);
  }

  close(): void {
    clearTimeout(this.timer);
    for (const folder of this.folders.keys()) this.forget(folder);
  }

  private add(folder: string): void {
    try {
      const watcher = watch(folder, (_, name) => this.notice(folder, name));
      this.folders.set(
        folder,
        watcher.on('error', () => this.forget(folder)),
      );
    } catch (error) {
      this.onFault(`cannot watch '${folder}', so edits there need 'reload': ${fileFault(error)}`);
    }
  }

  private forget(folder: string): void {
    this.folders.get(folder)?.close();
    this.folders.delete(folder);
  }

  private notice(folder: string, name: string | null): void {
    const path = join(folder, name ?? '');
    // A watch reports the removal of its folder under the folder's name, and then nothing more.
    const isGone = name === basename(folder);
    if (isGone) this.forget(folder);
    const leadsToFile = [...this.files].some((file) => file === path || file.startsWith(join(path, '/')));
    if (!isGone && !leadsToFile && !(this.isMissingFile && SOURCE.test(name ?? ''))) return;
    this.wait(QUIET_MS, () => {
      if (this.paths.every((file) => existsSync(file))) this.onChange();
      else this.wait(MISSING_MS, this.onChange);
    });
  }

  private wait(milliseconds: number, then: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(then, milliseconds);
  }
}
