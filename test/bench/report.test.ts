// What the benchmark concludes from its measurements, and that the manual shows what was measured.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chartOf } from '../../bench/suite/chart.js';
import { publication, PUBLISHED } from '../../bench/suite/publish.js';
import { merge, type Machine, type Measurement, type Results } from '../../bench/suite/results.js';
import { markdownOf } from '../../bench/suite/tables.js';
import { verdicts } from '../../bench/suite/targets.js';

const machine: Machine = { processor: 'cpu', cores: 2, node: '20', verilator: '5', compiler: 'g++' };
const runs = (...seconds: number[]) => ({ seconds, peakBytes: 600e6 });

/** Sluice's median is 1 s, and it starts in half a second. */
function measured(
  name: string,
  kind: Measurement['kind'],
  cores: number,
  more: Partial<Measurement>,
): Measurement {
  return { name, title: name, kind, cores, cycles: 1e6, sluice: runs(1, 5, 0.9), startSeconds: 0.5, ...more };
}

function baseline(seconds: number, wasDisturbed = false): Partial<Measurement> {
  const build = { wallSeconds: 100, cpuSeconds: 60, wasDisturbed };
  return { verilator: { ...runs(seconds), variant: 'O3', trials: {}, build } };
}

const results: Results = {
  machine,
  measurements: [
    measured('a <core>', 'core', 1, { ...baseline(4), javascript: runs(8) }),
    measured('b', 'core', 1, { ...baseline(1), javascript: runs(0.5) }),
    measured('cluster', 'cluster', 64, baseline(3, true)),
    measured('one', 'mesh', 1, { cycles: 512e6, remark: 'not built' }),
    measured('all', 'mesh', 256, { remark: 'build stopped after 15 minutes' }),
  ],
};

test.each([
  ['one core, geometric mean', '2.00x', true],
  ['one core, the lowest', '1.00x', false],
  ['16 cores, cluster', undefined, undefined],
  ['64 cores, cluster', '3.00x', true],
  ['JavaScript back end, one core, geometric mean', '1.00x', true],
  ['first cycle, one core, geometric mean', '200.0x sooner', true],
  // That build was disturbed, so it counts as 60 s of CPU on two cores.
  ['first cycle, 64 cores, cluster', '60.0x sooner', false],
  ['core-cycles a second on 256 cores, of those on one', '50%', false],
  ['peak memory on 256 cores', '600 MB', false],
])('%s: %s', (what, figure, isMet) => {
  const verdict = verdicts(results).find((each) => each.what === what)!;
  expect([verdict.measured, verdict.isMet]).toEqual([figure, isMet]);
});

test('a workload with no baseline says why, and has no bar', async () => {
  expect(await markdownOf(results)).toMatch(/^\| all .* build stopped after 15 minutes /m);
  expect(chartOf(results)).not.toContain('>all<');
  expect(chartOf(results)).toContain('>a &#60;core&#62;<');
});

test('later results replace earlier ones, but only from the same machine', () => {
  const again = measured('b', 'core', 1, baseline(2));
  expect(merge([results, { machine, measurements: [again] }]).measurements).toEqual(
    results.measurements.with(1, again),
  );
  expect(() => merge([results, { ...results, machine: { ...machine, cores: 4 } }])).toThrow(
    'different machines',
  );
});

test('the tables and the chart of the manual are those of its JSON', async () => {
  const files = await publication(JSON.parse(readFileSync(`${PUBLISHED}.json`, 'utf8')));
  for (const [path, text] of files) expect(readFileSync(path, 'utf8')).toBe(text);
});
