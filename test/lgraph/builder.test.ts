import { describe, expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { GraphBuilder, type Bits } from '../../src/lgraph/builder.js';
import { counter, pair } from './examples.js';

function start() {
  const builder = new GraphBuilder('m');
  return { builder, clock: builder.input('clk', 1), a: builder.input('a', 8), go: builder.input('go', 1) };
}

describe('a built design', () => {
  test('runs instances', async () => {
    const simulation = await load(pair().design());
    simulation.step(600);
    expect([simulation.peek('count'), simulation.peek('high.count')]).toEqual([600n, 2n]);
  });

  test.each<[string, (a: Bits, builder: GraphBuilder) => Bits, number]>([
    ['arithmetic', (a) => a.add(-1).mul(3).sub(8).udiv(2).urem(100), 27],
    ['signed arithmetic', (a) => a.sdiv(2).srem(-6).ashr(1), 0xfd],
    ['logic', (a) => a.and(0x0f).or(0x30).xor(1).not().shl(1).lshr(2), 0x20],
    ['extension', (a) => a.slice(4, 4).sext(6).zext(8), 0x3a],
    ['comparison', (a, builder) => builder.concat(a.slt(0), a.ult(1), a.eq(0xae), a.parity()), 0b1011],
    ['mux', (a, builder) => builder.mux(a.slice(0), a, 5), 5],
    [
      'select',
      (a, builder) =>
        builder.select(
          a.slice(0, 2),
          [
            [0, a],
            [[1, 2], a.pow(2)],
          ],
          9,
        ),
      0x44,
    ],
  ])('computes %s', async (_, build, expected) => {
    const { builder, a } = start();
    builder.output('y', build(a, builder));
    const simulation = await load(builder.design());
    simulation.poke('a', 0xae);
    expect(simulation.peek('y')).toBe(BigInt(expected));
  });

  test.each([
    [false, 5n],
    [true, 9n],
  ])('resets a flop (at once: %s)', async (async, beforeEdge) => {
    const { builder, clock, go } = start();
    const flop = builder.flop('q', 8, { clock, init: 3, reset: { signal: go, value: 9, async } });
    flop.drive(flop.add(1));
    const simulation = await load(builder.design());
    simulation.step(2);
    simulation.poke('go', 1);
    expect(simulation.peek('q')).toBe(beforeEdge);
    simulation.step();
    expect(simulation.peek('q')).toBe(9n);
  });

  test('holds a value in a latch', async () => {
    const { builder, a, go } = start();
    builder.output('q', builder.latch('q', 8, { enable: go, init: 7 }).drive(a));
    const simulation = await load(builder.design());
    const seen = [
      [0, 1],
      [1, 2],
      [0, 3],
    ].map(([enable, value]) => {
      simulation.poke('go', enable);
      simulation.poke('a', value);
      return simulation.peek('q');
    });
    expect(seen).toEqual([7n, 2n, 2n]);
  });

  test('writes a memory through a mask', async () => {
    const { builder, clock, a, go } = start();
    const memory = builder.memory('ram', 8, 4, 0x11);
    memory.write(2, a, { clock, enable: go, mask: 0xf0 });
    builder.output('y', memory.read(2));
    const simulation = await load(builder.design());
    simulation.poke('a', 0xab);
    simulation.step();
    expect(simulation.peek('y')).toBe(0x11n);
    simulation.poke('go', 1);
    simulation.step();
    expect([simulation.peek('y'), simulation.peek('ram[3]')]).toEqual([0xa1n, 0x11n]);
  });

  test('prints and finishes', async () => {
    const { builder, clock } = start();
    const count = builder.instance('u', counter().graph(), { clk: clock, enable: 1 }).output('count');
    builder.print({ clock, enable: count.slice(0) }, 'µ %0d', count);
    builder.finish({ clock, enable: count.eq(4) });
    const chunks: Buffer[] = [];
    const simulation = await load(builder.design(), { onOutput: (bytes) => chunks.push(Buffer.from(bytes)) });
    expect(simulation.run({ cycles: 100 })).toBe('finish');
    expect(Buffer.concat(chunks).toString()).toBe('µ 1\nµ 3\n');
  });
});

test.each<[string, (parts: ReturnType<typeof start>) => unknown]>([
  ["in graph 'm': the operand of 'add' has width 1, not 8", ({ a, go }) => a.add(go)],
  ['256 does not fit a width of 8', ({ a }) => a.add(256)],
  ['-129 does not fit a width of 8', ({ a }) => a.add(-129)],
  ['1.5 is not a safe integer', ({ a }) => a.add(1.5)],
  ['cannot be negative', ({ a }) => a.shl(-1)],
  ['bits 6 to 9 are not all in', ({ a }) => a.slice(6, 4)],
  ["'zext' cannot narrow", ({ a }) => a.zext(4)],
  ['a width must be from 1', ({ builder }) => builder.input('b', 0)],
  ["the name 'a' is taken", ({ builder }) => builder.wire('a', 1)],
  ['needs a value with a width', ({ builder, go }) => builder.mux(go, 1, 2)],
  [
    'label 1 is given twice',
    ({ builder, a }) =>
      builder.select(
        a,
        [
          [1, a],
          [1, 0],
        ],
        0,
      ),
  ],
  ['the clock has width 8, not 1', ({ builder, a }) => builder.flop('q', 1, { clock: a })],
  [
    "flop has no option 'enabel'",
    ({ builder, clock }) => builder.flop('q', 1, { clock, enabel: 1 } as never),
  ],
  ["the reset of 'q'", ({ builder, clock }) => builder.flop('q', 1, { clock, reset: { value: 1 } as never })],
  ["an edge is 'rise' or 'fall'", ({ builder, clock }) => builder.finish({ clock, edge: 'neg' as never })],
  ['a number or a bigint, not undefined', ({ a }) => a.shl(undefined as never)],
  ["'y' needs a value with a width", ({ builder }) => builder.output('y', 5 as never)],
  ["needs what a builder's graph() gives", ({ builder }) => builder.instance('u', counter() as never, {})],
  [
    'instances are nested more than 200 deep',
    () => {
      for (let inner = new GraphBuilder('leaf').graph(); ;) {
        const outer = new GraphBuilder('level');
        outer.instance('u', inner, {});
        inner = outer.graph();
      }
    },
  ],
  ["'w' is driven twice", ({ builder }) => builder.wire('w', 1).drive(0).drive(1)],
  ["nothing drives 'w'", ({ builder }) => builder.wire('w', 1) && builder.graph()],
  ["belongs to graph 'other'", ({ a }) => a.add(new GraphBuilder('other').input('b', 8))],
  [
    "input 'enable' of 'u' is not connected",
    ({ builder }) => builder.instance('u', counter().graph(), { clk: 0 }),
  ],
  [
    "no input 'clck'; did you mean 'clk'?",
    ({ builder }) => builder.instance('u', counter().graph(), { clck: 0 }),
  ],
])('the builder refuses: %s', (message, mistake) => {
  expect(() => mistake(start())).toThrow(message);
});
