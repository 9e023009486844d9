// Going back in a simulation's past.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import type { Simulation } from '../../src/api/types.js';
import { loadElf } from '../../src/riscv/index.js';
import { fork } from '../../src/state/checkpoints.js';
import { recordHistory, Travel } from '../../src/state/history.js';
import { ROOT } from '../support/command.js';
import { designPath, enterFolder, open, openText, SAMPLE, SAMPLE_OUTPUT } from './parts.js';

beforeEach(() => enterFolder());

const MIXER = `module mixer (input clk, input [7:0] a, b, output reg [31:0] mix = 1);
  import "DPI-C" function int draw(output int more);
  reg [7:0] ram[0:3];
  wire [7:0] gate = a ^ b;
  int drawn, more;
  always @(posedge clk) begin
    drawn = draw(more);
    mix <= mix * 33 + gate + ram[mix[1:0]] + drawn + more;
    $display("%0d", mix);
  end
endmodule`;

/** Neither the import nor the first device says what it remembers. The second does. */
async function mixer(text = MIXER) {
  const calls = { draws: 0, plain: 0, declared: 0 };
  const draw = (more: { value: number }) => (more.value = ++calls.draws * 7) % 5;
  const { sim, said } = await openText(text, { imports: { draw } });
  sim.attach({ onCycle: () => (++calls.plain % 3 === 0 ? sim.poke('b', calls.plain % 256) : undefined) });
  sim.attach({
    name: 'counter',
    save: () => calls.declared,
    restore: (saved) => (calls.declared = saved as number),
    onCycle() {
      sim.poke('ram[0]', (calls.declared += Number(sim.peek('b'))) % 256);
      sim.print('.');
    },
  });
  const look = () => ({
    cycle: sim.cycle,
    mix: sim.peek('mix'),
    gate: sim.peek('gate'),
    declared: calls.declared,
  });
  return { sim, said, calls, look };
}

const deed = fc.oneof(
  fc.nat(255).map((value) => (sim: Simulation) => sim.poke('a', value)),
  fc.nat(255).map((value) => (sim: Simulation) => sim.memory('ram').set(1 + (value % 3), value)),
  fc.nat(255).map((value) => (sim: Simulation) => sim.poke('gate', value)),
  fc.constant((sim: Simulation) => sim.release('gate')),
  fc.constant(() => {}),
);

