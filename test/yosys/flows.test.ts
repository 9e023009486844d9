// A netlist behaves as its source does, whatever Yosys has done to it.

import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { lacks } from '../support/oracles.js';
import { expectSameAsIcarus, synthesize } from './lockstep.js';

const designPath = (name: string) => fileURLToPath(new URL(`designs/${name}`, import.meta.url));

const FLOWS = {
  processes: 'proc',
  optimized: 'proc; opt -full; memory -nomap; opt; alumacc; opt',
  gates: 'synth -flatten',
  'wide memory ports': 'proc; opt; memory -nomap; memory_unpack',
  'look-up tables': 'synth -lut 4',
  tristates: 'proc; tribuf; techmap',
};

describe.skipIf(lacks('yosys', 'iverilog'))('flows', () => {
  test.each<[string, keyof typeof FLOWS]>([
    ['operators.v', 'processes'],
    ['operators.v', 'optimized'],
    ['operators.v', 'look-up tables'],
    ['state.v', 'processes'],
    ['state.v', 'optimized'],
    ['state.v', 'gates'],
    ['memories.v', 'processes'],
    ['memories.v', 'optimized'],
    ['memories.v', 'wide memory ports'],
    ['memories.v', 'gates'],
    ['bus.v', 'processes'],
    ['bus.v', 'tristates'],
  ])('%s as %s', async (name, flow) => {
    const netlist = synthesize(`read_verilog "${designPath(name)}"; hierarchy -top top; ${FLOWS[flow]}`);
    await expectSameAsIcarus(netlist, [designPath(name)]);
  });
});

describe.skipIf(lacks('yosys')).each(['proc; opt', 'synth -run :fine; techmap'])('after %s', (flow) => {
  const loadChecked = () =>
    load(synthesize(`read_verilog -sv "${designPath('checked.sv')}"; ${flow}`), { onWarning: () => {} });

  test('registers, nets and memories keep their names', async () => {
    const simulation = await loadChecked();
    simulation.poke('step', 1);
    simulation.step(2);
    expect([simulation.peek('count'), simulation.peek('history[3]')]).toEqual([4n, 0x13n]);
    simulation.poke('count', 10);
    simulation.step();
    expect(simulation.peek('count')).toBe(11n);
    simulation.poke('next', 5);
    simulation.step();
    expect(simulation.peek('count')).toBe(5n);
  });

  test('a failed assertion names its place in the source', async () => {
    const simulation = await loadChecked();
    simulation.poke('step', 1);
    simulation.step(7);
    expect(simulation.failures).toEqual([]);
    simulation.step();
    expect(simulation.failures).toEqual([
      expect.stringMatching(/checked\.sv:1[34]:\d+: error: assertion failed/),
    ]);
  });
});
