// A checkpoint loads into an edited design.

import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import { recipeFor } from '../../src/api/recipe.js';
import { sessionOf } from '../../src/api/simulation.js';
import type { LoadOptions } from '../../src/api/types.js';
import { capture } from '../../src/state/capture.js';
import { restoreCheckpoint, saveCheckpoint } from '../../src/state/checkpoints.js';
import { restore } from '../../src/state/restore.js';
import { TransformHistory } from '../../src/state/transform-history.js';
import { renamed } from '../../src/state/transform.js';
import { guessSteps } from '../../src/state/transforms/guess.js';
import { edgeText } from '../../src/state/transforms/text.js';
import { designPath, enterFolder, open, openText } from './parts.js';

beforeEach(() => enterFolder());

/** Runs the first design to a time, and restores its checkpoint into the second. */
async function edit(before: string, after: string, time = 0, options: LoadOptions = {}) {
  const { sim: old } = await openText(before, options);
  old.run({ time });
  saveCheckpoint(old, 'old.ckpt');
  const { sim, said } = await openText(after);
  return { sim, said, notes: restoreCheckpoint(sim, 'old.ckpt') };
}

/** Each `reg` with an initial value also gets a flop, without which it would be a constant. */
function top(body: string, ports = '') {
  const names = (body.match(/\breg [^;]*;/g) ?? []).flatMap((line) => line.match(/\w+(?= = )/g) ?? []);
  const flops = names
    .filter((name) => !body.includes(`${name} <=`))
    .map((name) => `always @(posedge clk) ${name} <= ${name};`);
  return `module top (input clk${ports}); ${body} ${flops.join(' ')} endmodule\n`;
}

const PART = 'module part #(V = 0) (); reg [7:0] a, b; initial begin a = V; b = V + 1; end endmodule\n';

