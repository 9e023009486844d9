// A run that is cut, saved and restored, on another back end or in another process, equals the uncut run.

import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import type { Device, Simulation } from '../../src/api/types.js';
import { fork, restoreCheckpoint, saveCheckpoint } from '../../src/state/checkpoints.js';
import { generateDesign } from '../random/design.js';
import { ROOT, sluice, spawnSluice } from '../support/command.js';
import {
  abandon,
  BACKENDS,
  designPath,
  enterFolder,
  open,
  openText,
  SAMPLE,
  SAMPLE_OUTPUT,
} from './parts.js';

beforeEach(() => enterFolder());

type Design = Awaited<ReturnType<typeof readDesign>>;
type Leg = readonly [time: number, backend: (typeof BACKENDS)[number]];

/** Each leg runs in a new simulation, from the checkpoint of the one before. The last runs to the end. */
async function relay(design: Design, legs: readonly Leg[]): Promise<string> {
  let output = '';
  const times = legs.map(([time]) => time).sort((a, b) => a - b);
  for (const [index, [, backend]] of legs.entries()) {
    const { sim, said } = await open(design, { backend });
    if (index > 0) expect(restoreCheckpoint(sim, 'cut.ckpt')).toEqual([]);
    sim.run(index < legs.length - 1 ? { time: times[index] } : {});
    saveCheckpoint(sim, 'cut.ckpt');
    abandon(sim);
    output += said.output;
  }
  return output;
}

const legsUpTo = (end: number) =>
  fc.array(fc.tuple(fc.noBias(fc.nat(end)), fc.constantFrom(...BACKENDS)), { minLength: 3, maxLength: 4 });

describe('a run that is cut at random times', () => {
  test.each([SAMPLE, designPath('threads.sv'), join(ROOT, 'test/schedule/designs/stages.v')])(
    'prints what the uncut one does: %s',
    async (path) => {
      const design = await readDesign(path, { onWarning: () => {} });
      const { sim, said } = await open(design);
      sim.run();
      const property = fc.asyncProperty(
        legsUpTo(sim.time),
        async (legs) => void expect(await relay(design, legs)).toBe(said.output),
      );
      await fc.assert(property, { seed: 6, numRuns: 3 });
    },
  );

  test('of a random design does too', async () => {
    const property = fc.asyncProperty(fc.noBias(fc.nat()), legsUpTo(100), async (seed, legs) => {
      writeFileSync('random.v', String(generateDesign(seed, false).text));
      const design = await readDesign('random.v', { top: 'bench', onWarning: () => {} });
      const lines = (output: string) => output.split('\n').sort();
      expect(lines(await relay(design, legs))).toEqual(lines(await relay(design, [[0, 'interp']])));
    });
    await fc.assert(property, { seed: 6, numRuns: Number(process.env.SLUICE_CUTS ?? 4), endOnFailure: true });
  }, 600_000);

  test('goes on in another process, on another back end', async () => {
    const [time] = fc.sample(fc.noBias(fc.integer({ min: 70, max: 400 })), { seed: 6, numRuns: 1 });
    const cwd = process.cwd();
    const first = await sluice(
      ['run', SAMPLE, '--backend', 'interp', '--until', `${time}`, '--save', 'cut.ckpt'],
      { cwd },
    );
    const second = await spawnSluice(['run', SAMPLE, '--backend', 'wasm', '--restore', 'cut.ckpt'], { cwd });
    expect([first.stdout, second.stdout]).not.toContain('');
    expect(first.stdout + second.stdout).toBe(SAMPLE_OUTPUT);
  }, 60_000);
});

test.each([
  [undefined, [5, 1]],
  [5, [5, 1]],
  [6, [6, 0]],
])('restored with the seed %s, $urandom gives [that of seed, its number] %j', async (seed, [from, at]) => {
  const text = 'module m (input clk); int n; always @(posedge clk) n <= $urandom; endmodule';
  const { sim } = await openText(text, { seed: 5 });
  sim.step();
  saveCheckpoint(sim, 'cut.ckpt');
  const [next, fresh] = [(await openText(text, { seed })).sim, (await openText(text, { seed: from })).sim];
  expect(restoreCheckpoint(next, 'cut.ckpt')).toHaveLength(1 - at);
  next.step();
  fresh.step(at + 1);
  expect(next.peek('n')).toBe(fresh.peek('n'));
});

describe('files', () => {
  async function saveHalfWay() {
    writeFileSync('in.txt', '1 2 3 4 5 6');
    const { sim } = await open(designPath('copy.v'));
    sim.step(3);
    saveCheckpoint(sim, 'half.ckpt');
    sim.run();
    sim.close();
    return open(designPath('copy.v'), { backend: 'wasm' });
  }

  test('are read and written from where they were, and a dump begins anew', async () => {
    const { sim } = await saveHalfWay();
    expect(restoreCheckpoint(sim, 'half.ckpt')).toEqual([]);
    sim.poke('bias', 1);
    sim.step(2);
    sim.close();
    expect(readFileSync('out.txt', 'utf8')).toBe('2\n4\n6\n9\n11\n');
    expect(readFileSync('waves.vcd', 'utf8')).toMatch(
      /\$enddefinitions \$end\n#30\n\$dumpvars\nb11 !\n\$end\n#35\nb100 !/,
    );
  });

  test('that have changed get a word, and one that is gone stops the restore', async () => {
    const { sim } = await saveHalfWay();
    rmSync('out.txt');
    copyFileSync('in.txt', 'kept.txt');
    rmSync('in.txt');
    expect(() => restoreCheckpoint(sim, 'half.ckpt')).toThrow(
      "cannot open 'in.txt', which the design had open",
    );
    expect(sim.cycle).toBe(0);
    writeFileSync('in.txt', '1 2 3 7');
    expect(restoreCheckpoint(sim, 'half.ckpt')).toEqual([
      "'in.txt' had 11 bytes and now has 7; reading goes on from byte 5",
      "'out.txt' had 6 bytes and now has 0; writing goes on at its end",
    ]);
    sim.run();
    expect(readFileSync('out.txt', 'utf8')).toBe('14\n');
  });

  test('are read by a fork, but not written', async () => {
    writeFileSync('in.txt', '1 2 3');
    const { sim, said } = await open(designPath('copy.v'));
    sim.step();
    const copy = fork(sim);
    copy.poke('bias', 100);
    copy.run();
    expect([copy.peek('number'), sim.peek('number'), said.messages]).toEqual([
      3n,
      1n,
      ["warning: a fork does not write to 'out.txt'"],
    ]);
    copy.close();
    sim.run();
    expect(readFileSync('out.txt', 'utf8')).toBe('2\n4\n6\n');
  });
});

