// What the elaborator refuses and what it warns of. In each source, `»` marks the place of the message.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readVerilog, type VerilogOptions } from '../../src/frontend/verilog/index.js';
import { formatDiagnostic, SluiceError } from '../../src/support/diagnostics.js';
import { tempFolder } from '../support/oracles.js';

/** Items of a module `top`, after which more definitions may follow a `|||`. */
function warningsOf(source: string, options: Partial<VerilogOptions> = {}) {
  const [items, others = ''] = source.replace('»', '').split('|||');
  const path = join(tempFolder({ 'top.sv': `module top;\n${items} endmodule\n${others}` }), 'top.sv');
  const warnings: string[] = [];
  readVerilog([path], {
    top: 'top',
    ...options,
    warn: (loc, message) => warnings.push(formatDiagnostic('warning', loc, message)),
  });
  return warnings;
}

function placeIn(source: string) {
  const pieces = source.slice(0, source.indexOf('»')).split('|||');
  return `top.sv:${pieces.length + 1}:${pieces[pieces.length - 1].length + 1}: `;
}

const CHILD = '|||module child #(WIDTH = 1) (input data, output result); localparam FIXED = 1; endmodule';

const listOf = (length: number, item: (at: number) => string) =>
  Array.from({ length }, (_, at) => item(at)).join(' ');

