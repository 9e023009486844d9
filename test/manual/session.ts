// A real `sluice live`, which a page types at over several blocks while it edits the sources.

import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, vi } from 'vitest';
import { spawnSluice, type CommandResult } from '../support/command.js';
import { steady } from './transcript.js';

export const PROMPT = 'main> ';

export class Session {
  private child!: ChildProcessWithoutNullStreams;
  private readonly ended: Promise<CommandResult>;
  private readonly heard: string[] = [];
  private readonly shown: string[] = [];

  constructor(args: readonly string[], cwd: string) {
    const onSpawn = (child: ChildProcessWithoutNullStreams) => (this.child = child);
    this.ended = spawnSluice([...args, '--jobs=1', '--checkpoint-every=1e6'], { cwd, onSpawn });
    onTestFinished(() => void this.child.kill('SIGKILL'));
    for (const input of [this.child.stdout, this.child.stderr])
      createInterface({ input }).on('line', (line) => this.heard.push(steady(line)));
  }

  /** Types the lines that have a prompt, and waits to hear the others, and nothing else. */
  async follow(lines: readonly string[]): Promise<void> {
    for (const line of lines) {
      if (line.startsWith(PROMPT)) this.child.stdin.write(`${line.slice(PROMPT.length)}\n`);
      else this.shown.push(steady(line));
    }
    await vi.waitUntil(() => this.heard.length >= this.shown.length || this.child.exitCode !== null, 140_000);
    // The two streams are not in order with each other.
    expect(this.heard.toSorted()).toEqual(this.shown.toSorted());
  }

  async end(): Promise<void> {
    this.child.stdin.end();
    expect(await this.ended).toMatchObject({ status: 0 });
  }
}
