import { describe, expect, test } from 'vitest';
import { GraphBuilder, PipeBuilder, StageBuilder, type Readiness } from '../../src/index.js';
import { adder, bigs, chain, counter, join, start, tally, upTo } from './parts.js';

/** The cycles in which tokens arrive, in a run that is cut into pieces of this length. */
async function arrivals(ready: Readiness, piece = 100) {
  const sim = await start(counter(200));
  const cycles: number[] = [];
  sim.receive('y', { ready, onToken: () => cycles.push(sim.cycle) });
  while (sim.cycle < 100) sim.step(piece);
  return cycles;
}

describe('a receiver', () => {
  test('follows a pattern from the first cycle', async () => {
    expect((await arrivals([1, 0, 0, true])).slice(0, 5)).toEqual([4, 5, 8, 9, 12]);
  });

  test('is ready in random cycles that depend on the seed alone', async () => {
    const cycles = await arrivals({ probability: 0.3, seed: 1 });
    expect(Math.abs(cycles.length - 30)).toBeLessThan(12);
    expect(await arrivals({ probability: 0.3, seed: 1 }, 1)).toEqual(cycles);
    expect(await arrivals({ probability: 0.3, seed: 2 })).not.toEqual(cycles);
  });

  test.each<Readiness>([false, [0, 0], { probability: 0 }])(
    'that is ready %j takes nothing, and lets a run end',
    async (ready) => {
      const sim = await start(counter(9));
      const received = sim.receive('y', { ready });
      expect([sim.run(), received]).toEqual(['idle', []]);
    },
  );

  test.each([[[]], [[2]], [{}], [{ probability: 2 }], ['always'], [null]])(
    'refuses to be ready %j',
    async (ready) => {
      const sim = await start(counter(9));
      expect(() => sim.receive('y', { ready: ready as Readiness })).toThrow(/ready.* a boolean/);
    },
  );

  test('may send from its callback', async () => {
    const sim = await start(adder(1));
    const seen: bigint[] = [];
    sim.receive('y', { onToken: (token) => seen.push(token) < 5 && sim.send('a', token) });
    sim.send('a', 0);
    expect([sim.run(), seen]).toEqual(['idle', bigs([1, 2, 3, 4, 5])]);
  });

  test('gets the token of the cycle in which the design finishes', async () => {
    const stage = new StageBuilder('last');
    const count = stage.flop('count', 8, { clock: stage.clock, init: 0 });
    stage.rule({ give: [[stage.fluidOutput('y', 8), count.drive(count.add(1))]] });
    stage.finish({ clock: stage.clock, enable: count.eq(3) });
    const sim = await start(stage.graph());
    const received = sim.receive('y');
    expect([sim.run(), received]).toEqual(['finish', bigs([0, 1, 2])]);
  });

  test('loses nothing when runs end in the middle of cycles', async () => {
    const sim = await start(adder(0));
    const received = sim.receive('y', { ready: [1, 1, 0] });
    sim.send('a', upTo(20));
    for (let time = 0; time < 400; time += 3) sim.run({ time });
    expect(received).toEqual(bigs(upTo(20)));
  });
});

test('a bad token is refused with those beside it', async () => {
  const sim = await start(adder(0));
  const received = sim.receive('y');
  expect(() => sim.send('a', [1, 256])).toThrow("256 does not fit in 'a'");
  expect([sim.run(), received]).toEqual(['idle', []]);
});

test('state keeps its hierarchical name, and starts empty when unknown state is random', async () => {
  const sim = await start(chain([chain([tally])]), { xInit: 'random', seed: 3 });
  sim.send('a', [5, 9]);
  sim.run();
  expect([sim.peek('s0.s0.sums[1]'), sim.printed()]).toEqual([14n, 'top.s0.s0 5\ntop.s0.s0 9\n']);
  expect(sim.fluidInputs).toEqual([{ name: 'a', width: 8, data: 'a', valid: 'a_valid', stop: 'a_stop' }]);
});

test('a plain module sees a pipe through fluid registers, and a stage as bare logic', async () => {
  const top = new GraphBuilder('top');
  const inputs = { clk: top.input('clk', 1), a: 5, a_valid: 1, y_stop: 0 };
  top.output('bare', top.instance('stage', adder(1), inputs).output('y'));
  top.output('piped', top.instance('pipe', chain([adder(2)]), inputs).output('y'));
  const sim = await start(top.graph());
  const seen = upTo(3).map(() => [sim.peek('bare'), sim.peek('piped'), sim.step()].slice(0, 2));
  expect(seen).toEqual([bigs([6, 0]), bigs([6, 0]), bigs([6, 7])]);
});

test.each<[string, (pipe: PipeBuilder, stage: StageBuilder) => unknown]>([
  ["no link can go from 'j.x'; did you mean 'j.y'?", (pipe) => pipe.link('j.x', 'j.a')],
  ["no link can go to 'j.y'", (pipe) => pipe.link('j.y', 'j.y')],
  ["'k.a' is part of a fluid port", (pipe) => pipe.instance('k', join, { a: 1 })],
  [
    'a rule names something that is not a fluid input',
    (_, stage) => stage.rule({ take: [new StageBuilder('other').fluidInput('a', 1)] }),
  ],
  [
    "a token for 'y' has width 1, not 8",
    (_, stage) => stage.rule({ give: [[stage.fluidOutput('y', 8), stage.clock]] }),
  ],
  ['no more fluid ports or rules', (_, stage) => [stage.graph(), stage.rule({})]],
])('a builder says: %s', (message, misuse) => {
  const pipe = new PipeBuilder('p');
  pipe.instance('j', join);
  expect(() => misuse(pipe, new StageBuilder('s'))).toThrow(message);
});
