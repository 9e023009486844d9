import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PipeBuilder, StageBuilder, type LoadOptions } from '../../src/index.js';
import type { Graph } from '../../src/lgraph/graph.js';
import { adder, bigs, chain, evens, join as joiner, pipe, start, upTo } from '../fluid/parts.js';
import { ROOT, sluice } from '../support/command.js';
import { lacks, runIcarus } from '../support/oracles.js';
import { tempFolder } from '../support/temp-folder.js';
import { DEPTHS, FLUID, image } from './cores.js';

const recipe = (text: string | Buffer) => join(tempFolder({ 'my recipes': text }), 'my recipes');
const three = chain([adder(1), adder(2), adder(3)]);

/** The cycle in which the first token comes out, and how many go in when none can come out. */
async function timingOf(top: Graph, options: LoadOptions) {
  const sim = await start(top, options);
  const received = sim.receive('y');
  sim.send('a', 10);
  while (received.length === 0 && sim.cycle < 100) sim.step();
  const latency = sim.cycle;
  sim.receive('y', { ready: false });
  sim.send('a', upTo(50));
  expect(sim.run()).toBe('idle');
  const room = sim.links().flatMap((link) => link.tokens()).length;
  sim.receive('y');
  sim.run();
  expect(received).toEqual(bigs([10, ...upTo(50)].map((token) => token + 6)));
  return { latency, room };
}

describe('a recipe', () => {
  test.each([
    ['merge(s0, s1)', 4, 8],
    ['x = merge(s1, s2)\nx = merge(s0, x)', 3, 8],
    ['merge(s0, s1, s2)', 3, 8],
    ['in top\ncollapse() # all', 3, 8],
    ['remove(s1.a)', 4, 8],
    ['insert(s1.y, 3)', 8, 14],
    ['insert(y)', 6, 10],
    ['insert(s1.a, 2)\nremove(s0.y, 3)', 4, 8],
    ['merge(s0, s1)\ninsert(s1.a)', 5, 8],
  ])('%j gives a latency of %i and room for %i', async (text, latency, room) => {
    expect(await timingOf(three, { repipe: recipe(text) })).toEqual({ latency, room });
  });

  test('is chosen by name, from a file in UTF-16 with CRLF', async () => {
    const path = recipe(
      Buffer.from('\ufeffrecipe one\r\nmerge(s0, s1)\r\nrecipe two\r\ninsert(s1.a)\r\n', 'utf16le'),
    );
    expect(await timingOf(three, { repipe: `${path}:two` })).toMatchObject({ latency: 6 });
    await expect(start(three, { repipe: path })).rejects.toThrow('has the recipes one, two; choose one');
    await expect(start(three, { repipe: `${path}:tow` })).rejects.toThrow("has no recipe 'tow'");
  });

  const ring = pipe({
    members: { p: joiner, q: adder(0), both: chain([adder(0), adder(0)]), more: chain([adder(0)]) },
    links: ['a > p.a', 'p.y > q.a', 'q.y > p.b', 'q.y > both.a', 'both.y > more.a', 'more.y > y'],
  });
  test.each([
    ['merge(p, qq)', ":1:10: error: 'top' has no stage 'qq'; did you mean 'q'?"],
    ['merge(p, p)', "'p' cannot be merged with itself"],
    ['merge(p, q)\nmerge(q, p)', ":2:1: error: 'q' and 'p' are one stage already"],
    ['merge(s1, q)', "no link goes straight from 's1' to 'q', so there is nothing to merge"],
    ['merge(both.s0, q)', 'did you mean merge(q, both.s0)?'],
    ['merge(q, s0)', "'s0' may be 'both.s0' or 'more.s0'"],
    ['merge(q, both)', "'both' is a pipe"],
    ['remove(q.a)\nremove(p.b)', "this would leave no register in the ring 'p' -> 'q' -> 'p'"],
    ['remove(q.a, 2)', 'has no register left to remove'],
    ['insert(more.s0.a)\ncollapse()\nremove(more.s0.a)', 'has no register left to remove'],
    ['remove(p.a)', "crosses a port of 'top', where it must keep a register"],
    ['insert(q.a, 1e9)', 'a count of registers is from 1 to 1000'],
    ['insert(q.b)', "has no link 'q.b'"],
    ['in q\ncollapse()', "'q' is not a pipe"],
    ['in bot\ncollapse()', "no instance or module 'bot'; did you mean 'both'?"],
    ['mrege(p, q)', "did you mean 'merge'?"],
    ['merge(p q)', 'this is written merge(A, B)'],
    ['x =', 'expected one of'],
    ['recipe a\nrecipe a', "there is already a recipe 'a'"],
    ['# nothing', 'has no recipe'],
  ])('%j is refused', async (text, message) => {
    await expect(start(ring, { repipe: recipe(text) })).rejects.toThrow(message);
  });
});

