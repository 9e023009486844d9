// Runs a netlist under Sluice and its source under Icarus, with the same random inputs.
// Every design has the inputs `clk`, `control[3:0]` and `data[127:0]`.

import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readYosys } from '../../src/frontend/yosys/index.js';
import { load } from '../../src/index.js';
import { verify } from '../../src/lgraph/verify.js';
import { runIcarus, runTool, tempFolder } from '../support/oracles.js';

/** Runs a Yosys script, and gives the path of the netlist. */
export function synthesize(script: string) {
  const path = join(tempFolder(), 'netlist.json');
  runTool('yosys', ['-q', '-p', `${script}; write_json "${path}"`]);
  return path;
}

/** One input changes at a time, so that no clock or reset races with data. */
function stimulus(steps: number) {
  const state = { clk: 0n, control: 0n, data: 0n };
  return Array.from({ length: steps }, (_, step) => {
    const random = createHash('sha256').update(String(step)).digest();
    const name = (['data', 'clk', 'control', 'clk', 'data'] as const)[random[0] % 5];
    if (name === 'data') state.data = BigInt(`0x${random.toString('hex', 16)}`);
    else state[name] ^= name === 'clk' ? 1n : 1n << BigInt(random[1] % 4);
    return { name, value: state[name] };
  });
}

function icarusRows(sources: string[], outputs: readonly string[], steps: ReturnType<typeof stimulus>) {
  const bench = join(tempFolder(), 'bench.v');
  const lines = [
    'module bench; reg clk = 0; reg [3:0] control = 0; reg [127:0] data = 0;',
    'top dut (.clk(clk), .control(control), .data(data));',
    `task show; #1 $displayb(${outputs.map((name) => `dut.${name}`).join(',,')}); endtask`,
    'initial begin #1;',
    ...steps.map(({ name, value }) => `${name} = 128'h${value.toString(16)}; show;`),
    'end endmodule',
  ];
  writeFileSync(bench, lines.join('\n'));
  const printed = runIcarus([bench, ...sources], { flags: ['-sbench'] });
  return printed.split('\n').map((row) => row.split(' '));
}

/** Bits that are x under Icarus may be anything, but each output must be known at some time. */
export async function expectSameAsIcarus(
  netlist: string,
  sources: string[],
  { warmUp = 0, steps = 300 } = {},
) {
  const design = readYosys(netlist, { warn: () => {} });
  verify(design);
  const simulation = await load(design, { clock: false });
  const changes = stimulus(steps);
  const unknown = new Set(simulation.outputs.map(({ name }) => name));
  const rows = icarusRows(sources, [...unknown], changes);
  const mismatches = new Map<string, string>();
  simulation.peek('clk');
  changes.forEach((change, step) => {
    simulation.poke(change.name, change.value);
    simulation.outputs.forEach(({ name, width }, column) => {
      const [actual, expected] = [simulation.peek(name).toString(2).padStart(width, '0'), rows[step][column]];
      if (step < warmUp) return;
      if (/^[01]+$/.test(expected)) unknown.delete(name);
      if (mismatches.has(name) || new RegExp(`^${expected.replace(/[xz]/g, '.')}$`).test(actual)) return;
      mismatches.set(name, `step ${step}: ${actual}, not ${expected}`);
    });
  });
  simulation.close();
  expect(mismatches).toEqual(new Map());
  expect([...unknown]).toEqual([]);
}
