// Designs that try each decision of the lowering, run under `bench.sv` and compared with Icarus.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readVerilog } from '../../src/frontend/verilog/index.js';
import { load } from '../../src/index.js';
import type { Design } from '../../src/lgraph/graph.js';
import { printTree } from '../../src/lnast/print.js';
import { lacks, runIcarus, tempFolder } from '../support/oracles.js';
import { randomBlocks } from './random-blocks.js';
import { lowered, pathOf, treeOf } from './trees.js';

const BENCH = pathOf('bench.sv');
const RANDOM_DESIGNS = Number(process.env.RANDOM_BLOCKS ?? 8);

/** By way of the textual form, which is thereby shown to keep the meaning. */
function lowerFiles(...files: string[]) {
  return lowered(treeOf(printTree(readVerilog(files, { warn: () => {} }))));
}

async function outputOf(design: Design) {
  let output = '';
  const simulation = await load(design, { onOutput: (bytes) => (output += bytes.toString('latin1')) });
  simulation.run();
  simulation.close();
  return output;
}

const DESIGNS = [
  { name: 'comb-paths', processes: 0, latches: [] },
  { name: 'comb-non-blocking', processes: 0, latches: [] },
  { name: 'loops', processes: 0, latches: [] },
  { name: 'registers', processes: 0, latches: [] },
  { name: 'arrays', processes: 0, latches: [] },
  { name: 'latches', processes: 0, latches: ['plain', 'self', 'part', 'deferred', 'one_bit'] },
  { name: 'shared-counts', processes: 4, latches: [] },
  { name: 'calls', processes: 0, latches: [] },
  { name: 'threads', processes: 4, latches: [] },
  { name: 'last-run', processes: 3, latches: [] },
  { name: 'not-dataflow', processes: 4, latches: [] },
];

describe.each(DESIGNS)('$name', ({ name, processes, latches }) => {
  const file = pathOf(`designs/${name}.sv`);

  test.skipIf(lacks('iverilog'))('behaves as under Icarus', async () => {
    expect(await outputOf(lowerFiles(file, BENCH).design)).toBe(runIcarus([file, BENCH]));
  });

  test('has no more processes or latches than it needs', () => {
    const { graph, warnings } = lowerFiles(file);
    const held = graph.storage
      .filter(({ kind }) => kind === 'latch')
      .map((latch) => latch.name.split('$')[0]);
    expect(graph.processes.filter(({ start }) => start === 'always')).toHaveLength(processes);
    expect([...new Set(held)]).toEqual(latches);
    expect(warnings.filter((warning) => warning.startsWith('latch'))).toHaveLength(latches.length);
  });
});

test.skipIf(lacks('iverilog')).each([...Array(RANDOM_DESIGNS).keys()])(
  'random control flow %i behaves as under Icarus',
  async (seed) => {
    const file = join(tempFolder({ 'dut.sv': randomBlocks(seed) }), 'dut.sv');
    expect(await outputOf(lowerFiles(file, BENCH).design)).toBe(runIcarus([file, BENCH]));
  },
);