describe('the testbench', () => {
  const REQUESTER = join(ROOT, 'test/api/designs/requester.v');

  /** Answers with the next of the squares, and lowers `ready` when the request is over. */
  function squares(sim: Simulation): Device {
    let state = { served: 0n, seen: new Map<number, Uint8Array>() };
    return {
      name: 'squares',
      when: 'valid',
      save: () => state,
      restore: (saved) => (state = saved as typeof state),
      onCycle() {
        state.seen.set(sim.cycle, Uint8Array.of(1));
        sim.poke('data', (++state.served) ** 2n + BigInt(state.seen.size));
        sim.poke('ready', 1);
      },
      onIdle: () => sim.poke('ready', 0),
    };
  }

  test.each(['before', 'after'])(
    'gets its declared state back, when it is attached %s the restore',
    async (when) => {
      const { sim } = await open(REQUESTER);
      sim.attach(squares(sim));
      sim.step(17);
      expect(sim.peek('ready')).toBe(1n);
      saveCheckpoint(sim, 'cut.ckpt');
      const { sim: next, said } = await open(REQUESTER);
      if (when === 'before') next.attach(squares(next));
      restoreCheckpoint(next, 'cut.ckpt');
      if (when === 'after') next.attach(squares(next));
      next.step();
      expect(next.peek('ready')).toBe(0n);
      next.run();
      expect([next.peek('total'), said.messages]).toEqual([BigInt(2 + 6 + 12 + 20), []]);
    },
  );

  test('hears of state that has no owner, and of an owner that has no state', async () => {
    const { sim } = await open(REQUESTER);
    sim.keep({ name: 'old', save: () => 1, restore: () => {} });
    saveCheckpoint(sim, 'cut.ckpt');
    const { sim: next, said } = await open(REQUESTER);
    next.keep({ name: 'new', save: () => 1, restore: () => {} });
    restoreCheckpoint(next, 'cut.ckpt');
    next.step();
    expect(said.messages).toEqual([
      expect.stringContaining("no state for 'new'"),
      expect.stringContaining("has state for 'old'"),
    ]);
  });

  test('keeps any plain data, and nothing else', async () => {
    const { sim } = await open(REQUESTER);
    const data = [
      -(2n ** 70n),
      3n,
      2 ** 40,
      -0,
      NaN,
      undefined,
      null,
      '\ud800é',
      Buffer.of(1),
      new Set([new Float64Array([0.5])]),
      JSON.parse('{"__proto__": 1}'),
    ];
    let state: unknown = data;
    sim.keep({ name: 'data', save: () => state, restore: (saved) => (state = saved) });
    saveCheckpoint(sim, 'cut.ckpt');
    state = { callback: () => 1 };
    expect(() => saveCheckpoint(sim, 'cut.ckpt')).toThrow(
      "the state of 'data' must be plain data, but has a function",
    );
    state = 0;
    restoreCheckpoint(sim, 'cut.ckpt');
    expect(state).toStrictEqual(data);
  });

  test('has its poked nets held again', async () => {
    const text =
      'module m (input clk, output reg [7:0] n); wire [7:0] step = 1; always @(posedge clk) n <= #12 n + step; endmodule';
    const { sim } = await openText(text);
    sim.step(2);
    sim.poke('step', 10);
    sim.step(2);
    saveCheckpoint(sim, 'cut.ckpt');
    const { sim: next } = await openText(text, { backend: 'wasm' });
    restoreCheckpoint(next, 'cut.ckpt');
    next.step(2);
    next.release('step');
    // Each value comes two edges after the one that it was computed from.
    expect([next.peek('n'), next.peek('step')]).toEqual([21n, 1n]);
  });

  test('has its tokens, sent or not, at every cycle', async () => {
    const design = await readDesign(designPath('relay.prp'), {});
    const { sim } = await open(design);
    const { sim: next } = await open(design, { backend: 'wasm' });
    const received = [sim, next].map((each) => each.receive('sums', { ready: [0, 0, 1] }));
    sim.send('raw', [0, 1, 2, 3, 4, 5, 6, 7]);
    while (received[0].length < 8) {
      saveCheckpoint(sim, 'cut.ckpt');
      restoreCheckpoint(next, 'cut.ckpt');
      expect([next.run(), received[1]]).toEqual(['idle', [1n, 3n, 6n, 10n, 15n, 21n, 28n, 36n]]);
      sim.step();
    }
  });

  test('cannot save from inside a device', async () => {
    const { sim } = await open(REQUESTER);
    sim.attach({ onCycle: () => saveCheckpoint(sim, 'cut.ckpt') });
    expect(() => sim.step()).toThrow('a device or an imported function cannot save a checkpoint');
  });
});
