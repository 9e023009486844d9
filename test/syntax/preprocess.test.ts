import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SourceParser } from '../../src/frontend/verilog/syntax/index.js';
import { Preprocessor } from '../../src/frontend/verilog/syntax/preprocess/preprocessor.js';
import { tempFolder } from '../support/oracles.js';
import { errorOf, parse } from './parsing.js';

const warn = () => {};

function expand(text: string, options = {}, path = 'a.sv') {
  return new Preprocessor({ warn, ...options }).expand({ path, text }).text.replace(/\s+/g, ' ').trim();
}

test.each([
  ['a macro supplies part of a token', "`define W 8\n`W'd1 4'h`W", "8'd1 4'h8"],
  ['brackets and strings hold commas', '`define F(a, b) b a\n`F({1, 2}, "x,)")', '"x,)" {1, 2}'],
  ['defaults fill missing arguments', '`define F(a=1, b, c=3) a-b-c\n`F(, )', '1--3'],
  ['a macro is its own argument', '`define I(x) (x+1)\n`I(`I(a))', '((a+1)+1)'],
  ['a space before ( starts the body', '`define P (x) x\n`P', '(x) x'],
  ['strings are left alone', '`define F(a) "a `B"\n`F(1)', '"a `B"'],
  ['comments are not part of a body', '`define A 1 // one \\\n + 2 // two\n`A;', '1 + 2;'],
  ['pasting joins words', '`define J(a) pre_``a``_q\n`J(x)', 'pre_x_q'],
  ['pasting builds the name of a macro', '`define R_x 5\n`define G(n) `R_``n\n`G(x)', '5'],
  ['quoting makes a string', '`define S(a) `"a: `\\`"a`\\`"`"\n`S(x y)', '"x y: \\"x y\\""'],
  ['quoting expands macros', '`define N top\n`define S(a) `"a//b`"\n`S(`N)', '"top//b"'],
  ['arguments follow an expansion', '`define F(a) a a\n`define G `F\n`G(z)', 'z z'],
  ['a macro defines a macro', '`define D(n) `define n 7\n`D(K)\n`K', '7'],
  ['the first true branch is taken', '`define B\n`ifdef A a `elsif B b `elsif B c `else d `endif', 'b'],
  ['skipped text may be anything', '`ifdef A `ifndef A x `else `y " \n `endif `endif z', 'z'],
  ['only SLUICE is predefined', '`ifdef SYNTHESIS a `elsif VERILATOR b `elsif SLUICE c `endif', 'c'],
  ['undef forgets', '`define A\n`undef A\n`ifndef A gone `endif', 'gone'],
  ['undefineall forgets', '`define A\n`undefineall\n`ifndef A gone `endif', 'gone'],
  ['the place is that of the use', '`define L `__LINE__\n\n`L `__FILE__', '3 "a.sv"'],
  ['`line renames the place', '`line 40 "b.v" 0\n\n`__LINE__ `__FILE__', '41 "b.v"'],
  ['any name can be a macro', '`define __proto__ 1\n`__proto__ `ifdef constructor x `endif', '1'],
])('%s', (_name, text, expected) => {
  expect(expand(text)).toBe(expected);
});

const doubling = Array.from({ length: 60 }, (_, at) => `\`define M${at + 1} \`M${at} \`M${at}\n`).join('');

test.each([
  ['`define WIDTH 1\n  `WIDHT', /^a.sv:2:3: error: macro `WIDHT is not defined; did you mean 'WIDTH'/],
  ['`define A `B\n`define B `A\n`A', /^a.sv:3:1: .* recursive/],
  [`\`define M0 ${'x'.repeat(5000)}\n${doubling}\`M60`, /^a.sv:62:1: .* expand to more than/],
  ['`define F(a) a\n`F(1, 2)', /too many arguments/],
  ['`define F(a, b) a\n`F(1)', /needs a value for its argument 'b'/],
  ['`define F(a) a\n`F;', /needs its arguments/],
  ['`define F(a) a\n`F((1)', /no closing '\)'/],
  ['\n`ifdef A', /^a.sv:2:1: .* no `endif/],
  ['`endif', /without `ifdef/],
  ['`ifdef A `else `else `endif', /after `else/],
  ['`define include 1', /is a directive/],
  ['`include "absent.vh"', /cannot find the include file 'absent.vh'/],
  ['`timescale 1ns/1us', /coarser/],
  ['`timescale 3ns/1ns', /expected a unit and a precision/],
  ['`pragma protect begin_protected', /encrypted source is not supported/],
  ['`define BAD wire ;\nmodule m;\n  `BAD\nendmodule', /^a.sv:3:3: error: syntax error/],
  ['`define A 1\nmodule m; wire [`A:0] ; endmodule', /^a.sv:2:23: error: syntax error/],
])('bad directive %# is refused at its place', (text, message) => {
  expect(errorOf(() => parse(text))).toMatch(message);
});

describe('an include', () => {
  test('is found in the include folders before the folder of its includer', () => {
    const folder = tempFolder({ 'inc/a.vh': 'first // end', 'src/a.vh': 'second', 'src/b.vh': 'beside' });
    const text = '`define B `"b.vh`"\n`include "a.vh" `include `B';
    const options = { includeDirs: [join(folder, 'inc')] };
    expect(expand(text, options, join(folder, 'src/top.v'))).toBe('first // end beside');
  });

  test('that includes itself is refused', () => {
    const folder = tempFolder({ 'a.v': '`include "a.v"' });
    expect(errorOf(() => new SourceParser({ warn }).parseFile(join(folder, 'a.v')))).toMatch(/recursive/);
  });

  test('has its errors located in it', () => {
    const folder = tempFolder({ 'b.vh': '\nwire 1;' });
    const text = 'module m;\n`include "b.vh"\nendmodule';
    expect(errorOf(() => parse(text, join(folder, 'a.v')))).toMatch(/b\.vh:2:6: error/);
  });
});

test('macros and directives carry over to the next file, until `resetall', () => {
  const parser = new SourceParser({ warn, defines: { T: '10ns' } });
  parser.parse({ path: 'a.v', text: '`define N b\n`timescale `T / 1 ps\n`default_nettype none' });
  const { definitions } = parser.parse({
    path: 'b.v',
    text: 'module `N; endmodule `resetall module c; endmodule',
  });
  expect(definitions).toMatchObject([
    { name: 'b', timescale: { unit: -8, precision: -12 }, defaultNetType: 'none' },
    { name: 'c', timescale: undefined, defaultNetType: 'wire' },
  ]);
});