describe('errors', () => {
  test.each([
    ['reg count; initial »cuont = 1;', "unknown name 'cuont'; did you mean 'count'?"],
    ['initial if (0) $display(»missing);', "unknown name 'missing'"],
    [`»chlid u ();${CHILD}`, "unknown module 'chlid'; did you mean 'child'?"],
    [`child u (».dta(1));${CHILD}`, "module 'child' has no port 'dta'; did you mean 'data'?"],
    [`child u (.data(1), ».data(0));${CHILD}`, "port 'data' is connected twice"],
    [`child u (1, , »0);${CHILD}`, 'too many connections'],
    [`child #(».WIDHT(1)) u ();${CHILD}`, "has no parameter 'WIDHT'; did you mean 'WIDTH'?"],
    [`child #(».FIXED(1)) u ();${CHILD}`, 'is not a parameter that can be set'],
    [`child u (); initial $display(u.»reslt);${CHILD}`, "'u' has no 'reslt'; did you mean 'result'?"],
    ['initial »$dispaly(1);', "$dispaly is unknown or not supported; did you mean '$display'?"],
    ['initial $display(»nowhere::x);', "unknown package 'nowhere'"],
    ['struct packed {bit left;} s; initial s.»lfet = 1;', "no member 'lfet'; did you mean 'left'?"],
    ['reg a; initial $printtimescale(»a);', 'expected an instance or a block, but this is a net or variable'],
    ['reg a; wire »a;', "'a' is already declared"],
    ['wire w; initial »w = 1;', "'w' is a net, so procedural code cannot assign it"],
    ['const int c = 1; initial »c = 2;', "'c' is a constant, so it cannot be assigned"],
    ['child u (0);|||module child(input a); assign »a = 1; endmodule', "'a' is an input"],
    ['localparam P = 1; initial »P = 2;', 'this cannot be assigned'],
    ['reg n; reg [»n:0] r;', "this must be a constant, but 'n' is not a constant"],
    ['localparam »A = B, B = A;', "'A' is defined in terms of itself"],
    ['reg [7:0] r; initial $display(r»[0:3]);', 'runs against the declared range [7:0]'],
    ['reg »[2**30:0] r;', 'bits wide; the limit is'],
    ['reg [63:0] m »[0:2**30];', 'this array needs more than the limit'],
    ["initial $display(»{2**30{1'b1}});", 'bits wide; the limit is'],
    ['»top again ();', 'instantiate itself without end'],
    ['deep u ();|||module deep #(N = 0); »deep #(N + 1) u (); endmodule', 'instantiate itself without end'],
    ['»for (genvar i = 0; i < 4; i = i) begin end', "this generate loop does not end: 'i' is 0 again"],
    [
      'function automatic int f(int n); return »f(n + 1); endfunction localparam P = f(0);',
      'nested more than 200 deep',
    ],
    [
      'int x; function automatic int f(int n); return n ? »f(n - 1) : 0; endfunction initial x = f(x);',
      'recursion at run time is not supported',
    ],
    ['function int f(int n); »#1 return n; endfunction int x; initial x = f(x);', 'a function cannot wait'],
    ['task t(int a); endtask initial »t();', "lacks the argument 'a'"],
    ['reg r; »always r = ~r;', 'this always block never waits'],
    ['initial »break;', "'break' is not inside a loop"],
    ["int a[3] = »'{1, 2};", 'expected 3 items in this pattern, but there are 2'],
    ['int a[3], b[2]; initial a = »b;', 'cannot be assigned to'],
    ['enum bit {A, B, »C} e;', "the value of 'C' does not fit"],
    ['task automatic t; reg r; endtask initial t.»r = 0;', "'r' is automatic"],
    ['task automatic t; reg r; »r <= 1; endtask initial t;', 'cannot take a non-blocking assignment'],
    [
      'child u ();|||module child(x); output [3:0] x; reg [7:0] »x; endmodule',
      'differs from that in its port',
    ],
    ['int q[$]; initial »q[0] <= 1;', 'cannot take a non-blocking assignment'],
    ['int q[$]; byte b[]; initial q = »b;', 'cannot be assigned to'],
    ['int q[$]; initial q.»push_back(1, 2);', "'push_back' takes 1 argument"],
    ['int q[$] = »new[2];', 'only be assigned to a dynamic array'],
    ['wire [63:0] w; assign »#1 w = $time;', 'reads the time is not supported'],
    ['wire a, b; short u (a, »b);|||module short(p, p); inout p; endmodule', 'behind several ports'],
    ['wire string »s;', 'is a net, so it cannot hold a string'],
    ['enum {A, B} e; initial e = »1;', 'an enum takes only its own members'],
    ["enum bit [2:0] {A = »4'd1} e;", 'has 4 bits, but its enum has 3'],
    ["enum bit {A = »1'bx} e;", 'cannot have X or Z'],
    ['bit c, q; »always_ff @(posedge c) #1 q <= 1;', 'can wait only at its start'],
    ['function void unused(); »missing = 1; endfunction', "unknown name 'missing'"],
    ['reg g; task automatic t; reg r; force g = »r; endtask', "'r' is automatic"],
    ['uwire w; assign w = 0; assign »w = 1;', 'already has a driver'],
    ['reg [3:0] v; real r; initial v[»r] = 1;', 'expected an integral value'],
    ['task t; input [3:0] x; integer »x; endtask', 'differs from that in its port declaration'],
    ["task t; endtask initial »void'(t());", 'has no value'],
    [
      'bus b (); user u (b);|||interface bus; logic v; modport in(input v); endinterface module user(bus.in b); assign »b.v = 1; endmodule',
      'an input of the modport',
    ],
    ['»for (genvar i = 0; i >= 0; i++) begin end', 'runs more than'],
    [
      'for (genvar i = 0; i < 2000; i++) »for (genvar j = 0; j < 2000; j++) wire w;',
      'with those around it, runs more than',
    ],
    [
      '»wide u [1000000] ();|||module wide(input a, b, c, d, e, f, g, h, i, j, k, l); endmodule',
      'more than the limit of 10000000 steps',
    ],
    ['enum {A[2], »B[99999]} e;', 'more than the limit of 100000 names'],
    [
      `typedef bit t0; ${listOf(15, (at) => `typedef union {t${at} a, b;} t${at + 1};`)} »union {t15 a, b;} u;`,
      'more than the limit of 100000 members',
    ],
    ['reg [8191:0] m[1000000]; wire w = »m == m;', 'cannot be used as one value'],
    ['tri1 [63:0] »m[100000000];', 'cannot be used as one value'],
    ["localparam bit [1023:0] P[1000][1000] = »'{default: 1};", 'cannot be used as one value'],
    ['if (1) »$error("WIDTH is %0d", 3);', 'error: WIDTH is 3'],
    [
      "tri1 line; reg on, r; always @* »r = on ? 0 : 'z; assign line = r;",
      'a Z from procedural code cannot reach a net with a pull',
    ],
  ])('%s', (source, message) => {
    const elaborate = () => warningsOf(source);
    expect(elaborate).toThrow(SluiceError);
    expect(elaborate).toThrow(message);
    expect(elaborate).toThrow(placeIn(source));
  });

  test('instances that are nested too deeply, though each module was met at the top first', () => {
    const instances = listOf(250, (at) => `m${at} u${at} ();`);
    const modules = listOf(250, (at) => `module m${at + 1}; m${at} u (); endmodule`);
    expect(() => warningsOf(`${instances}|||module m0; endmodule ${modules}`)).toThrow(
      'nested more than 200 deep',
    );
  });

  test('a let whose argument doubles at each level', () => {
    const source = `wire [2**19:0] x; let twice(v) = v + v; wire w = |${'twice('.repeat(60)}x${')'.repeat(60)};`;
    expect(() => warningsOf(source)).toThrow('more than the limit of 10000000 steps');
  });

  test('a top or a parameter that the options misspell', () => {
    expect(() => warningsOf('', { top: 'tpo' })).toThrow(
      "no module 'tpo' to be the top; did you mean 'top'?",
    );
    expect(() => warningsOf('parameter SIZE = 1;', { parameters: { SZIE: '2' } })).toThrow(
      "did you mean 'SIZE'?",
    );
  });
});

