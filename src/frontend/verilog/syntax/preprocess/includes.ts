// Finds and reads the files that `include names.

import { statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { errorAt, readSource } from '../../../../support/diagnostics.js';
import type { Reuse } from '../../../../support/reuse.js';
import type { Location, SourceFile } from '../../../../support/source.js';

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export class Includes {
  /** The size of all the distinct files read. */
  characters = 0;
  /** For the folder of an includer and a name, the file that was found. */
  private readonly found = new Map<string, SourceFile>();
  private readonly files = new Map<string, SourceFile>();

  constructor(
    private readonly folders: readonly string[],
    private readonly reuse: Reuse | undefined,
  ) {}

  read(name: string, includer: string, loc: Location): SourceFile {
    const key = `${dirname(includer)}\n${name}`;
    let file = this.found.get(key);
    if (!file) this.found.set(key, (file = this.find(name, includer, loc)));
    return file;
  }

  /** Looks where Verilator does, in the include folders and then the current one, and last beside `includer`. */
  private find(name: string, includer: string, loc: Location): SourceFile {
    const folders = [...new Set([...this.folders, '.', dirname(includer)])];
    const candidates = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
    const path = candidates.find((candidate) => this.files.has(candidate) || isFile(candidate));
    if (path === undefined) {
      const where = isAbsolute(name) ? '' : ` in ${folders.map((folder) => `'${folder}'`).join(', ')}`;
      throw errorAt(loc, `cannot find the include file '${name}'${where}`);
    }
    let file = this.files.get(path);
    if (!file) {
      file = this.reuse?.read(path, loc) ?? readSource(path, loc);
      this.files.set(path, file);
      this.characters += file.text.length;
    }
    return file;
  }
}
