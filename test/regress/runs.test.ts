// Regressions on real workers: their results are those of `sluice run`, and so are their replays.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import type { Report, RunResult } from '../../src/regress/report.js';
import { ROOT, sluice, spawnSluice, type CommandOptions } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

interface Regression {
  readonly cwd: string;
  readonly status: number | null;
  readonly report: Report;
  readonly runs: Readonly<Record<string, RunResult>>;
  logOf(name: string): string;
}

function folderWith(list: string): string {
  const cwd = tempFolder({ 'a list': list, 'wrong.v': 'module' });
  cpSync(join(ROOT, 'test/regress/designs'), cwd, { recursive: true });
  return cwd;
}

async function regress(
  cwd: string,
  args: string[],
  onSpawn?: CommandOptions['onSpawn'],
): Promise<Regression> {
  const { status, stderr } = await spawnSluice(['regress', 'a list', ...args], { cwd, onSpawn });
  expect(stderr).toMatch(/ runs: /);
  const report = JSON.parse(readFileSync(join(cwd, 'regress-out/report.json'), 'utf8')) as Report;
  const runs = Object.fromEntries(report.runs.map((run) => [run.name, run]));
  return {
    cwd,
    status,
    report,
    runs,
    logOf: (name) => readFileSync(join(cwd, runs[name].log ?? ''), 'utf8'),
  };
}

/** A shell splits the command, as it does for a user. */
async function perform(
  command: string,
  cwd: string,
): Promise<{ failures: string[]; cycles: number; output: string }> {
  const [, ...args] = execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');
  const { stdout, stderr } = await sluice([...args, '--json'], { cwd });
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

const statusesOf = ({ report }: Regression): Record<string, string> =>
  Object.fromEntries(report.runs.map(({ name, status }) => [name, status]));

test('one worker compiles each design once, and every run and replay is as under sluice run', async () => {
  const all = await regress(
    folderWith(`f = faults.v --reset rst
bad: @f --seed 5 --cycles 9000 +{error,fatal,last,first} "+it's"
early: @f --cycles 50 +error +early
good: @f --cycles 300 {,--backend=js,--backend=interp} --x-init {random,zero} --seed {1,2}
boot: @f --cycles 4000 +error --seed 3
after: @f --restore @boot {,--seed=1,--seed=3} --cycles 2000
delays: delays.v
tokens: tokens.prp --send a=${'1,'.repeat(200)}9
endless: @f +last --timeout 100ms
orphan: @f --restore @bad/fatal
wrong: wrong.v --seed {1,2}`),
    ['-j1'],
  );
  const { cwd, runs, report } = all;
  expect([all.status, report.compilations]).toEqual([1, 5]);
  expect(report.counts).toEqual({ passed: 13, failed: 10, timeout: 1, crashed: 0, error: 2, skipped: 1 });
  expect(runs['wrong/2'].message).toMatch(/^wrong\.v:1:\d+: error/);

  for (const { name, status, command, replay, message, cycles } of report.runs) {
    if (status === 'passed') expect(all.logOf(name), name).toBe((await perform(command, cwd)).output);
    if (status !== 'failed') continue;
    const whole = await perform(command, cwd);
    expect([whole.failures[0], whole.cycles], name).toEqual([message, cycles]);
    const again = await perform(replay ?? '', cwd);
    expect([again.failures, again.cycles, whole.output.endsWith(again.output)], name).toEqual([
      whole.failures,
      cycles,
      true,
    ]);
  }
  // Only a seed other than the checkpoint's starts the random numbers anew.
  const [plain, other, same] = ['none', 'seed=1', 'seed=3'].map((label) => runs[`after/${label}`]);
  expect([plain.seed, plain.message]).toEqual([3, same.message]);
  expect(other.message).not.toBe(same.message);

  // Ten cycles of reset, 5,000 to count, and then the one that fails.
  const saved = ['bad/error', 'bad/fatal', 'after/seed=1', 'bad/last', 'early', 'bad/first', 'delays'];
  expect(saved.map((name) => runs[name].checkpoint?.cycle)).toEqual([
    4910,
    4910,
    4910,
    8900,
    1,
    undefined,
    0,
  ]);
  // A time limit may stop a run in the middle of a cycle.
  expect([100, 101]).toContain(Number(runs.endless.cycles) - Number(runs.endless.checkpoint?.cycle));
  expect(await perform(runs.endless.replay ?? '', cwd)).toMatchObject({ cycles: runs.endless.cycles });
  expect(runs['bad/error']).toMatchObject({ seed: 5, replay: expect.stringContaining('--restore') });
});

test('a run that dies, exhausts memory or hangs takes no other with it', async () => {
  const all = await regress(
    folderWith(`f = foreign.v --dpi foreign.mjs
bad: @f +how={1,2}
hung: @f +how=3 --timeout 100ms
good: @f --cycles {5,6}`),
    ['-j2', '--heap-mb', '64'],
  );
  expect(statusesOf(all)).toEqual({
    ...{ 'bad/1': 'crashed', 'bad/2': 'crashed', hung: 'timeout' },
    ...{ 'good/5': 'passed', 'good/6': 'passed' },
  });
  expect(all.runs['bad/1'].checkpoint?.cycle).toBeGreaterThan(0);
  expect(all.runs['bad/2'].message).toMatch(/out of memory/);
  expect(['good/5', 'good/6'].map(all.logOf)).toEqual(['calls 5\n', 'calls 6\n']);
});

test('Ctrl-C ends the workers, and leaves a report', async () => {
  const cwd = folderWith('done: faults.v --cycles 1\nendless: faults.v --seed {1,2}');
  const all = await regress(cwd, ['-j1'], async (child) => {
    await vi.waitUntil(() => existsSync(join(cwd, 'regress-out/runs/endless_1')), { timeout: 120_000 });
    child.kill('SIGINT');
  });
  expect([all.status, all.report.passed]).toEqual([130, false]);
  expect(statusesOf(all)).toEqual({ done: 'passed', 'endless/1': 'skipped', 'endless/2': 'skipped' });
});