describe('warnings', () => {
  test.each([
    ['reg [7:0] a; wire [3:0] b = »a;', 'this value of 8 bits is truncated to 4'],
    ['reg [3:0] a; initial a = »16;', 'truncated to 4'],
    ['reg [3:0] a = »16;', 'truncated to 4'],
    [`reg [1:0] a; child u (»a, );${CHILD}`, 'truncated to 1'],
    [`»child u (.result());${CHILD}`, "input 'data' of 'u' is not connected"],
    ['tri1 weak_one; wire y; reg on; nmos »(y, weak_one, on);', 'this switch drives at full strength'],
    [
      'child u (».*); wire data = 1;|||module child (input data = 0); endmodule',
      "'data' is declared only after this '.*', so that port takes its default",
    ],
    ['»specify (a => b) = 1; endspecify', 'path delays and timing checks are ignored'],
    [
      'bit c, a; »assert property (@(posedge c) a throughout a);',
      'these concurrent assertions are not checked',
    ],
  ])('%s', (source, message) => {
    expect(warningsOf(source)).toEqual([expect.stringContaining(message)]);
    expect(warningsOf(source)[0]).toContain(placeIn(source));
  });

  test.each([
    'reg [3:0] a; initial a = 15;',
    "for (genvar i = 1100; i > 32'd3; i--);",
    'for (genvar i = 0; i < 1001; i++) for (genvar j = 0; j < (i == 0 ? 1001 : 0); j++);',
    'reg [3:0] a; initial a = -1;',
    'reg [3:0] a; initial a = a + 1;',
    'reg [3:0] a; initial a = a ? ~0 : 3;',
    "reg [7:0] a; wire [3:0] b = a >> 4, c = a & 8'h0f, d = a % 16;",
    'reg [7:0] a; reg [3:0] b; initial if (0) b = a;',
    `child u (.data(), .result());${CHILD}`,
  ])('none for %s', (source) => {
    expect(warningsOf(source)).toEqual([]);
  });
});