describe('going to a cycle', () => {
  test('gives exactly what was there, in any order, and prints and calls nothing twice', async () => {
    const sized = { minLength: 25, maxLength: 25 };
    const property = fc.asyncProperty(
      fc.array(deed, sized),
      fc.array(fc.noBias(fc.integer({ min: 1, max: 25 })), sized),
      fc.integer({ min: 1, max: 30 }),
      async (deeds, visits, every) => {
        const { sim, said, calls, look } = await mixer();
        const history = recordHistory(sim, { checkpointEvery: every });
        const seen = deeds.map((act) => (act(sim), sim.step(), look()));
        const before = [said.output, calls.draws, calls.plain];
        for (const cycle of visits) {
          history.goTo(cycle);
          expect(look()).toEqual(seen[cycle - 1]);
        }
        sim.step(25 - sim.cycle);
        expect([look(), said.output, calls.draws, calls.plain]).toEqual([seen[24], ...before]);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 5 });
  });

  test('and running on follows the record in silence, and then goes on aloud', async () => {
    const { sim, said } = await open(SAMPLE);
    const history = recordHistory(sim, { checkpointEvery: 8 });
    sim.run({ time: 303 });
    history.goTo(0);
    history.goTo({ time: '98ns' });
    expect([sim.time, sim.peek('q')]).toEqual([98, 0n]);
    expect([sim.run({ until: 'q' }), sim.time]).toEqual(['until', 100]);
    sim.run();
    expect(said.output).toBe(SAMPLE_OUTPUT);
    history.goTo(3);
    expect(sim.finished).toBe(false);
    history.goTo(history.last);
    expect([sim.finished, sim.time, said.output]).toEqual([true, 416, SAMPLE_OUTPUT]);
  });

  test('and poking starts another future, in files too', async () => {
    writeFileSync('in.txt', '1 2 3 4 5 6');
    const { sim, said } = await open(designPath('copy.v'));
    const history = recordHistory(sim, { checkpointEvery: 4 });
    sim.step(5);
    history.goTo(2);
    expect([history.last, readFileSync('out.txt', 'utf8')]).toEqual([5, '2\n4\n6\n8\n10\n']);
    sim.poke('bias', 1);
    expect(() => history.goTo(3)).toThrow('the history goes from cycle 0 to 2, so it has no cycle 3');
    sim.run();
    history.goTo(5);
    expect([sim.peek('number'), readFileSync('out.txt', 'utf8')]).toEqual([5n, '2\n4\n7\n9\n11\n13\n']);
    expect(said.messages).toEqual([expect.stringContaining("gone back in time; 'waves.vcd' goes on from")]);
  });

  test("brings back the testbench's state, and the tokens that it had sent and received", async () => {
    const { sim } = await open(designPath('relay.prp'));
    const history = recordHistory(sim, { checkpointEvery: 7 });
    let sent = 0;
    sim.keep({ name: 'sent', save: () => sent, restore: (saved) => (sent = saved) });
    sim.send('raw', [0]);
    sim.step(2);
    const sums = sim.receive('sums', { ready: [0, 1] });
    const look = () => [sent, [...sums], sim.links().map((link) => link.tokens())];
    const seen = Array.from({ length: 20 }, (_, turn) => {
      if (turn === 10) sim.receive('sums', { ready: true });
      if (turn < 12) sim.send('raw', ++sent);
      sim.step();
      return look();
    });
    for (const turn of [19, 0, 11, 4, 15, 8]) {
      history.goTo(turn + 3);
      expect(look()).toEqual(seen[turn]);
    }
    sim.send('raw', 99);
    sim.run();
    expect(sums.slice(-2)).toEqual([55n, 155n]);
  });

  test('gets a simulation out of a fault', async () => {
    const { sim } = await openText(
      'module m (input clk); int n; int q[$]; import "DPI-C" function void f(); always @(posedge clk) begin n++; if (n == 5) f(); end endmodule',
    );
    const history = recordHistory(sim);
    expect(() => sim.step(9)).toThrow('is not bound');
    history.goTo(3);
    expect(sim.peek('n')).toBe(3n);
  });
});

describe('the budget', () => {
  const FILLER =
    'module m (input clk, input [31:0] in); reg [31:0] ram[0:2**18-1], n = 0; always @(posedge clk) begin n <= n + 1; ram[n] <= ~n + in; end endmodule';

  test('is kept by sharing pages, and by thinning the older checkpoints more', async () => {
    const { sim } = await openText(FILLER, { backend: 'wasm' });
    const history = new Travel(sim, { checkpointEvery: 1000, budget: 1.5e6 });
    sim.step(250_000);
    const cycles = history.checkpoints.map(({ snapshot }) => snapshot.cycle);
    // A whole copy of the state has 1 MB.
    expect(cycles.length).toBeGreaterThan(20);
    expect(history.bytes).toBeLessThanOrEqual(1.5e6);
    expect(cycles[1] - cycles[0]).toBeGreaterThan(8 * (cycles.at(-1)! - cycles.at(-2)!));
    history.goTo(1234);
    expect([history.first, sim.peek('ram[1233]'), sim.peek('ram[1234]')]).toEqual([
      0,
      BigInt(~1233 >>> 0),
      0n,
    ]);
  });

  test('does not cost the past when the state alone is larger', async () => {
    const { sim } = await openText(FILLER);
    const history = recordHistory(sim, { checkpointEvery: 1000, budget: 10_000 });
    sim.step(5000);
    history.goTo(7);
    expect([history.first, sim.peek('n')]).toEqual([0, 7n]);
  });

  test('drops the oldest past when the log outgrows it', async () => {
    const { sim } = await openText(FILLER);
    const history = recordHistory(sim, { checkpointEvery: 500, budget: 300_000 });
    sim.attach({ onCycle: () => sim.poke('in', sim.cycle + 1) });
    sim.step(40_000);
    expect(history.bytes).toBeLessThanOrEqual(300_000);
    expect(() => history.goTo(100)).toThrow(/goes from cycle 3\d{4} to 40000/);
    history.goTo(history.first + 5);
    expect(sim.peek(`ram[${sim.cycle - 1}]`)).toBe(0n);
    expect(sim.peek('in')).toBe(BigInt(sim.cycle + 1));
  });
});

