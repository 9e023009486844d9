// For each row of docs/limits.md: its figure and, if that is quick to refuse, an input of a given size.

import { RUN_LIMITS } from '../../runtime/limits.js';
import { MAX_RUNS } from '../../src/regress/matrix.js';
import { LIMITS } from '../../src/support/limits.js';

/** A file's name and text, and the command that is given it. */
export type Input = readonly [name: string, text: string, ...command: string[]];

export interface Case {
  readonly figure: number;
  readonly input?: (size: number) => Input;
  /** What the error says, if not the figure. */
  readonly says?: string;
  /** An input at the limit is quick too. */
  readonly fits?: boolean;
}

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
const source = (text: string): Input => ['top.sv', text, 'run', '--until', '20'];
const verilog = (items: string, others = '') => source(`module top; ${items} endmodule ${others}`);
const pyrope = (text: string): Input => ['top.prp', text, 'run', '--until', '20'];
const chainOf = (count: number, link: (index: number) => string) => lines(count - 1, link);

export const CASES: Readonly<Record<string, Case>> = {
  'Bits in a value': {
    figure: LIMITS.width,
    input: (bits) => verilog(`reg [${bits - 1}:0] r;`),
    fits: true,
  },
  'State, with all memories': {
    figure: LIMITS.stateBytes,
    says: 'more than 1024 MB of state',
    input: (bytes) => verilog(`int a[${bytes >> 3}], b[${Math.ceil(bytes / 8)}];`),
  },
  Instances: {
    figure: LIMITS.instances,
    input: (count) => verilog(`leaf u[${count}] ();`, 'module leaf; endmodule'),
  },
  'Levels of instances': {
    figure: LIMITS.recursion,
    input: (depth) =>
      verilog(
        'm1 u ();',
        `${chainOf(depth, (at) => `module m${at + 1}; m${at + 2} u (); endmodule`)} module m${depth}; endmodule`,
      ),
    fits: true,
  },
  'Operations in a module, with all that is inlined in it': { figure: LIMITS.nodes },
  'Steps to work out a constant': {
    figure: LIMITS.constantSteps,
    input: () =>
      verilog(`function int f(); bit [999999:0] x = 3; forever x = x * 3; endfunction
               localparam P = f(); initial $display(P);`),
  },
  'Width of a power of an odd number, times the bits of its exponent': {
    figure: LIMITS.powerBits,
    says: 'a power of 65536 bits may have at most 4096 bits',
    input: (product) => verilog(`initial $display(65536'd3 ** {${Math.ceil(product / 65536)}{1'b1}});`),
  },
  'Size of a text file': { figure: 500 * 2 ** 20 },

  'Nesting of Verilog': {
    figure: LIMITS.nesting,
    input: (depth) => verilog(`initial ${'begin '.repeat(depth)} ${'end '.repeat(depth)}`),
  },
  'Levels of macros and includes': {
    figure: LIMITS.recursion,
    input: (depth) =>
      source(
        `\`define M0 1\n${chainOf(depth, (at) => `\`define M${at + 1} \`M${at}`)}
         module top; wire w = \`M${depth - 1}; endmodule`,
      ),
    fits: true,
  },
  'Text from macros and includes': { figure: LIMITS.expansion },
  Tokens: { figure: LIMITS.tokens },
  'Turns of a generate loop, with the loops in it': {
    figure: LIMITS.generateIterations,
    input: (turns) => verilog(`for (genvar i = 0; i < ${turns}; i++) wire w;`),
  },
  'Steps of elaboration, beyond one for each token': { figure: LIMITS.elaborationSteps },
  'Instances that share no code': {
    figure: LIMITS.elaborations,
    input: (count) => verilog(`bus u[${count}] ();`, 'interface bus; endinterface'),
  },
  'Levels of calls': {
    figure: LIMITS.recursion,
    input: (depth) =>
      verilog(`function automatic int f(int n); return n > 1 ? f(n - 1) + 1 : 1; endfunction
               localparam P = f(${depth}); initial $display(P);`),
    fits: true,
  },
  'Calls that one call leads to': {
    figure: LIMITS.inlinedCalls,
    input: (calls) => {
      const levels = Math.ceil(Math.log2(calls)) + 1;
      const twice = (at: number) => `function int f${at + 1}(int a); return f${at}(f${at}(a)); endfunction`;
      return verilog(`function int f0(int a); return a + 1; endfunction ${lines(levels, twice)}
                      int x; wire [31:0] y = f${levels}(x);`);
    },
  },
  'Members of a struct, or names from enum ranges': {
    figure: LIMITS.members,
    input: (count) => verilog(`enum {A[${count}]} e;`),
  },
  'Elements of an array of nets': {
    figure: LIMITS.netElements,
    input: (count) => verilog(`wire w[${count}]; assign w[0] = 1;`),
  },
  'Words of an array that is used as one value': {
    figure: LIMITS.wholeArrayWords,
    input: (words) => verilog(`bit m[${words}]; wire w = m == m;`),
  },
  'Bits of such an array': {
    figure: LIMITS.wholeArrayBits,
    input: (bits) => verilog(`bit [8191:0] m[${Math.ceil(bits / 8192)}]; wire w = m == m;`),
  },
  'Words of an array that an event control watches': {
    figure: LIMITS.watchedWords,
    input: (words) => verilog(`bit m[${words}], r; initial @* for (int i = 0; i < 2; i++) r = m[i];`),
  },
  'The same for a combinational block that runs as a process': {
    figure: LIMITS.sensitiveWords,
    input: (words) => verilog(`int m[${words}], i; always_comb begin i = 0; while (m[i] > 0) i++; end`),
  },
  'Cycles of `$past`': {
    figure: LIMITS.pastCycles,
    input: (cycles) => verilog(`bit c, d, q; always @(posedge c) q <= $past(d, ${cycles});`),
  },

  'Nesting of Pyrope': {
    figure: 200,
    input: (depth) => pyrope(`puts ${'('.repeat(depth)}1${')'.repeat(depth)}`),
  },
  'Levels of tuples': {
    figure: 100,
    input: (depth) => pyrope(`var t = (1, 2)\nfor i in 1..<${depth} { let u = (t, 1); t = u }`),
  },
  'Turns of a `while` whose condition is known only at run time': {
    figure: 4096,
    input: () =>
      pyrope('let top = proc(a:u32) -> (y) {\n  var n:bits:32 = a\n  while n != 0 { n = n - 1 }\n  y = n\n}'),
  },
  'Cycles of a delay': {
    figure: 65_536,
    input: (cycles) => pyrope(`let top = proc(a:u8) -> (y) { y = a#[-${cycles}] }`),
  },
  'Elements of a tuple, range or string': {
    figure: 2 ** 20,
    input: (count) => pyrope(`for i in 0..<${count} { }`),
  },

  'Jumps in one time step': { figure: RUN_LIMITS.stepWork },
  'Words of non-blocking writes in one time step': { figure: RUN_LIMITS.deferredLimbs },
  'Threads in one branch of a `fork`': { figure: RUN_LIMITS.threads },
  'Characters in a string': {
    figure: RUN_LIMITS.stringLength,
    input: (count) => verilog(`string s = "a"; int n = ${count}; initial s = {n{s}};`),
  },
  'Characters in a line that is read': { figure: RUN_LIMITS.fieldLength },
  'Size of a queue or dynamic array': {
    figure: RUN_LIMITS.elements,
    input: (size) => verilog(`int d[]; initial d = new[${size}];`),
    fits: true,
  },
  'All strings, queues and such arrays together': { figure: RUN_LIMITS.heapBytes },
  'Ticks of time': {
    figure: 2 ** 53,
    says: '2 ** 53 ticks',
    input: () => ['top.sv', "module top; initial #64'h8000000000000000; endmodule", 'run'],
  },

  'Runs in a regression list': {
    figure: MAX_RUNS,
    input: (runs) => ['top.regress', `t: a.v --seed {1..${runs}}`, 'regress', '--list'],
  },
  'Arguments in a `-f` list': {
    figure: 1_000_000,
    input: (count) => ['top.f', 'a '.repeat(count), 'run', '-f'],
  },
  'Instructions from `sluice generate`': {
    figure: 1_000_000,
    input: (length) => ['out.elf', '', 'generate', '--length', `${length}`, '-o'],
  },
  'Arms of a `case` in a process, for `emit verilog`': {
    figure: LIMITS.nesting,
    input: (arms) => [
      'top.sv',
      `module top (input c, input [9:0] s, output reg [9:0] q);
         always @(posedge c) #1 case (s) ${lines(arms, (at) => `${at}: q = ${at};`)} endcase
       endmodule`,
      'emit',
      'verilog',
    ],
  },
};
