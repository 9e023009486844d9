// A design that is read, written as Verilog and read again behaves as before, and the other tools take the text.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load, type LoadOptions } from '../../src/index.js';
import { generateDesign } from '../random/design.js';
import { ROOT, sluice } from '../support/command.js';
import { lacks, runIcarus, runTool, tempFolder } from '../support/oracles.js';
import { simulate } from '../verilog/simulate.js';
import { lint, written, yosys } from './written.js';

const hasTools = !lacks('iverilog', 'verilator', 'yosys');

const designsIn = (folder: string, names: string, ...benches: string[]) =>
  names
    .split(/\s+/)
    .map((name) => ({ name, files: [`${folder}/${name}`, ...benches].map((file) => `${ROOT}test/${file}`) }));

const DESIGNS = [
  ...designsIn(
    'verilog/icarus',
    `branches.sv generates.v hierarchy.sv names.v nets.v overrides.v reals.sv routines.sv selects.v sensitivity.v
     settling.v sizing.v timing.sv`,
  ),
  ...designsIn('verilog/standard', 'assertions.sv side_effects.sv unknowns.sv'),
  ...designsIn('verilog/verilator', 'arrays.sv interfaces.sv operators.sv'),
  ...designsIn('schedule/designs', 'clocks.v false-loops.v handshakes.v true-loops.v wide.v'),
  ...designsIn(
    'lnast/designs',
    `arrays.sv calls.sv comb-non-blocking.sv comb-paths.sv last-run.sv latches.sv loops.sv not-dataflow.sv
     registers.sv shared-counts.sv threads.sv`,
    'lnast/bench.sv',
  ),
];

/** They use `wait fork`, or disable a block from outside, which Verilator 5.006 lacks. */
const BEYOND_VERILATOR = ['timing.sv', 'threads.sv'];

const printedBy = async (files: string | string[], options?: LoadOptions) =>
  (await simulate(files, options)).output;

test.each(DESIGNS)('$name prints the same', async ({ name, files }) => {
  const [expected, path] = [await printedBy(files), await written(files)];
  expect(expected).not.toBe('');
  expect(await printedBy(path)).toBe(expected);
  if (!hasTools) return;
  expect(runIcarus(path)).toBe(expected);
  if (!BEYOND_VERILATOR.includes(name)) lint(path);
  yosys(path);
});

/** Blocks on one edge run in any order, so only the lines of one block, which share a tag, keep theirs. */
const byTag = (output: string) =>
  output.split('\n').sort((a, b) => a.slice(0, a.indexOf(':')).localeCompare(b.slice(0, b.indexOf(':'))));

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('random design %i prints the same, and no X', async (seed) => {
  const source = join(tempFolder({ 'design.v': String(generateDesign(seed, false).text) }), 'design.v');
  const path = await written(source, { top: 'bench' });
  const expected = byTag(await printedBy(source, { top: 'bench', backend: 'interp' }));
  expect(byTag(await printedBy(path, { backend: 'interp' }))).toEqual(expected);
  if (!hasTools) return;
  expect(byTag(runIcarus(path))).toEqual(expected);
  lint(path);
});

test('what is X in Verilog is written as 0', async () => {
  const path = await written(`${ROOT}test/export/designs/two_state.v`);
  const expected = readFileSync(`${ROOT}test/export/designs/two_state.out`, 'utf8');
  expect(await printedBy(path)).toBe(expected);
  if (hasTools) expect(runIcarus(path)).toBe(expected);
});

test('the RV32 core runs its program in as many cycles', async () => {
  const path = join(tempFolder(), 'soc.v');
  const sources = ['-F', 'testbenches/rv32/soc.f'];
  expect((await sluice(['emit', 'verilog', ...sources, '-o', path])).status).toBe(0);
  const run = async (design: string[]) => {
    const { status, stdout, stderr } = await sluice([
      'run',
      ...design,
      '--elf',
      'testbenches/rv32/images/hello.elf',
    ]);
    return { status, stdout, cycles: /[\d,]+ cycles/.exec(stderr)![0] };
  };
  expect(await run([path])).toEqual({ ...(await run(sources)), status: 0 });
  if (!hasTools) return;
  lint(path);
  yosys(path);
});

describe.skipIf(!hasTools)('a netlist', () => {
  test.each(['operators.v', 'state.v', 'memories.v'])('of %s gives the same outputs', async (name) => {
    const netlist = join(tempFolder(), 'netlist.json');
    const flow = 'hierarchy -auto-top; proc; opt; memory -nomap; opt';
    runTool('yosys', [
      '-q',
      '-p',
      `read_verilog ${ROOT}test/yosys/designs/${name}; ${flow}; write_json ${netlist}`,
    ]);
    const path = await written(netlist);
    const options = { clock: false, backend: 'interp', onWarning: () => {} } as const;
    const sims = [await load(netlist, options), await load(path, options)];
    const { inputs, outputs } = sims[0];
    for (let step = 1n; step < 300n; step++) {
      const bits = step ** 67n % (2n ** 127n - 1n);
      const input = inputs[Number(bits % BigInt(inputs.length))];
      for (const sim of sims) sim.poke(input.name, BigInt.asUintN(input.width, bits >> 8n));
      const [before, after] = sims.map((sim) => outputs.map((port) => sim.peek(port.name)));
      expect(after).toEqual(before);
    }
    lint(path);
    yosys(path);
  });
});
