// Waveforms, from `$dumpvars` and from the API.

import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { identifier } from '../../runtime/vcd/header.js';
import type { TraceOptions } from '../../src/api/types.js';
import { load } from '../../src/index.js';
import { lacks, runIcarus, runTool } from '../support/oracles.js';
import { enterFolder, simulate, simulateCode } from '../tasks/simulate.js';
import { readVcd } from './read-vcd.js';

const designPath = (name: string) => fileURLToPath(new URL(`designs/${name}`, import.meta.url));
const wavesIn = (path: string) => readVcd(readFileSync(path, 'utf8'));

async function dump(call: string) {
  enterFolder();
  await simulate(designPath('waves.v'), { defines: { DUMP: call } });
  return wavesIn('waves.vcd');
}

describe.skipIf(lacks('iverilog'))('has the signals and values that Icarus dumps', () => {
  test.each([
    '$dumpvars',
    '$dumpvars(1,top)',
    '$dumpvars(0,first,wide)',
    '$dumpvars(0,top.first.out,lane[1])',
  ])('%s', async (call) => {
    const actual = await dump(call);
    runIcarus(designPath('waves.v'), { flags: [`-DDUMP=${call}`] });
    expect(actual).toEqual(wavesIn('waves.vcd'));
  });
});

test.skipIf(lacks('vcd2fst', 'fst2vcd'))("survives GTKWave's converters", async () => {
  const written = await dump('$dumpvars');
  runTool('vcd2fst', ['waves.vcd', 'waves.fst']);
  expect(readVcd(runTool('fst2vcd', ['waves.fst']))).toEqual(written);
});

test('$dumplimit ends the file', async () => {
  await simulateCode('$dumplimit(1000); $dumpvars; repeat (1000) #1 n++; $dumpon;');
  expect(readFileSync('dump.vcd', 'utf8')).toMatch(/limit of 1000 bytes is reached. \$end\n/);
  expect(statSync('dump.vcd').size).toBeLessThan(1100);
});

test('a late $dumpvars is ignored with a warning', async () => {
  const { warnings } = await simulateCode('$dumpvars(0, n); #1 $dumpvars;');
  expect(warnings).toEqual([expect.stringContaining('dumping began at an earlier time')]);
});

test('a dump larger than its buffer loses nothing', async () => {
  await simulateCode('$dumpvars; n = 0; repeat (30000) #1 n++;');
  const expected = Array.from({ length: 30001 }, (_, time) => `${time}=${time.toString(2)}`);
  expect(wavesIn('dump.vcd').signals['top.n[31:0]']).toEqual(expected);
});

test('no two signals share an identifier', () => {
  expect(new Set(Array.from({ length: 20_000 }, (_, index) => identifier(index))).size).toBe(20_000);
});

describe('trace()', () => {
  async function trace(options: TraceOptions) {
    enterFolder();
    const simulation = await load(designPath('counter.v'));
    simulation.trace('out.vcd', options);
    simulation.step(6);
    simulation.close();
    return wavesIn('out.vcd').signals;
  }

  test('writes only the scopes asked for', async () => {
    const signals = await trace({ scopes: ['top.core'] });
    expect(Object.keys(signals).sort()).toEqual(['top.core.clk', 'top.core.count[7:0]']);
    expect(signals['top.core.count[7:0]'].join(' ')).toBe('0=0 5=1 15=10 25=11 35=100 45=101 55=110');
  });

  test('writes only the cycles asked for', async () => {
    const values = (await trace({ from: 2, to: 3 }))['top.count[7:0]'].map((change) => change.split('=')[1]);
    expect(values).toEqual(['10', '11', 'x']);
  });

  test('refuses an unknown scope', async () => {
    await expect(trace({ scopes: ['top.cor'] })).rejects.toThrow("'top.cor'");
  });
});
