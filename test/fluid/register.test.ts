import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { adder, BACKENDS, bigs, chain, pipe, staller, start, upTo } from './parts.js';

const RUNS = { seed: 20_26, numRuns: 15 };

describe.each(BACKENDS)('a fluid register on %s', (backend) => {
  test('behaves cycle for cycle as a queue of two for each reader', async () => {
    const outputs = ['y', 'z'];
    const sim = await start(pipe({ outputs, width: 70, members: {}, links: ['a > y', 'a > z'] }), {
      backend,
    });
    const queues: bigint[][] = [[], []];
    const cycle = fc.tuple(fc.option(fc.bigInt(0n, 2n ** 70n - 1n), { freq: 3 }), fc.boolean(), fc.boolean());
    const follow = (cycles: [bigint | null, ...boolean[]][]) => {
      for (const [token, ...stops] of cycles) {
        const isFull = queues.some((queue) => queue.length === 2);
        sim.poke('a_valid', token !== null);
        sim.poke('a', token ?? 0n);
        outputs.forEach((port, index) => sim.poke(`${port}_stop`, stops[index]));
        expect(sim.peek('a_stop')).toBe(BigInt(isFull));
        expect(outputs.map((port) => (sim.peek(`${port}_valid`) ? sim.peek(port) : undefined))).toEqual(
          queues.map((queue) => queue[0]),
        );
        expect(sim.links().map((link) => link.tokens())).toEqual(queues);
        sim.step();
        queues.forEach((queue, index) => {
          if (!stops[index]) queue.shift();
          if (token !== null && !isFull) queue.push(token);
        });
      }
    };
    fc.assert(fc.property(fc.array(cycle, { minLength: 20 }), follow), { ...RUNS, endOnFailure: true });
  });

  test('never loses, repeats or reorders a token under random stalls', async () => {
    const stalls = fc.array(fc.option(fc.integer({ min: 1, max: 0xffff })), { maxLength: 4 });
    const tokens = fc.array(fc.bigInt(0n, 2n ** 40n - 1n), { minLength: 10, maxLength: 40 });
    const ready = fc.record({ probability: fc.constantFrom(0.2, 0.5, 0.9), seed: fc.nat() });
    const property = fc.asyncProperty(stalls, tokens, ready, async (patterns, sent, pressure) => {
      const stages = patterns.map((pattern) => (pattern === null ? adder(0, 40) : staller(pattern, 40)));
      const sim = await start(chain(stages, 40), { backend });
      const received = sim.receive('y', { ready: pressure });
      sim.send('a', sent);
      sim.step(60 * sent.length);
      expect(received).toEqual(sent);
    });
    await fc.assert(property, RUNS);
  });

  test('delays by one cycle and sustains a token a cycle', async () => {
    const property = fc.asyncProperty(fc.nat(5), fc.integer({ min: 1, max: 60 }), async (stages, count) => {
      const sim = await start(chain(upTo(stages).map(() => adder(1))), { backend });
      const arrivals: number[][] = [];
      sim.receive('y', { onToken: (token) => arrivals.push([sim.cycle, Number(token)]) });
      sim.send('a', upTo(count));
      expect(sim.run()).toBe('idle');
      expect(arrivals).toEqual(upTo(count).map((token) => [token + stages + 2, token + stages]));
    });
    await fc.assert(property, { ...RUNS, numRuns: 8 });
  });

  test('is one, however many pipes a path passes', async () => {
    const nested = chain([chain([chain([adder(1)]), chain([])]), chain([chain([adder(2)])])]);
    const sim = await start(nested, { backend });
    sim.receive('y', { ready: false });
    sim.send('a', upTo(10));
    sim.run();
    expect(sim.links().map((link) => [link.from, link.to, link.tokens()])).toEqual([
      ['a', 's0.s0.s0.a', [4n, 5n]],
      ['s0.s0.s0.y', 's1.s0.s0.a', [3n, 4n]],
      ['s1.s0.s0.y', 'y', [3n, 4n]],
    ]);
  });

  test('feeds readers in several pipes, and stops when any is full', async () => {
    const inner = pipe({
      outputs: ['y', 'z'],
      members: { one: adder(1), two: adder(2) },
      links: ['a > one.a', 'a > two.a', 'one.y > y', 'two.y > z'],
    });
    const sim = await start(
      pipe({
        outputs: ['x', 'y', 'z'],
        members: { source: adder(0), inner },
        links: ['a > source.a', 'source.y > x', 'source.y > inner.a', 'inner.y > y', 'inner.z > z'],
      }),
      { backend },
    );
    const [x, y, z] = [sim.receive('x'), sim.receive('y'), sim.receive('z', { ready: false })];
    sim.send('a', upTo(9));
    expect(sim.run()).toBe('idle');
    expect([x, y, z]).toEqual([bigs([0, 1, 2, 3]), bigs([1, 2, 3, 4]), []]);
    sim.receive('z', { ready: [0, 0, 1] });
    sim.run();
    expect([x, y, z]).toEqual([0, 1, 2].map((amount) => bigs(upTo(9).map((token) => token + amount))));
  });

  test('is in each copy of a pipe that is compiled once', async () => {
    const node = chain([adder(1), adder(2), adder(3)]);
    const sim = await start(chain(upTo(20).map(() => node)), { backend });
    const received = sim.receive('y', { ready: { probability: 0.5 } });
    sim.send('a', upTo(130));
    expect(sim.run()).toBe('idle');
    expect(received).toEqual(bigs(upTo(130).map((token) => token + 120)));
  });
});

test('an output with no link drops its tokens, and an input with none stays empty', async () => {
  const sim = await start(
    pipe({ members: { sink: adder(0), dry: adder(0) }, links: ['a > sink.a', 'dry.y > y'] }),
  );
  const received = sim.receive('y');
  sim.send('a', upTo(10));
  expect([sim.run(), sim.cycle, received]).toEqual(['idle', 12, []]);
});