describe('registers and memories', () => {
  test.each<[string, string, string, Record<string, number>, string[]]>([
    [
      'a created one has its initial value',
      top('reg [7:0] a = 1;'),
      top('reg [7:0] a = 9, b = 2, c, rom[0:1]; initial begin c = 3; rom[1] = 4; end'),
      { a: 1, b: 2, c: 3, 'rom[1]': 4 },
      ['b', 'c', 'rom'].map((name) => `'${name}' is new, and starts at its initial value`),
    ],
    [
      'a deleted one is reported',
      top('reg [7:0] a = 1, b = 2;'),
      top('reg [7:0] a = 0;'),
      { a: 1 },
      ["'b' is gone; its value, 2, is dropped"],
    ],
    [
      'renamed ones are told apart by name and width',
      top('reg [7:0] head = 1, tail = 2; reg [3:0] x = 3;'),
      top('reg [3:0] y = 0; reg [7:0] tail_q = 0, head_q = 0;'),
      { head_q: 1, tail_q: 2, y: 3 },
      ["'head' is now 'head_q' (a guess)", "'tail' is now 'tail_q' (a guess)", "'x' is now 'y' (a guess)"],
    ],
    [
      'neither a like name nor a like width makes no rename, and a register does not become an input',
      top('reg [7:0] count = 1; reg flag = 1;'),
      top('reg [3:0] mode = 5;', ', input go'),
      { mode: 5, go: 0 },
      [
        "'count' is gone; its value, 1, is dropped",
        "'flag' is gone; its value, 1, is dropped",
        "'mode' is new, and starts at its initial value",
        "'go' is new, and starts at its initial value",
      ],
    ],
    [
      'resized ones keep their numbers where they can',
      top('reg [7:0] u = 200, cut = 200; reg signed [7:0] s = -2;'),
      top('reg [39:0] u = 0; reg [3:0] cut = 0; reg signed [11:0] s = 0;'),
      { u: 200, cut: 8, s: 0xffe },
      [
        "'u' is resized from 8 to 40 bits",
        "'cut' is resized from 8 to 4 bits; its value, 200, is cut to fit",
        "'s' is resized from 8 to 12 bits",
      ],
    ],
    [
      'words of memories keep their indices',
      top('reg [7:0] m[1:2][0:1], n[0:3]; initial begin m[2][1] = 7; m[1][0] = 6; n[0] = 1; n[3] = 2; end'),
      top('reg [15:0] m[0:2][0:2]; reg [7:0] n[0:1];'),
      { 'm[2][1]': 7, 'm[1][0]': 6, 'm[0][0]': 0, 'n[0]': 1 },
      [
        "'m' is resized from 4x8 to 9x16 bits",
        "'n' is resized from 4x8 to 2x8 bits; 1 of its words do not fit",
      ],
    ],
    [
      'a memory that grows keeps its words, zeros too, and its new ones have their initial values',
      top('reg [15:0] m[0:2999]; initial begin m[1] = 5; m[2999] = 6; end'),
      top('reg [15:0] m[0:3000]; initial foreach (m[i]) m[i] = 9;'),
      { 'm[0]': 0, 'm[1]': 5, 'm[2999]': 6, 'm[3000]': 9 },
      ["'m' is resized from 3000x16 to 3001x16 bits"],
    ],
    [
      'state moves with renamed instances',
      PART + top('part #(10) fetch (); part #(20) store ();'),
      PART + top('part store_unit (); part fetch_unit ();'),
      { 'fetch_unit.a': 10, 'fetch_unit.b': 11, 'store_unit.b': 21 },
      [
        "the state in 'fetch' is now in 'fetch_unit' (a guess)",
        "the state in 'store' is now in 'store_unit' (a guess)",
      ],
    ],
    [
      'one guess covers every copy of a module, also while its instances move',
      PART + top('for (genvar i = 0; i < 3; i++) begin : lane part #(10 * i) u (); end'),
      PART.replaceAll(/\bb\b/g, 'b2') +
        top('for (genvar i = 0; i < 4; i++) begin : way part #(99) u (); end'),
      { 'way[0].u.a': 0, 'way[2].u.a': 20, 'way[1].u.b2': 11, 'way[3].u.b2': 100 },
      [
        "the state in 'lane[*]' is now in 'way[*]' (a guess)",
        "'lane[*].u.b' is now 'way[*].u.b2' (a guess)",
        "'way[3].u.a' is new, and starts at its initial value",
        "'way[3].u.b2' is new, and starts at its initial value",
      ],
    ],
  ])('%s', async (_, before, after, values, expected) => {
    const { sim, notes, said } = await edit(before, after);
    expect(Object.fromEntries(Object.keys(values).map((name) => [name, Number(sim.peek(name))]))).toEqual(
      values,
    );
    expect(notes.toSorted()).toEqual(expected.toSorted());
    expect(said.messages.filter((message) => message.startsWith('old.ckpt: note: '))).toHaveLength(
      expected.length,
    );
  });

  test('hidden ones that may have changed places are reported', async () => {
    const echo = (signals: string[]) =>
      top(
        `reg [7:0] a = 1, b = 2; always @(posedge clk) $display(${signals.map((name) => `$past(${name})`).join()});`,
      );
    const { notes } = await edit(echo(['b']), echo(['a', 'b']), 20);
    expect(notes).toEqual([expect.stringContaining("may hold each other's values")]);
  });

  test('one that was not simulated is reported', async () => {
    const text = top('reg [7:0] n = 5; always @(posedge clk) n <= n + 1;');
    const { notes } = await edit(text, text, 50, { keep: 'outputs' });
    expect(notes).toEqual(["'n' was not simulated (keep: 'outputs'), and starts at its initial value"]);
  });

  test('new text and an edited constant are those of the new design', async () => {
    const show = (word: string) =>
      `always @(posedge clk) begin s = {s, "a constant that is longer than its name: ${word}"}; $display(s, t); end`;
    const { sim, said } = await edit(
      top(`string s = "old ", t; ${show('1')}`),
      top(`string s = "new ", u = "!"; ${show('2').replace(', t', ', " ", u')} string t;`),
    );
    sim.step();
    expect(said.output).toBe('old a constant that is longer than its name: 2 !\n');
  });

  test('a design of the same name with none of the registers is another design', async () => {
    await expect(
      edit(top('reg a = 0, b = 0, c = 0, d = 0;'), top('reg w = 0, x = 0, y = 0, z = 0;')),
    ).rejects.toThrow('none of its 4 registers');
  });
});

