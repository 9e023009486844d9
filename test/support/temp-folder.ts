// Scratch folders that clean up after themselves.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const create = (): string => mkdtempSync(join(tmpdir(), 'sluice-test-'));
const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });

/** A new folder that holds `files`, by relative path, and lasts until the running test ends. */
export function tempFolder(files: Readonly<Record<string, string | Uint8Array>> = {}): string {
  const folder = create();
  onTestFinished(() => remove(folder));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Calls a synchronous function with an empty folder that lasts as long as the call. Works outside tests too. */
export function inTempFolder<T>(use: (folder: string) => T): T {
  const folder = create();
  try {
    return use(folder);
  } finally {
    remove(folder);
  }
}