test.each([
  ['steps', 'insert(s1.a)\n'.repeat(1001), ':1001:1: error: this recipe has more than 1000 steps'],
  ['registers', 'insert(s1.a, 1000)\n'.repeat(11), ':11:1: error: this would add more than 10000 registers'],
])('a recipe with too many %s is refused', async (_, text, message) => {
  await expect(start(three, { repipe: recipe(text) })).rejects.toThrow(message);
});

test('an added register that two readers share is removed for one of them', async () => {
  const members = { inner: chain([adder(1)]), p: adder(0), q: adder(0) };
  const links = ['a > inner.a', 'inner.y > p.a', 'inner.y > q.a', 'p.y > y', 'q.y > z'];
  const repipe = recipe('in inner\ninsert(s0.y, 2)\nin top\nremove(p.a, 2)');
  const sim = await start(pipe({ outputs: ['y', 'z'], members, links }), { repipe });
  const arrivals: string[] = [];
  for (const port of 'yz')
    sim.receive(port, { onToken: (token) => arrivals.push(`${port}=${token} in ${sim.cycle}`) });
  sim.send('a', 7);
  sim.run();
  expect(arrivals).toEqual(['y=8 in 4', 'z=8 in 6']);
});

test('a link can be named behind an added register that nothing writes', async () => {
  const top = pipe({ members: { inner: chain([adder(1)]) }, links: ['inner.y > y'] });
  const sim = await start(top, { repipe: recipe('in inner\ninsert(s0.a)\nin top\ninsert(s0.a)') });
  expect(sim.run()).toBe('idle');
});

test.each([{}, { collapse: true }])('a ring of links with no stage is refused with %j', async (options) => {
  const members = { wire: pipe({ members: {}, links: ['a > y'] }), p: adder(0) };
  const top = pipe({ members, links: ['wire.y > wire.a', 'wire.y > p.a', 'p.y > y'] });
  await expect(start(top, options)).rejects.toThrow("link 'wire.y' is in a ring that has no stage");
});

test('a merge that would close a loop through plain ports is refused', async () => {
  const [first, second] = [new StageBuilder('first'), new StageBuilder('second')];
  first.rule({ when: first.input('go', 1), give: [[first.fluidOutput('y', 8), 1]] });
  second.output('hungry', second.rule({ take: [second.fluidInput('a', 8)] }).not());
  const top = new PipeBuilder('top');
  top.instance('first', first.graph(), { go: top.instance('second', second.graph()).output('hungry') });
  top.link('first.y', 'second.a');
  await expect(start(top.graph(), { collapse: true })).rejects.toThrow(
    "merging 'second' and 'first' would close a combinational loop through their plain ports",
  );
});

test('only the pipes that are named are collapsed', async () => {
  const pair = chain([adder(1), adder(1)]);
  const top = chain([pair, pair, pair]);
  const latencies = [];
  for (const collapse of [false, 's1', ['s0', 'top.s2'], 's*', true])
    latencies.push((await timingOf(top, { collapse })).latency);
  expect(latencies).toEqual([8, 7, 6, 5, 3]);
});

