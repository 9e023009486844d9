// Which modules a design is made of, and that large designs get through.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readVerilog } from '../../src/frontend/verilog/index.js';
import { load } from '../../src/index.js';
import { tempFolder } from '../support/oracles.js';
import { simulate } from './simulate.js';

const fileWith = (text: string) => join(tempFolder({ 'top.sv': text }), 'top.sv');

function instancesIn(text: string) {
  const { top } = readVerilog([fileWith(text)], { warn: () => undefined });
  return top.items.filter((item) => item.kind === 'instance');
}

const LEAF = 'module leaf #(N = 1); reg [N:0] r; endmodule';

test('instances with equal parameters share one module', () => {
  const [a, b, c] = instancesIn(
    `${LEAF} module top; leaf a (); leaf #(3 - 2) b (); leaf #(2) c (); endmodule`,
  );
  expect(a.module).toBe(b.module);
  expect(a.module).not.toBe(c.module);
});

test('only the instances that a hierarchical name enters are merged', () => {
  const instances = instancesIn(
    `${LEAF} module top; leaf a (), b (); initial begin a.r = 1; $dumpvars(0, b.r); end endmodule`,
  );
  expect(instances.map(({ name }) => name)).toEqual(['b']);
});

test('a tristate output that its module does not read keeps the module shared', () => {
  const instances = instancesIn(`module driver (input on, output p); assign p = on ? 1 : 'z; endmodule
    module around (input on, output p); driver u (on, p); endmodule
    module top; wire p; around a (1'b0, p), b (1'b1, p); endmodule`);
  expect(instances.map(({ name }) => name)).toEqual(['a', 'b']);
});

test('a module whose parameter has no default is a top only if it is given a value', async () => {
  const path = fileWith(`module generic #(N); initial $display("%0d", N); endmodule
    module plain; initial #1 $display("plain"); endmodule`);
  expect(await simulate(path)).toMatchObject({
    output: 'plain\n',
    warnings: [
      expect.stringContaining("nothing instantiates 'generic', and it has a parameter with no default"),
    ],
  });
  expect((await simulate(path, { parameters: { N: 3 } })).output).toBe('3\nplain\n');
});

test('modules that nothing instantiates all run, and can name one another', async () => {
  const path = fileWith(`module one; parameter P = 1; initial $display("%m %0d", P); endmodule
    module two; defparam one.P = 2; endmodule
    module three; initial #1 $display("%m"); endmodule`);
  expect((await simulate(path)).output).toBe('one 2\nthree\n');
});

test('library folders supply modules, and options set parameters', async () => {
  const folder = tempFolder({
    'top.v': 'module top #(parameter NAME = "none") (); middle #(NAME) u (); endmodule',
    'lib/middle.v': 'module middle #(parameter NAME = "") (); last #(NAME) u (); endmodule',
    'lib/last.sv': 'module last #(NAME = ""); initial $display("%s", NAME); endmodule',
  });
  const options = { libraryDirs: [join(folder, 'lib')], parameters: { NAME: '"given"' } };
  expect((await simulate(join(folder, 'top.v'), options)).output).toBe('given\n');
});

test("the top's inout is the OR of its drivers and an input", async () => {
  const simulation = await load(
    fileWith("module top(inout [1:0] pins, input on); assign pins[0] = on ? 1'b1 : 1'bz; endmodule"),
  );
  simulation.poke('on', 1);
  simulation.poke('pins$in', 2);
  expect(simulation.peek('pins')).toBe(3n);
});

test('imported functions take inputs and give outputs', async () => {
  const path = fileWith(`module top;
    import "DPI-C" js_scale = function int scale(input byte value, input string by);
    initial $display("%0d", scale(-3, "ten"));
  endmodule`);
  const imports = { js_scale: (value: number, by: string) => (by === 'ten' ? value * 10 : 0) };
  expect((await simulate(path, { imports })).output).toBe('-30\n');
});

test.each([
  ['in a loop', 'for (i = 0; i < 4; i = i + 1) f[i] = v[3 - i];'],
  ['from its own bits, in a loop', 'f[3] = v[3]; for (i = 2; i >= 0; i = i - 1) f[i] = f[i + 1] ^ v[i];'],
  ['from its own bits', 'f[3:2] = v[3:2]; f[1] = f[2] ^ v[1]; f[0] = f[1] ^ v[0];'],
  ['but for one', 'f[0] = v[3]; f[1] = v[2]; f[2] = v[1];'],
  [
    'through an array',
    'for (i = 0; i < 4; i = i + 1) t[i] = i ? t[i - 1] ^ v[i] : v[0]; f = {t[0], t[1], t[2], t[3]};',
  ],
])('blocks on two clocks share no variable of a function that fills its result bit by bit, %s', (_, body) => {
  const path = fileWith(`module top(input a, b, input [3:0] g, output reg [3:0] x, y);
    function [3:0] f(input [3:0] v); integer i; reg t[4]; begin ${body} end endfunction
    always @(posedge a) x <= f(g);
    always @(posedge b) y <= f(~g);
  endmodule`);
  const { top } = readVerilog([path], { warn: () => undefined });
  expect(top.variables.filter(({ kind }) => kind === 'variable').map(({ name }) => name)).toEqual(['x', 'y']);
});

test.each([
  ['of its fork', 'initial for (int i = 0; i < 3; i++) fork automatic int k = i; #1 $display(k); join_none'],
  [
    'of its task',
    'task automatic t(int k); fork #1 $display(k); join_none endtask initial for (int i = 0; i < 3; i++) t(i);',
  ],
  ['of its assignment', 'int q; event e; initial for (int i = 0; i < 3; i++) q <= repeat (2) @e i;'],
])('a branch that would share a variable %s with one that still runs is refused', async (_, items) => {
  await expect(simulate(fileWith(`module top; ${items} endmodule`))).rejects.toThrow(
    'while it still runs is not supported',
  );
});

const COUNT = 10_000;
const listOf = (item: (index: number) => string, separator = ' ') =>
  Array.from({ length: COUNT }, (_, index) => item(index)).join(separator);

test.each([
  ['a sum', `initial y = ${listOf(() => 'x', '+')};`, 7 * COUNT],
  ['a constant sum', `localparam P = ${listOf(() => '2', '+')}; initial y = P;`, 2 * COUNT],
  ['a chain of ?:', `initial y = ${listOf((index) => `x == ${index} ? ${3 * index} :`)} 0;`, 21],
  [
    'a chain of else if',
    `initial ${listOf((index) => `if (x == ${index}) y = ${3 * index}; else`)} y = 0;`,
    21,
  ],
  ['a case', `initial case (x) ${listOf((index) => `${index}: y = ${3 * index};`)} endcase`, 21],
  [
    'a chain of parameters',
    `initial y = P${COUNT}; localparam P0 = 0; ${listOf((index) => `localparam P${index + 1} = P${index} + 2;`)}`,
    2 * COUNT,
  ],
  [
    'a table',
    `localparam int T[${COUNT}] = '{${listOf((index) => `${3 * index}`, ',')}}; initial y = T[x] + T[1];`,
    24,
  ],
])('%s with 10,000 terms', async (_, items, expected) => {
  const path = fileWith(`module top; int x = 7, y; ${items} initial #1 $display("%0d", y); endmodule`);
  expect((await simulate(path, { backend: 'interp' })).output).toBe(`${expected}\n`);
});