describe('threads', () => {
  const bench = (body: string, more = '') => `module top; ${more} initial begin ${body} end endmodule`;
  const say = (word: string) => `$display("${word} %0d", $time);`;
  const PULSE = bench(
    '#7 a = 1; #7 a = 2;',
    'reg [1:0] a = 0; wire [1:0] y; assign #10 y = a; always @(y) $display("%0d at %0t", y, $time);',
  );

  test.each([
    [
      'go on in edited code',
      bench(`#10 ${say('a')} #10 ${say('b')}`),
      bench(`#10 ${say('a')} #10 ${say('B')} #1 ${say('c')}`),
      'B 20\nc 21\n',
    ],
    [
      'keep their place when a wait is added before it',
      bench(`#10 ${say('a')} #20 ${say('b')}`),
      bench(`#1 ${say('new')} #9 ${say('a')} #20 ${say('b')}`),
      'b 30\n',
    ],
    [
      'keep their loop counts when another process takes their names',
      bench(`repeat (3) #10 ${say('a')}`),
      bench(`repeat (3) #10 ${say('a')}`, `always begin repeat (2) #4 ${say('new')} #1000; end`),
      'new 19\na 20\nnew 23\na 30\n',
    ],
    [
      'survive a finer time precision',
      `\`timescale 1ns/1ns\n${bench(`#20 ${say('a')}`)}`,
      `\`timescale 1ns/1ps\n${bench(`#20 ${say('a')}`)}`,
      'a 20\n',
    ],
    [
      'hold back a delayed change, and print times, in a finer precision',
      `\`timescale 1ns/1ns\n${PULSE}`,
      `\`timescale 1ns/1ps\n${PULSE}`,
      '2 at 24000\n',
    ],
    [
      'stop waiting for a branch that is gone',
      bench(`fork #18 ${say('a')} #90 ${say('b')} join ${say('c')}`),
      bench(`fork #18 ${say('a')} join ${say('c')}`),
      'a 18\nc 18\n',
    ],
  ])('%s', async (_, before, after, output) => {
    const { sim, said } = await edit(before, after, 15);
    sim.run({ time: 100 });
    expect(said.output).toBe(output);
  });

  test.each([
    ['a net before it', 'a + STEP'],
    ['its only input, a constant', '3 + STEP'],
  ])('of combinational blocks follow an edit of %s', async (_, input) => {
    const text = `module top; parameter STEP = 1; reg [7:0] a, y, k; initial a = 3; wire [7:0] t = ${input};
      always_comb begin y = 0; for (k = ${input.startsWith('a') ? 't' : input}; k > 0; k--) y += 2; $write(""); end endmodule`;
    const { sim, notes } = await edit(text, text.replace('STEP = 1', 'STEP = 2'), 5);
    expect([sim.peek('y'), notes]).toEqual([10n, []]);
  });

  test('that cannot be placed stop the restore, unless they can start again', async () => {
    await expect(edit(bench('#20;', 'event e;'), bench('@e; @e;', 'event e;'), 15)).rejects.toThrow(
      /design.sv:1:22: error: this process has changed/,
    );
    const { notes } = await edit(
      'module top; event e; always #20; endmodule',
      'module top; event e; always begin @e; @e; end initial #1; endmodule',
      15,
    );
    expect(notes).toEqual([
      expect.stringContaining('starts again from its top'),
      expect.stringContaining('is new; time 0 is past'),
    ]);
  });
});

