// The ways in which testbenches make a clock. Each rises at 5, 15, 25 and so on.

import { describe, expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { tempFolder } from '../support/oracles.js';

describe.each([
  'always #5 clk = ~clk;',
  'always #5 clk <= !clk;',
  'initial forever clk = #5 ~clk;',
  'initial begin clk = 0; while (1) #5 clk = clk ^ 1; end',
  'always begin clk = 0; #5; clk = 1; #5; end',
])('%s', (generator) => {
  test.each(['wasm', 'js', 'interp'] as const)('is counted in cycles under %s', async (backend) => {
    const folder = tempFolder({
      'bench.v': `module bench; reg clk = 0; integer rises = 0, late = 0; time seen; ${generator}
        always @(posedge clk) rises <= rises + 1;
        initial begin repeat (70) @(posedge clk); seen = $time; #22 late = clk; end
      endmodule`,
    });
    const sim = await load(`${folder}/bench.v`, { backend });
    sim.step(100);
    expect([sim.clock, sim.time]).toEqual(['clk', 1000]);
    expect(['rises', 'seen', 'late'].map((name) => sim.peek(name))).toEqual([100n, 695n, 1n]);
  });
});