describe('a trace of the past', () => {
  test('is the one that tracing at the time gives', async () => {
    const { sim, calls } = await mixer();
    const history = recordHistory(sim, { checkpointEvery: 4 });
    sim.trace('live.vcd', { from: 6, to: 17 });
    for (let cycle = 0; cycle < 30; cycle++) {
      sim.poke('a', cycle);
      sim.step();
    }
    history.trace('past.vcd', { from: 6, to: 17 });
    expect([sim.cycle, calls.draws]).toEqual([30, 30]);
    const changes = (path: string) =>
      readFileSync(path, 'utf8')
        .replace(/\$date.*?\$end/s, '')
        .replace(/#175\n\$dumpoff[^]*/, '');
    expect(changes('past.vcd')).toContain('#170\n');
    expect(changes('past.vcd')).toBe(changes('live.vcd'));
  });

  test('of a design without a clock goes by time', async () => {
    const { sim } = await openText('module m; reg [3:0] n = 0; initial repeat (9) #(n + 1) n++; endmodule');
    const history = recordHistory(sim);
    sim.run();
    history.trace('past.vcd', { from: { time: 4 }, to: { time: 12 } });
    expect(readFileSync('past.vcd', 'utf8')).toMatch(
      /#4\n\$dumpvars\nb10 !\n\$end\n#6\nb11 !\n#10\nb100 !\n#12\n$/,
    );
  });
});

test("a rewind into an edited design applies the testbench's pokes again, and asks the devices anew", async () => {
  const edited = MIXER.replace('mix * 33', 'mix * 31').replace('+ drawn + more', '');
  const drive = (sim: Simulation) => [1, 2, 3].forEach((value) => (sim.poke('a', value), sim.step(4)));
  const old = await mixer();
  const history = new Travel(old.sim, { checkpointEvery: 5 });
  drive(old.sim);
  const fresh = await mixer(edited);
  drive(fresh.sim);
  const next = await mixer(edited);
  const carried = new Travel(next.sim, { record: structuredClone(history.record()) });
  carried.rewind(carried.checkpoints[0]);
  next.sim.step(12);
  expect([next.look(), next.said.output]).toEqual([fresh.look(), fresh.said.output]);
});

test('a program that runs on a core is replayed, and forked with its console', async () => {
  const folder = join(ROOT, 'testbenches/rv32');
  const rtl = join(folder, 'rtl');
  const { sim, said } = await open(join(rtl, 'soc.v'), {
    backend: 'wasm',
    libraryDirs: [rtl],
    includeDirs: [rtl],
  });
  const history = recordHistory(sim);
  loadElf(sim, join(folder, 'images/hello.elf'));
  sim.run();
  const { output } = said;
  history.goTo(history.last >> 1);
  let rest = '';
  const copy = fork(sim, { onOutput: (bytes) => (rest += bytes.toString()) });
  expect([copy.run(), copy.cycle, copy.failures]).toEqual(['finish', history.last, []]);
  expect([rest.length > 0, rest.length < output.length, output.endsWith(rest)]).toEqual([true, true, true]);
  expect([sim.run(), said.output, said.messages]).toEqual(['finish', output, []]);
});