describe('tokens in flight', () => {
  const RELAY = readFileSync(designPath('relay.prp'), 'utf8');

  async function editRelay(text: string, options: LoadOptions = {}) {
    const { sim: old } = await open(designPath('relay.prp'));
    old.receive('sums', { ready: false });
    old.send('raw', [0, 1, 2, 3, 4, 5, 6]);
    old.step(20);
    saveCheckpoint(old, 'old.ckpt');
    const { sim } = await openText(text, options, 'design.prp');
    const notes = restoreCheckpoint(sim, 'old.ckpt');
    const sums = sim.receive('sums');
    sim.run({ cycles: 100 });
    return { notes, sums: sums.map(Number) };
  }

  test.each([
    ['a port', RELAY.replaceAll('term', 'addend'), "'second.term' is now 'second.addend' (a guess)"],
    ['a stage', RELAY.replace('first as', 'front as'), "the state in 'first' is now in 'front' (a guess)"],
    ['wider links', RELAY.replaceAll('bits:16', 'bits:40'), "'second.sum' is resized from 16 to 40 bits"],
  ])('move with %s', async (_, text, note) => {
    const { notes, sums } = await editRelay(text);
    expect(notes).toContain(note);
    expect(sums).toEqual([1, 3, 6, 10, 15, 21, 28]);
  });

  test('wake a stage whose edited logic now takes them, in a build that has the same state', async () => {
    const picky = (least: number) =>
      RELAY.replace('  next = word + 1', `  if word > ${least} { next = word } else { keep word }`);
    const { sim: old } = await openText(picky(5), {}, 'design.prp');
    old.send('raw', 3);
    old.step(20);
    const { sim } = await openText(picky(1), {}, 'design.prp');
    const [before, after] = [old, sim].map((each) => capture(sessionOf(each)));
    expect(after.design.arrangement).toBe(before.design.arrangement);
    restore(sessionOf(sim), before);
    const sums = sim.receive('sums');
    sim.step(9);
    expect(sums).toEqual([3n]);
  });

  test('are reported when their link is gone, and new links start empty', async () => {
    const { notes, sums } = await editRelay(
      RELAY.replace(
        '  second as accumulate term:middle',
        '  extra as increment word:middle next:later\n  second as accumulate term:later',
      ),
    );
    expect(notes).toContain("the link from 'first.next' to 'second.term' is gone, with 2 tokens in it");
    expect(sums).toEqual([1, 3, 3 + 6, 9 + 7, 16 + 8]);
  });
});

describe('a transform history', () => {
  const version = (names: string) => top(`reg [7:0] kept = 0, ${names};`);

  async function through(text: string, checkpoint: string) {
    const { sim } = await openText(text);
    return { sim, notes: restoreCheckpoint(sim, checkpoint, { transforms: 'edits.txt' }) };
  }

  beforeEach(async () => {
    const { sim } = await openText(version('a = 1, b = 2'));
    sim.step();
    saveCheckpoint(sim, 'first.ckpt');
  });

  test('takes a guess, which the user corrects, and old checkpoints load through it on any branch', async () => {
    expect((await through(version('x = 0, y = 0'), 'first.ckpt')).sim.peek('x')).toBe(1n);
    const guessed = readFileSync('edits.txt', 'utf8');
    expect(guessed).toMatch(
      /^sluice transforms 1\n[^]*\nversion \w+ from \w+\n {2}rename a x {2}# a guess\n {2}rename b y {2}# a guess\n$/,
    );
    const corrected = guessed.replace(/rename a x[^]*/, 'rename a y # mine\nrename b x\n');
    writeFileSync('edits.txt', `\ufeff${corrected.replaceAll('\n', '\r\n')}`);
    const second = await through(version('x = 0, y = 0'), 'first.ckpt');
    expect([second.sim.peek('x'), second.notes]).toEqual([2n, ["'a' is now 'y'", "'b' is now 'x'"]]);

    const third = await through(version('x = 0, y_next = 0'), 'first.ckpt');
    expect([third.sim.peek('x'), third.sim.peek('y_next')]).toEqual([2n, 1n]);
    third.sim.poke('x', 7);
    saveCheckpoint(third.sim, 'third.ckpt');
    await through(version('a = 0, b2 = 0'), 'first.ckpt');
    const branch = await through(version('a = 0, b2 = 0'), 'third.ckpt');
    expect([branch.sim.peek('a'), branch.sim.peek('b2')]).toEqual([1n, 7n]);
    expect(readFileSync('edits.txt', 'utf8').match(/^version|# mine/gm)).toEqual([
      'version',
      '# mine',
      'version',
      'version',
    ]);
  });

  test('can say that a register is new, and give it a value', async () => {
    await through(version('a = 0, c = 0'), 'first.ckpt');
    writeFileSync(
      'edits.txt',
      readFileSync('edits.txt', 'utf8').replace(/rename b c.*/, 'delete b\ncreate c 0x2a\ncreate a'),
    );
    const { sim, notes } = await through(version('a = 5, c = 0'), 'first.ckpt');
    expect([sim.peek('a'), sim.peek('c')]).toEqual([5n, 42n]);
    expect(notes).toContain("'a' is gone; its value, 1, is dropped");
  });

  test('cannot give a value that does not fit', async () => {
    await through(version('a = 0, c = 0'), 'first.ckpt');
    writeFileSync('edits.txt', readFileSync('edits.txt', 'utf8').replace(/rename b c.*/, 'create c 256'));
    await expect(through(version('a = 0, c = 0'), 'first.ckpt')).rejects.toThrow(
      "gives 'c' the value 256, but that has only 8 bits",
    );
  });

  test('reads back whatever was guessed, which leaves namesakes alone', () => {
    const scope = fc.constantFrom('', 'u.', 'v.', 'g[0].', 'g[1].', 'g[2].u.', 'h[1].', 'u.g[0].', 'u.g[3].');
    const leaf = fc.constantFrom('a', 'a_q', 'b', 'r[0]', 'r[1]', 's[2]', 'a b');
    const shapes = fc
      .array(fc.tuple(scope, leaf, fc.constantFrom(1, 8)), { maxLength: 6 })
      .map(
        (rows) =>
          new Map(
            rows.map(([scope, leaf, width]) => [
              scope + leaf,
              { width, depth: 1, type: 'unsigned', dimensions: [], role: 'declared' } as const,
            ]),
          ),
      );
    const property = fc.property(shapes, shapes, (olds, news) => {
      const text = `sluice transforms 1${edgeText({ from: 'old', to: 'new', steps: guessSteps(olds, news) })}`;
      const chain = TransformHistory.parse(text, text).stepsBetween('old', 'new')!;
      for (const name of olds.keys()) if (news.has(name)) expect(renamed(chain, name), text).toBe(name);
    });
    fc.assert(property, { seed: 9, numRuns: Number(process.env.SLUICE_GUESSES ?? 500) });
  });

  test.each([
    ['module m;', '1:1: error: this is not a transform history'],
    ['sluice transforms 2', 'has format 2, and this Sluice reads only up to 1'],
    ['sluice transforms 1\n rename a b', "2:2: error: a step must follow a line 'version"],
    ['sluice transforms 1\nversion b from a\nrenam a b', '3:1: error: expected version, rename'],
    ['sluice transforms 1\nversion b from a\nmove a', "expected 'move OLD NEW'"],
    ['sluice transforms 1\nversion b from a\nmove a[*] b', 'the same number of [*]'],
    ['sluice transforms 1\nversion b from a\ncreate a 1.5', "not '1.5'"],
    ['sluice transforms 1\nversion b from a\nrename a b\ndelete a', "already says what became of 'a'"],
    ['sluice transforms 1\nversion b from a\nrename a c\nrename b c', "already says where 'c' comes from"],
  ])('refuses %j', (text, message) => {
    expect(() => TransformHistory.parse(text, 'edits.txt')).toThrow(message);
  });
});

