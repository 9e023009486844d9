// Merging the reports of shards, and their JUnit XML.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportOf, type Report, type RunResult } from '../../src/regress/report.js';
import { sluice } from '../support/command.js';
import { tempFolder } from '../support/temp-folder.js';

const RUN = { seed: 7, seconds: 0.5, command: 'sluice run a.v' };
const RUNS: RunResult[] = [
  { ...RUN, index: 0, name: 't/1', status: 'passed' },
  { ...RUN, index: 1, name: 't/"2"', status: 'failed', message: 'a < b & \x1b]]>', replay: 'sluice run b.v' },
  { ...RUN, index: 2, name: 'u', status: 'skipped', message: 'why' },
];

function shard(index: number, runs: RunResult[], changes: object = {}): string {
  const list = { name: 'l', runs: 3, hash: 'h' };
  return JSON.stringify({
    ...reportOf({ list, shard: { index, count: 2 }, compilations: 1, seconds: index, runs }),
    ...changes,
  });
}

const FILES = {
  'one/report.json': shard(1, [RUNS[0], RUNS[2]]),
  two: shard(2, [RUNS[1]]),
  other: shard(2, [RUNS[1]], { list: { name: 'l', runs: 3, hash: 'g' } }),
  third: shard(2, [RUNS[1]], { shard: { index: 2, count: 3 } }),
  empty: shard(2, []),
  newer: shard(2, [], { format: 2 }),
  odd: shard(2, [], { runs: [null] }),
  cut: '{"format":1',
};

test('a merged report has the runs in the order of the list, and fails if one did', async () => {
  const cwd = tempFolder(FILES);
  const { status, stdout } = await sluice(
    ['regress', '--merge', 'two', 'one', '--json', '--junit', 'j.xml'],
    { cwd },
  );
  const { runs, passed, compilations, seconds } = JSON.parse(stdout) as Report;
  expect([status, runs, passed, compilations, seconds]).toEqual([1, RUNS, false, 2, 2]);
  expect(readFileSync(join(cwd, 'j.xml'), 'utf8')).toBe(`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="l" tests="3" failures="1" errors="0" skipped="1" time="1.500">
  <testsuite name="t" tests="2" failures="1" errors="0" skipped="0" time="1.000">
    <testcase name="t/1" classname="t" time="0.500"/>
    <testcase name="t/&#34;2&#34;" classname="t" time="0.500">
      <failure message="a &#60; b &#38; ?]]&#62;" type="failed">a &#60; b &#38; ?]]&#62;
seed: 7
replay: sluice run b.v</failure>
    </testcase>
  </testsuite>
  <testsuite name="u" tests="1" failures="0" errors="0" skipped="1" time="0.500">
    <testcase name="u" classname="u" time="0.500">
      <skipped message="why">why</skipped>
    </testcase>
  </testsuite>
</testsuites>
`);
});

test.each<[string, RegExp]>([
  ['one', /no report of shard 2\/2/],
  ['one two two', /both shard 2\/2/],
  ['one other', /different lists/],
  ['one third', /one of 2 shards, but 'third' is one of 3/],
  ['one empty', /each of the list's 3 runs once/],
  ['one newer', /newer Sluice/],
  ['one odd', /'odd' is not a report/],
  ['one cut', /'cut' is not a report/],
  ['one two --junit two', /will not overwrite/],
])('refuses to merge %s', async (args, message) => {
  const { status, stderr } = await sluice(['regress', '--merge', ...args.split(' ')], {
    cwd: tempFolder(FILES),
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
