import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import { StageBuilder } from '../../src/index.js';
import type { Graph } from '../../src/lgraph/graph.js';
import { verify } from '../../src/lgraph/verify.js';
import { expandFluid } from '../../src/passes/fluid/index.js';
import * as parts from './parts.js';
import { BACKENDS, chain, designOf, pipe, start } from './parts.js';

async function wrapped(top: string): Promise<Graph> {
  const module = await readDesign(fileURLToPath(new URL('designs/wrapped.v', import.meta.url)), { top });
  const stage = new StageBuilder(top);
  const [a, y] = [stage.fluidInput('a', 8), stage.fluidOutput('y', 8)];
  const inner = stage.instance('inner', module.top, {
    ...{ clk: stage.clock, rst_n: stage.input('open', 1) },
    ...{ in: a.data, in_valid: a.valid, out_ready: y.stop.not() },
  });
  stage.rule({ when: inner.output('in_ready'), take: [a] });
  stage.rule({ when: inner.output('out_valid'), give: [[y, inner.output('out')]] });
  return stage.graph();
}

const KINDS = [
  ...[parts.adder(1), parts.join, parts.merge, parts.lanes, parts.evens, parts.counter(9), parts.tally],
  ...[parts.delayer, parts.gate, await wrapped('buffer'), chain([parts.delayer, parts.tally])],
];

/** Each input is linked to an earlier output or, now and then, to any. */
function network(kinds: readonly Graph[], picks: readonly number[]): Graph {
  const members = Object.fromEntries([parts.gate, ...kinds].map((graph, index) => [`s${index}`, graph]));
  const portsOf = (side: 'inputs' | 'outputs') =>
    Object.entries(members).map(
      ([name, { fluid }]) => fluid?.[side].map((port) => `${name}.${port.name}`) ?? [],
    );
  const starts = [['a'], ...portsOf('outputs')];
  let next = 0;
  const links = portsOf('inputs').flatMap((ends, index) =>
    ends.map((end) => {
      const pick = picks[next++];
      const choices = (pick % 8 === 0 ? starts : starts.slice(Math.max(0, index - 1), index + 1)).flat();
      return `${choices[(pick >> 3) % choices.length]} > ${end}`;
    }),
  );
  return pipe({ members, links: [...links, `${starts.flat().at(-1)} > y`] });
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('sleep changes no behaviour', { timeout: 60_000 }, async () => {
    const kinds = fc.array(fc.constantFrom(...KINDS.keys()), { minLength: 2, maxLength: 6 });
    const picks = fc.array(fc.nat(), { minLength: 13, maxLength: 13 });
    const poke = fc.oneof(
      fc.tuple(fc.constantFrom('a_valid', 'y_stop', 'open'), fc.constantFrom(0, 1, 1)),
      fc.tuple(fc.constant('a'), fc.nat(255)),
      fc.tuple(fc.constant('y_stop'), fc.constant(0)),
    );
    const script = fc.array(fc.tuple(poke, fc.nat(4)), { minLength: 60, maxLength: 60 });
    const property = fc.asyncProperty(kinds, picks, script, async (chosen, wiring, steps) => {
      const top = network(
        chosen.map((kind) => KINDS[kind]),
        wiring,
      );
      const sleepless = expandFluid(designOf(top), { sleep: false }).top;
      const ports = ['a_stop', 'y_valid', 'y'];
      const [awake, sleepy] = [await start(sleepless, { backend }), await start(top, { backend })].map(
        (sim) => {
          const seen = steps.map(([[name, value], cycles]) => {
            sim.poke(name, value);
            sim.step(cycles);
            return ports.map((port) => sim.peek(port));
          });
          return [seen, sim.printed()];
        },
      );
      expect(sleepy).toEqual(awake);
    });
    await fc.assert(property, { seed: 4, numRuns: 20 });
  });

  test('a poke of a register or a memory wakes its stage', async () => {
    const stage = new StageBuilder('mailbox');
    const box = stage.memory('box', 8, 2, 0);
    const enable = stage.rule({
      when: box.read(0).eq(0).not(),
      give: [[stage.fluidOutput('y', 8), box.read(0)]],
    });
    box.write(0, 0, { clock: stage.clock, enable });
    const members = { mail: stage.graph(), source: parts.counter(1), merge: parts.merge };
    const sim = await start(
      pipe({ members, links: ['mail.y > merge.a', 'source.y > merge.b', 'merge.y > y'] }),
      { backend },
    );
    const received = sim.receive('y');
    for (const poke of [() => sim.poke('source.next', 0), () => sim.memory('mail.box').set(0, 7), () => {}]) {
      sim.run();
      poke();
    }
    expect(received).toEqual([0n, 0n, 7n]);
  });
});

test('a stage stays awake while one of its nets is overridden', async () => {
  const stage = new StageBuilder('follower');
  const [first, second] = ['first', 'second'].map((name) =>
    stage.flop(name, 8, { clock: stage.clock, init: 0 }),
  );
  first.drive(stage.signal('next', first));
  second.drive(first);
  const sim = await start(stage.graph());
  sim.run();
  sim.poke('next', 5);
  sim.step(3);
  sim.release('next');
  expect([sim.peek('second'), sim.run()]).toEqual([5n, 'idle']);
});

test('a stage sees what a combinational loop remembers of a pulse between two edges', async () => {
  const stage = new StageBuilder('catcher');
  const caught = stage.wire('caught', 1);
  caught.drive(caught.or(stage.input('pulse', 1)));
  stage.rule({ when: caught, give: [[stage.fluidOutput('y', 8), 7]] });
  const sim = await start(stage.graph());
  const received = sim.receive('y');
  sim.step(3);
  for (const level of [1, 0]) sim.poke('pulse', level);
  sim.step(2);
  expect(received).toEqual([7n]);
});

test('a Verilog module that rewrites its registers with the same values comes to rest', async () => {
  const sim = await start(await wrapped('buffer'));
  const received = sim.receive('y');
  sim.poke('open', 1);
  sim.send('a', [1, 2, 3]);
  expect([sim.run({ cycles: 100 }), received]).toEqual(['idle', [1n, 3n, 6n]]);
  sim.poke('open', 0);
  sim.poke('open', 1);
  expect([sim.run({ cycles: 100 }), received.at(-1)]).toEqual(['idle', 99n]);
});

test('a stage with a running process is never taken to be idle', async () => {
  const sim = await start(await wrapped('timed'));
  const received = sim.receive('y');
  sim.send('a', [1, 2, 3]);
  expect([sim.run({ cycles: 100 }), received]).toEqual(['cycles', [1n, 2n, 3n]]);
});

test.each([true, false])('the expansion with sleep %s is a sound graph', (sleep) => {
  for (const top of [...KINDS, network(KINDS.slice(0, 6), parts.upTo(13))])
    verify(expandFluid(designOf(top), { sleep }));
  expect(expandFluid(designOf(KINDS[0]), { sleep }).top.fluid).toBeUndefined();
});
