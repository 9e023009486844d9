// Gives one input to the command, and judges the outcome.

import { mkdirSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT } from '../../src/cli/exit-status.js';
import { runCommandLine } from '../../src/cli/program.js';
import { Terminal } from '../../src/cli/terminal.js';
import type { Input } from './readers.js';

export interface Outcome {
  readonly kind: 'result' | 'diagnostic' | 'fault';
  /** Of a fault. Those of one cause share their first line. */
  readonly detail?: string;
}

/** What JavaScript says of a bug, which must not pass for a diagnostic. */
const ENGINE_ERROR =
  /Cannot (read prop|convert|mix)|is not (a function|iterable)$|Maximum (call|BigInt)|Invalid (array|string|typed)|\[object \w/m;

/** Drops the output, and stops a run at its first slice, since a mutated design need not end. */
class ImpatientTerminal extends Terminal {
  readonly told: string[] = [];
  private readonly impatience = new AbortController();
  override readonly observer = { signal: this.impatience.signal, onProgress: () => this.impatience.abort() };

  override print(): void {}

  override tell(line: string): void {
    if (this.told.push(line) > 100) this.told.shift();
  }
}

/** Fills `folder` anew with the input and its neighbours. */
export function writeInput({ name, content, folder: home }: Input, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), content);
  for (const entry of home ? readdirSync(home) : []) {
    const path = join(home!, entry);
    if (entry !== name && (/\.(s?vh?|prp|f)$/.test(entry) || statSync(path).isDirectory()))
      symlinkSync(path, join(folder, entry));
  }
}

export async function attempt(input: Input, folder: string): Promise<Outcome> {
  writeInput(input, folder);
  process.chdir(folder);
  const terminal = new ImpatientTerminal();
  const status = await runCommandLine(input.arguments, terminal);
  process.chdir('..');
  const last = terminal.told.at(-1) ?? '';
  const fault = (detail: string): Outcome => ({ kind: 'fault', detail });
  if (status === EXIT.internalError) return fault(last.split('\n').slice(0, 6).join('\n'));
  if (status !== EXIT.badInput) return { kind: 'result' };
  if (!terminal.told.some((line) => line.includes('error: '))) return fault(`no diagnostic\n${last}`);
  return ENGINE_ERROR.test(last.split('\n')[0]) ? fault(last) : { kind: 'diagnostic' };
}
