// Follows the manual's walk-through at a real `sluice live`, and runs its API example.

import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFileSync, renameSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, test, vi } from 'vitest';
import { openLive } from '../../src/index.js';
import { ROOT, spawnSluice } from '../support/command.js';
import { Project } from './project.js';

const PAGE = readFileSync(`${ROOT}docs/live.md`, 'utf8');
const blocks = (kinds: string) => [...PAGE.matchAll(new RegExp(`^\`\`\`(${kinds})\\n([^]*?)^\`\`\`$`, 'gm'))];

/** Without what depends on the machine's speed. */
const steady = (line: string) => line.replace(/[\d.]+ m?s\b|(?<=from cycle )[\d,]+|\d+ intervals?/g, '_');

test('the walk-through', async () => {
  const project = new Project('testbenches');
  let child: ChildProcessWithoutNullStreams | undefined;
  let ended: ReturnType<typeof spawnSluice> | undefined;
  const heard: string[] = [];
  const expected: string[] = [];
  // The two streams are not in order with each other.
  const caughtUp = () =>
    vi.waitFor(() => expect(heard.map(steady).sort()).toEqual(expected.toSorted()), { timeout: 140_000 });

  for (const [, kind, text] of blocks('diff|console')) {
    const lines = text.trimEnd().split('\n');
    if (kind === 'diff') {
      const [file, from, to] = lines.map((line) => line.replace(/^(--- |[-+])/, ''));
      project.write('saved.tmp', project.read(file));
      project.edit('saved.tmp', from, to);
      renameSync(project.path('saved.tmp'), project.path(file));
      continue;
    }
    for (const line of lines) {
      if (line.startsWith('$ sluice ')) {
        const onSpawn = (spawned: ChildProcessWithoutNullStreams) => {
          child = spawned;
          for (const input of [child.stdout, child.stderr])
            createInterface({ input }).on('line', (said) => heard.push(said));
        };
        ended = spawnSluice([...line.split(' ').slice(2), '--workers=1', '--checkpoint-every=1e6'], {
          cwd: project.folder,
          onSpawn,
        });
      } else if (line.startsWith('main> ')) child?.stdin.write(`${line.slice(6)}\n`);
      else expected.push(steady(line));
    }
    await caughtUp();
  }
  child?.stdin.end();
  const { status, stdout, stderr } = await ended!;
  expect([status, stdout.endsWith('mean: -73\n')]).toEqual([0, true]);
  expect(Number(/replaying from cycle (.*)/.exec(stderr)?.[1].replaceAll(',', ''))).toBeGreaterThan(5e6);
});

test('the example of the API', async () => {
  const [[, , text]] = blocks('ts');
  const logged: unknown[] = [];
  const body = text.replace(/^import .*/, '').replace(/'(crc|live)\//g, `'${ROOT}testbenches/$1/`);
  const quietly: typeof openLive = (files, options) =>
    openLive(files, { ...options, onWarning: () => {}, workers: 1 });
  await new Function('openLive', 'console', `return (async () => {${body}})()`)(quietly, {
    log: (value: unknown) => logged.push(value),
  });
  expect(logged[0]).toEqual([expect.stringContaining('has the wrong CRC')]);
  expect(logged.slice(-2)).toEqual([expect.objectContaining({ kind: 'consistent' }), 30_000]);
});