describe('a build that is swapped in place', () => {
  const counter = (name: string, step: number) =>
    `module top (input clk, input [3:0] extra); reg [7:0] ${name} = 0, log[0:1]; wire [7:0] step = ${step}; always @(posedge clk) ${name} <= ${name} + step + extra; endmodule`;

  async function swap(sim: Parameters<typeof sessionOf>[0], text: string) {
    writeFileSync('edited.sv', text);
    const session = sessionOf(sim);
    return restore(session, capture(session), {
      recipe: recipeFor(await readDesign('edited.sv', { onWarning: () => {} }), { backend: 'wasm' }),
    });
  }

  test('keeps handles, devices and traces, through a rename too', async () => {
    const { sim } = await openText(counter('count', 1));
    const [count, log, seen] = [sim.signal('count'), sim.memory('log'), [] as number[]];
    sim.attach({ when: 'count', onCycle: () => seen.push(count.get()) });
    sim.trace('waves.vcd', { scopes: ['count'] });
    sim.step(2);
    log.set(1, 9);
    await swap(sim, counter('count_q', 10));
    sim.step(2);
    expect([seen, log.get(1)]).toEqual([[1, 2, 12, 22], 9]);
    sim.close();
    expect(readFileSync('waves.vcd', 'utf8')).toContain('#35\nb10110 !');
  });

  test('is not, if a device waits for what it lacks', async () => {
    const { sim } = await openText(counter('count', 1));
    sim.attach({ when: 'step', onCycle: () => {} });
    sim.step(2);
    await expect(swap(sim, counter('count', 10).replaceAll('step', 'stride'))).rejects.toThrow(
      "a device waits for 'step'",
    );
    sim.step();
    expect(sim.peek('count')).toBe(3n);
  });
});
