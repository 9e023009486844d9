// The form of generated code, on which speed depends.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readDesign } from '../../src/api/read.js';
import { recipeFor } from '../../src/api/recipe.js';
import { emit } from '../../src/api/emit.js';
import { load } from '../../src/index.js';
import { javascriptKernel, MAX_FUNCTION_SIZE } from '../../src/backend/js/index.js';
import { codeSize } from '../../src/schedule/kernel/walk.js';
import { planDesign } from '../../src/schedule/plan/root.js';
import { tempFolder } from '../support/oracles.js';
import { printedBy } from './printed.js';

const design = (name: string) => fileURLToPath(new URL(`designs/${name}.v`, import.meta.url));
const saved = (text: string) => `${tempFolder({ 'design.v': text })}/design.v`;
const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

async function compile(path: string, parameters = {}) {
  const recipe = recipeFor(await readDesign(path, { parameters, onWarning: () => {} }), {});
  const plan = planDesign(recipe.prepare(recipe.closed).running, recipe.drivenClock);
  const kernel = javascriptKernel(plan);
  return { plan, sizes: kernel.functions.map(({ body }) => codeSize(body)) };
}

test('instances share the functions of their stage', async () => {
  const total = async (LANES: number) =>
    (await compile(design('stages'), { LANES })).sizes.reduce((a, b) => a + b);
  const [few, many] = [await total(8), await total(64)];
  const eachInstance = (many - few) / 56;
  const eachCopy = (await total(2)) - (await total(1));
  expect(eachInstance).toBeLessThan(eachCopy / 3);
});

test('a loop of words or modules is not iterated, and a true one is', async () => {
  expect((await compile(design('false-loops'))).plan.model.loops).toEqual([]);
  expect((await compile(design('stages'))).plan.model.loops).toEqual([]);
  expect((await compile(design('true-loops'))).plan.model.loops).toHaveLength(1);
});

test("a testbench's clock gets a generated loop", async () => {
  const { plan } = await compile(design('clocks'));
  expect(plan.model.clock).toMatchObject({ name: 'clk', lowTicks: 3, highTicks: 7 });
  expect(plan.cycle).toBeDefined();
});

test('registers share the switch of their case, and an arm computes its own value', async () => {
  const source = saved(`module m (input clk, input [2:0] op, input [31:0] a, output reg [31:0] x, y);
    wire [31:0] product = a * a;
    always @(posedge clk) case (op) 1: x <= product; 2: y <= a; 4: begin x <= a; y <= 0; end endcase
  endmodule`);
  const [update] = /function update\(\)[^]*?\n {2}}/.exec(String(await emit('js', [source], {}))) ?? [];
  expect(update?.match(/switch/g)).toHaveLength(1);
  expect(update).toMatch(/case 1:[^:]+S\[\d+\] = imul/);
  expect(update).not.toMatch(/default/);
});

test('names and strings never become code', async () => {
  const source = saved(
    `module \\x;throw(1)// ; reg \\constructor = 1; initial $display("%m \`\${1} */ %0d", \\constructor ); endmodule`,
  );
  expect(await printedBy(source)).toContain('x;throw(1)// `${1} */ 1');
});

describe.each([
  {
    name: 'a long chain of assignments',
    body: `wire [31:0] w0 = in;\n${lines(5000, (n) => `wire [31:0] w${n + 1} = (w${n} ^ ${n}) + in;`)}\nalways @(posedge clk) out <= w5000;`,
    model: (input: number) =>
      Array.from({ length: 5000 }).reduce<number>((value, _, n) => ((value ^ n) + input) >>> 0, input),
  },
  {
    name: 'a case of many arms',
    body: `always @(posedge clk) case (in)\n${lines(3000, (n) => `${3 * n}, ${3 * n + 1}: out <= in * ${n};`)}\ndefault: out <= 77; endcase`,
    model: (input: number) => (input < 9000 && input % 3 < 2 ? input * Math.floor(input / 3) : 77),
  },
  {
    name: 'a long else-if chain',
    body: `always @(posedge clk)\n${lines(3000, (n) => `if (in < ${3 * n}) out <= in + ${n}; else`)} out <= 5;`,
    model: (input: number) => (input < 8997 ? input + Math.floor(input / 3) + 1 : 5),
  },
])('$name', ({ body, model }) => {
  const INPUTS = [0, 1, 2, 100, 4502, 4503, 8995, 8998, 9000];
  const source = () =>
    saved(`module m; reg clk = 0; reg [31:0] in, out;\n${body}
      initial begin ${INPUTS.map((input) => `in = ${input}; #1 clk = 1; #1 clk = 0; $display("%0d", out);`).join(' ')} end
    endmodule`);

  test('is split into functions that V8 will optimize, and gives the right values', async () => {
    const { sizes } = await compile(source());
    expect(Math.max(...sizes)).toBeLessThanOrEqual(1.1 * MAX_FUNCTION_SIZE);
    expect(await printedBy(source())).toBe(INPUTS.map((input) => `${model(input)}\n`).join(''));
  });
});

test('a design that dumps its own signals keeps the registers that nothing else reads', async () => {
  const vcd = `${tempFolder()}/dump.vcd`;
  const source = saved(`module m; reg clk = 0; reg [3:0] unread = 0; always @(posedge clk) unread <= 9;
    initial begin $dumpfile("${vcd}"); $dumpvars; #1 clk = 1; end endmodule`);
  await printedBy(source, { keep: 'outputs' });
  expect(readFileSync(vcd, 'utf8')).toMatch(/^b1001 /m);
});

test('delayed flops that share a thread come apart again when the clock of one is poked', async () => {
  const trace = async (backend: 'wasm' | 'interp') => {
    const sim = await load(design('delayed-flops'), { backend, onOutput: () => {} });
    sim.step(3);
    sim.poke('second.clk', 0);
    sim.step(6);
    return ['a', 'b', 'c'].map((name) => sim.peek(name));
  };
  expect(await trace('wasm')).toEqual(await trace('interp'));
});
