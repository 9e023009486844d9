import { describe, expect, test } from 'vitest';
import {
  adder,
  BACKENDS,
  bigs,
  chain,
  counter,
  delayer,
  evens,
  join,
  lanes,
  merge,
  pipe,
  start,
  upTo,
} from './parts.js';
import type { Shape } from './parts.js';

/** Each token waits for one that only it could cause. */
const EMPTY_RING: Shape = {
  members: { join, back: adder(0) },
  links: ['a > join.a', 'join.y > back.a', 'back.y > join.b', 'join.y > y'],
};
/** Takes new tokens before old ones, and never lets one out. */
const FULL_RING: Shape = {
  members: { merge, back: adder(0) },
  links: ['a > merge.a', 'merge.y > back.a', 'back.y > merge.b'],
};
/** One of two paths that meet again drops tokens. */
const UNEVEN: Shape = {
  members: { fork: adder(0), evens, join },
  links: ['a > fork.a', 'fork.y > join.a', 'fork.y > evens.a', 'evens.y > join.b', 'join.y > y'],
};

async function ending(shape: Shape, tokens: number[], options = {}, ready = true) {
  const sim = await start(pipe(shape), options);
  sim.receive('y', { ready });
  sim.send('a', tokens);
  return { stop: sim.run({ cycles: 1000 }), report: sim.failures.join('\n').split('\n') };
}

describe.each(BACKENDS)('a deadlock on %s', (backend) => {
  test('is a cycle of empty links that holds up a token', async () => {
    expect(await ending(EMPTY_RING, [1], { backend })).toEqual({
      stop: 'deadlock',
      report: [
        'error: deadlock: nothing can move in cycle 2, and these waits form a cycle',
        "  'join' waits for 'back': link 'back.y' (back.y -> join.b) is empty",
        "  'back' waits for 'join': link 'join.y' (join.y -> back.a) is empty",
      ],
    });
  });

  test('is a cycle of full links, even if a stage in it would take more input', async () => {
    const { stop, report } = await ending(FULL_RING, upTo(4), { backend });
    expect([stop, ...report.slice(1)]).toEqual([
      'deadlock',
      "  'merge' waits for 'back': link 'merge.y' (merge.y -> back.a) is full",
      "  'back' waits for 'merge': link 'back.y' (back.y -> merge.b) is full",
    ]);
  });

  test('is a cycle of full and empty links', async () => {
    const { stop, report } = await ending(UNEVEN, [1, 3, 5], { backend });
    expect([stop, ...report.slice(1)]).toEqual([
      'deadlock',
      "  'fork' waits for 'join': link 'fork.y' (fork.y -> join.a) is full",
      "  'join' waits for 'evens': link 'evens.y' (evens.y -> join.b) is empty",
      "  'evens' waits for 'fork': link 'fork.y' (fork.y -> evens.a) is empty",
    ]);
  });
});

test('a deadlock may pass through an input of the top that one of its readers stops', async () => {
  const links = ['a > join.a', 'a > evens.a', 'evens.y > join.b', 'join.y > y'];
  const { stop, report } = await ending({ members: { evens, join }, links }, [1, 3]);
  expect(stop).toBe('deadlock');
  expect(report).toContain("  input 'a' waits for 'join': link 'a' (a -> join.a) is full");
});

test('a deadlock in one part is found while another is starved, and is named across pipes', async () => {
  const members = { fine: adder(0), inner: pipe(EMPTY_RING) };
  const { report } = await ending(
    { inputs: ['a', 'b'], members, links: ['a > inner.a', 'b > fine.a', 'fine.y > y'] },
    [1],
  );
  expect(report[1]).toBe(
    "  'inner.join' waits for 'inner.back': link 'inner.back.y' (inner.back.y -> inner.join.b) is empty",
  );
});

test('a long cycle is cut short in the report', async () => {
  const { report } = await ending(
    { ...EMPTY_RING, members: { join, back: chain(upTo(30).map(() => adder(0))) } },
    [1],
  );
  expect(report.slice(21)).toEqual(['  and 11 more, which close the cycle']);
});

test.each<[string, Shape, number[], boolean?]>([
  ['a cycle of empty links that holds up no token', EMPTY_RING, []],
  [
    'a stage that is starved of input',
    { inputs: ['a', 'b'], members: { join }, links: ['a > join.a', 'b > join.b'] },
    upTo(9),
  ],
  ['a join that more input would release', UNEVEN, [1]],
  ['back pressure from the testbench', UNEVEN, upTo(20).map((token) => 2 * token), false],
  [
    'a token left over from a source that has ended',
    { members: { join, source: counter(2) }, links: ['a > join.a', 'source.y > join.b'] },
    upTo(9),
  ],
  [
    'a cycle of waits in which one stage has another lane that is starved',
    {
      inputs: ['a', 'b'],
      members: { lanes, join },
      links: ['a > lanes.a', 'b > lanes.b', 'lanes.y > join.a', 'lanes.z > join.b'],
    },
    upTo(9),
  ],
])('%s is idle', async (_, shape, tokens, ready = true) => {
  expect(await ending(shape, tokens, {}, ready)).toEqual({ stop: 'idle', report: [''] });
});

describe('a run', () => {
  test('goes on while a stage works with no token moving, and ends with the first cycle that does nothing', async () => {
    const sim = await start(delayer);
    const received = sim.receive('y');
    sim.send('a', 3);
    // In at 1, taken at 2, counted down at 3 to 5, given at 6, out at 7.
    expect([sim.run(), sim.cycle, received]).toEqual(['idle', 8, [3n]]);
  });

  test('goes on while only one of very many stages works', async () => {
    const stage = adder(1);
    const sim = await start(chain(upTo(200).map(() => stage)));
    const received = sim.receive('y');
    sim.send('a', 0);
    expect([sim.run(), sim.cycle, received]).toEqual(['idle', 203, [200n]]);
  });

  test('waits for a receiver that is seldom ready', async () => {
    const sim = await start(counter(3));
    const received = sim.receive('y', { ready: upTo(50).map((cycle) => cycle === 49) });
    expect([sim.run(), sim.cycle, received]).toEqual(['idle', 151, bigs([0, 1, 2])]);
  });

  test('does not end while a device is being called', async () => {
    const sim = await start(adder(1));
    const received = sim.receive('y');
    const detach = sim.attach({
      onCycle() {
        if (sim.cycle < 20) return;
        sim.send('a', 1);
        detach();
      },
    });
    expect([sim.run(), received]).toEqual(['idle', [2n]]);
  });

  test('of steps has all its cycles, and reports nothing', async () => {
    const sim = await start(pipe(EMPTY_RING));
    sim.send('a', 1);
    sim.step(50);
    expect([sim.cycle, sim.failures]).toEqual([50, []]);
  });

  test('ends the same way when only outputs are kept', async () => {
    expect((await ending(FULL_RING, upTo(4), { keep: 'outputs' })).stop).toBe('deadlock');
  });
});