test.each([{ collapse: true }, { jitter: 3 }])(
  'a deadlock is reported between the stages of the source with %j',
  async (options) => {
    const members = { fork: adder(0), evens, join: joiner };
    const links = ['a > fork.a', 'fork.y > join.a', 'fork.y > evens.a', 'evens.y > join.b', 'join.y > y'];
    const sim = await start(pipe({ members, links }), options);
    sim.send('a', [1, 3, 5, 7]);
    expect(sim.run()).toBe('deadlock');
    expect(sim.failures[0]).toContain(
      "'join' waits for 'evens': link 'evens.y' (evens.y -> join.b) is empty",
    );
  },
);

test('jitter depends on its seed alone, differs between instances, and adds no room', async () => {
  const arrivals = async (jitter: number, backend: LoadOptions['backend']) => {
    const shared = adder(0);
    const links = ['a > p.a', 'a > q.a', 'p.y > y', 'q.y > z'];
    const sim = await start(pipe({ outputs: ['y', 'z'], members: { p: shared, q: shared }, links }), {
      jitter,
      backend,
    });
    const cycles: number[][] = [[], []];
    ['y', 'z'].forEach((port, at) => sim.receive(port, { onToken: () => cycles[at].push(sim.cycle) }));
    sim.send('a', upTo(40));
    sim.run();
    return cycles;
  };
  const first = await arrivals(1, 'wasm');
  expect(first[0]).not.toEqual(first[1]);
  expect(await arrivals(1, 'interp')).toEqual(first);
  expect(await arrivals(2, 'wasm')).not.toEqual(first);
  expect(await timingOf(three, { jitter: 1 })).toMatchObject({ room: 8 });
});

describe('the command', () => {
  const c4 = [join(FLUID, 'c4_fwd.prp'), '--elf', image('checks')];

  test('says that a run is not cycle-accurate, and traces the names of the source', async () => {
    const vcd = join(tempFolder(), 'run.vcd');
    const { status, stderr } = await sluice([
      'run',
      ...c4,
      '--collapse',
      '--vcd',
      vcd,
      '--vcd-scope',
      'core.fetch',
    ]);
    expect([status, stderr]).toEqual([0, expect.stringContaining('(not cycle-accurate: collapsed)')]);
    expect(readFileSync(vcd, 'utf8')).toMatch(
      /\$scope module fetch \$end[^]* pc \[31:0\][^]*b10000000000000000000000000000100 /,
    );
  });

  test('refuses a design with no links', async () => {
    const { status, stderr } = await sluice([
      'run',
      join(ROOT, 'testbenches/crc/crc_engine.v'),
      '--jitter',
      '1',
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no pipeline to transform')]);
  });

  test.skipIf(lacks('iverilog'))('emits Verilog that Icarus runs to the same state', async () => {
    const folder = tempFolder({
      'top.prp': `
        count :: {
          y as output u8
          @n as bits:8
          y = @n
          @n++
        }
        show :: {
          a as input u8
          puts "{}", a
          if a == 3 { finish }
        }
        top :: {
          first as count y:link
          second as show a:link
        }`,
      'bench.v':
        'module bench; reg clk = 0; always #1 clk = ~clk; top top(.clk(clk)); always @(negedge clk) $display("-"); endmodule',
    });
    await sluice(['emit', 'verilog', 'top.prp', '--collapse', '-o', 'top.v'], { cwd: folder });
    expect(runIcarus(['top.v', 'bench.v'], { cwd: folder })).toMatch(/^(-\n)?0\n-\n1\n-\n2\n-\n3\n/);
  });

  test('runs the recipe that deepens a core', async () => {
    const cycles = async (...more: string[]) =>
      JSON.parse((await sluice(['run', ...c4, '--json', ...more])).stdout);
    const [plain, far] = [await cycles(), await cycles('--repipe', `${DEPTHS}:far_fetch`)];
    expect(far).toMatchObject({ passed: true, cycleAccurate: false });
    expect(far.cycles).toBeGreaterThan(plain.cycles);
  });
});
