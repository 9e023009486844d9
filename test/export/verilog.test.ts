// What the written Verilog looks like, to people and to synthesis, and what is refused.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { ROOT } from '../support/command.js';
import { lacks, tempFolder } from '../support/oracles.js';
import { simulate } from '../verilog/simulate.js';
import { lint, written, yosys } from './written.js';

const HARDWARE = `${ROOT}test/export/designs/hardware.v`;

const fileOf = (text: string) => join(tempFolder({ 'design.sv': text }), 'design.sv');
const textOf = async (file: string) => readFileSync(await written(file), 'utf8');

test('a flop is nested if and case, with nothing where it holds', async () => {
  expect(await textOf(HARDWARE)).toContain(`
  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) count <= 8'd0;
    else if (load) begin
      case (op)
        2'd0: count <= data[7:0];
        2'd1: count <= count - 8'd1;
        default: ;
      endcase
    end
  end
`);
});

test('a value assigned before some branches comes before them again', async () => {
  const body = 'if (p) q <= 1; if (a) begin if (b) q <= 2; end';
  const text = await textOf(
    fileOf(`module m(input c, p, a, b, output reg [1:0] q); always @(posedge c) begin ${body} end endmodule`),
  );
  expect(text).toContain("    if (p) q <= 2'd1;\n    if (a && b) q <= 2'd2;\n");
});

test('names and bit numbers are kept, and each set of parameters has a module', async () => {
  const text = await textOf(HARDWARE);
  expect(text.match(/^module \w+/gm)).toEqual(['module lane', 'module lane_1', 'module hardware']);
  expect(text).toContain('input wire [11:2] address');
  const sim = await load(await written(HARDWARE), { onWarning: () => {} });
  sim.poke('op', 1);
  sim.step();
  expect(['t1', 'wide[0].input', 'wide[0].a+b'].map((name) => sim.peek(name))).toEqual([1n, 2n, 1n]);
});

test.skipIf(lacks('yosys', 'verilator'))(
  'synthesis finds the memories, the reset and the one latch',
  async () => {
    const path = await written(HARDWARE);
    lint(path);
    const report = yosys(path, 'flatten; opt_expr; opt_clean; memory_collect; dump t:$mem_v2; opt; stat');
    const counts = ['mem_v2', 'adffe', 'dlatch'].map(
      (cell) => RegExp(`^ +\\$${cell} +(\\d+)$`, 'm').exec(report)?.[1],
    );
    expect(counts).toEqual(['2', '1', '1']);
    const squares = Array.from({ length: 16 }, (_, i) => ((15 - i) ** 2).toString(2).padStart(8, '0'));
    expect(report).toContain(`INIT 128'${squares.join('')}`);
  },
);

test.skipIf(lacks('yosys', 'verilator'))('the tools take a Pyrope core', async () => {
  const path = await written(`${ROOT}testbenches/fluid/c6_fwd.prp`);
  lint(path);
  expect(yosys(path)).not.toContain('\nLatch inferred');
});

test('%m and %t print what they did in a named block under another time unit', async () => {
  const source = fileOf(`\`timescale 1us / 1ns
    module child; initial #2 begin : named for (int i = 0; i < 3; i++) begin if (i == 1) break; $display("%m %0t", $time); end end endmodule
    \`timescale 1ns / 1ps
    module top; child c(); initial #1.5 $strobe("%m %0t", $realtime); endmodule`);
  const { output } = await simulate(source);
  expect(output).toMatch(/^top 1500\ntop\.c\.named\S* 2000000\n$/);
  expect((await simulate(await written(source))).output).toBe(output);
});

test('logic that synthesis will not see is warned of', async () => {
  const warnings: string[] = [];
  const source = fileOf(
    'module m(input c, output reg [31:0] q);\nalways @(posedge c) q <= $random;\nendmodule',
  );
  await written(source, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringMatching(/design.sv:2:1: warning: .* synthesis will not see/)]);
});

test.each([
  ['$monitor', 'reg a; initial $monitor(a);', /'\$monitor'/],
  ['a string', 'string s; initial if ($value$plusargs("s=%s", s)) $display(s);', /'string'/],
  ['a DPI call', 'import "DPI-C" function void poke(); initial poke();', /imported function 'poke'/],
])('%s is refused, with its place', async (_, items, name) => {
  const { message } = await written(fileOf(`module m;\n${items}\nendmodule`)).catch((error) => error);
  expect(message).toMatch(/design.sv:2:\d+: error: .* cannot be written as Verilog/);
  expect(message).toMatch(name);
});

const LENGTH = 600;
const each = (item: (n: number) => string) => Array.from({ length: LENGTH }, (_, n) => item(n)).join(' ');

test.each([
  ['else if', `${each((n) => `if (a == ${n}) q <= ${3 * n}; else`)} q <= 0;`],
  ['case', `case (a) ${each((n) => `${n}: q <= ${3 * n};`)} endcase`],
  ['sum', `q <= ${each((n) => `(a > ${n} ? 3 : 0) +`)} 0;`],
])('a long %s is written without deep nesting', async (_, body) => {
  const source = fileOf(
    `module m(input c, input [15:0] a, output reg [15:0] q); always @(posedge c) ${body} endmodule`,
  );
  const sim = await load(await written(source), { backend: 'interp', onWarning: () => {} });
  sim.poke('a', 599);
  sim.step();
  expect(sim.peek('q')).toBe(1797n);
});
