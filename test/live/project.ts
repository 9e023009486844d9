// A scratch copy of some designs, which a test edits as a user would.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

export class Project {
  readonly folder = tempFolder();

  constructor(from = 'test/live/designs') {
    cpSync(join(ROOT, from), this.folder, { recursive: true });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  write(name: string, text: string): void {
    writeFileSync(this.path(name), text);
  }

  edit(name: string, from: string, to: string): void {
    expect(this.read(name)).toContain(from);
    this.write(
      name,
      this.read(name).replace(from, () => to),
    );
  }
}
