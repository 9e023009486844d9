// How time and memory grow when a design, or a run, is ten times as large.
// Usage: growth.ts [CASE... | all] [--scale FACTOR] [--write FOLDER]

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatCount, secondsSince } from '../src/run/figures.js';
import { CYCLES, MAIN_CASES, MORE_CASES } from './growth-cases.js';
import { runSluice } from './suite/processes.js';

const CASES = { ...MAIN_CASES, ...MORE_CASES };

interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

/** Writes the design, and gives the arguments of each run. */
function write(name: string, size: number, folder: string): string[][] {
  const stem = join(folder, `${name}-${size}`);
  writeFileSync(`${stem}.sv`, CASES[name].design(size));
  const runs = CASES[name].runs?.(size, stem) ?? [['--cycles', `${CYCLES}`]];
  return runs.map((options) => [`${stem}.sv`, ...options]);
}

async function measure(name: string, size: number): Promise<Cost> {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-bench-'));
  try {
    const runs = write(name, size, folder);
    let [cpuSeconds, peakBytes, printed] = [0, 0, ''];
    const start = performance.now();
    for (const args of runs) {
      const run = await runSluice(args);
      cpuSeconds += run.cpuSeconds;
      peakBytes = Math.max(peakBytes, run.peakBytes);
      printed += run.output.toString();
    }
    const seconds = secondsSince(start);
    const expected = `${CASES[name].result(size)}\n`;
    if (printed !== expected)
      throw new Error(`${name} of size ${size} printed ${printed}and not ${expected}`);
    return { seconds, cpuSeconds, peakBytes };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function growth(small: number, large: number, digits: number): string {
  return `${small.toFixed(digits)} → ${large.toFixed(digits)} (${(large / small).toFixed(1)}x)`;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' }, write: { type: 'string' } },
});
const names = positionals.flatMap((name) => (name === 'all' ? Object.keys(CASES) : [name]));
const unknown = names.find((name) => !Object.hasOwn(CASES, name));
if (unknown) throw new Error(`no case '${unknown}'; there are ${Object.keys(CASES).join(', ')}`);

if (values.write === undefined) {
  console.log('| from a tenth, to | seconds | CPU seconds | peak MB |\n| --- | --: | --: | --: |');
}
for (const name of names.length > 0 ? names : Object.keys(MAIN_CASES)) {
  const sizes = [0.1, 1].map((share) => Math.round(CASES[name].size * Number(values.scale) * share));
  if (values.write !== undefined) {
    mkdirSync(values.write, { recursive: true });
    for (const size of sizes) {
      for (const args of write(name, size, values.write)) console.log(`sluice run ${args.join(' ')}`);
      console.log(`# prints ${CASES[name].result(size)}`);
    }
    continue;
  }
  const [small, large] = [await measure(name, sizes[0]), await measure(name, sizes[1])];
  const cells = [
    `${formatCount(sizes[1])} ${CASES[name].title}`,
    growth(small.seconds, large.seconds, 2),
    growth(small.cpuSeconds, large.cpuSeconds, 2),
    growth(small.peakBytes / 2 ** 20, large.peakBytes / 2 ** 20, 0),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
