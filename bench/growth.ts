// How time and memory grow when a design, or a run, is ten times as large.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount, secondsSince } from '../src/run/figures.js';
import { CASES, CYCLES, type GrowthCase } from './suite/growth-cases.js';
import { runSluice } from './suite/processes.js';
import { inScratch, printTable } from './suite/script.js';

interface Cost {
  readonly seconds: number;
  readonly peakBytes: number;
}

async function measure(job: GrowthCase, size: number, folder: string): Promise<Cost> {
  const stem = join(folder, 'design');
  writeFileSync(`${stem}.sv`, job.design(size));
  let [peakBytes, printed] = [0, ''];
  const start = performance.now();
  for (const options of job.runs?.(size, stem) ?? [['--cycles', `${CYCLES}`]]) {
    const run = await runSluice([`${stem}.sv`, ...options]);
    peakBytes = Math.max(peakBytes, run.peakBytes);
    printed += run.output.toString();
  }
  const seconds = secondsSince(start);
  const expected = `${job.result(size)}\n`;
  if (printed !== expected) throw new Error(`${size} ${job.title} printed ${printed}and not ${expected}`);
  return { seconds, peakBytes };
}

function growth(small: number, large: number, digits: number): string {
  return `${small.toFixed(digits)} → ${large.toFixed(digits)} (${(large / small).toFixed(1)}x)`;
}

const rows: string[][] = [];
for (const job of Object.values(CASES)) {
  const small = await inScratch((folder) => measure(job, Math.round(job.size / 10), folder));
  const large = await inScratch((folder) => measure(job, job.size, folder));
  rows.push([
    `${formatCount(job.size)} ${job.title}`,
    growth(small.seconds, large.seconds, 2),
    growth(small.peakBytes / 2 ** 20, large.peakBytes / 2 ** 20, 0),
  ]);
}
printTable(['from a tenth, to', 'seconds', 'peak MB'], rows);
