// Designs that can be made at any size, each with a model of what it prints.

export interface GrowthCase {
  /** What `size` counts. */
  readonly title: string;
  readonly size: number;
  design(size: number): string;
  /** The options of each `sluice run`, in turn. Files that they name start with `stem`. */
  runs?(size: number, stem: string): string[][];
  /** The number that the runs print. */
  result(size: number): number;
}

/** How long a design runs if its size is not a number of cycles. */
export const CYCLES = 100;

function lines(count: number, line: (index: number) => string, separator = '\n'): string {
  return Array.from({ length: count }, (_, index) => line(index)).join(separator);
}

function fold(count: number, start: number, step: (value: number, index: number) => number): number {
  let value = start;
  for (let index = 0; index < count; index++) value = step(value, index) >>> 0;
  return value;
}

/** An arbitrary constant for each index. */
function key(index: number): number {
  return Math.imul(index + 1, 0x9e3779b1) >>> 0;
}

/** A step that no optimization can merge with the next, as Verilog and as a model. */
function mixed(value: string, index: number): string {
  return `(${value} ^ (${value} >> 3)) + 32'd${key(index)}`;
}

function mix(value: number, index: number): number {
  return (value ^ (value >>> 3)) + key(index);
}

/** A top module whose `body` computes `y` from the register `x`, which takes it in each cycle. */
function iterated(body: string): string {
  return `module top (input clk);
  reg [31:0] x = 1, cycle = 0;
  logic [31:0] y;
${body}
  always @(posedge clk) begin
    x <= y;
    cycle <= cycle + 1;
    if (cycle == ${CYCLES - 1}) $display("%0d", y);
  end
endmodule
`;
}

function chained(size: number): number {
  return fold(CYCLES, 1, (x) => fold(size, x, mix));
}

function chosen(size: number): number {
  return fold(CYCLES, 1, (x) => mix(x, x % size));
}

/** Wires `w0` to `wSIZE`, from `x` to `y`, with a link between each and the next. */
function chain(size: number, link: (from: string, to: string, index: number) => string): string {
  const links = lines(size, (at) => `  wire [31:0] w${at + 1}; ${link(`w${at}`, `w${at + 1}`, at)}`);
  return iterated(`  wire [31:0] w0 = x;\n${links}\n  assign y = w${size};`);
}

/** A module that registers a step, and a model of a chain of them. */
function stage(name: string, index: number): string {
  return `module ${name} (input clk, input [31:0] d, output reg [31:0] q = 0);
  always @(posedge clk) q <= q + (${mixed('d', index)});
endmodule`;
}

function pipelined(size: number, indexOf: (stage: number) => number): number {
  const values = new Uint32Array(size + 1).fill(1, 0, 1);
  for (let cycle = 1; cycle < CYCLES; cycle++) {
    const last = values[size];
    for (let at = size; at > 0; at--) values[at] += mix(values[at - 1], indexOf(at - 1));
    values[0] = last;
  }
  return values[size];
}

/** First each direction in which a job can grow, then large designs that take other paths through the compiler. */
export const CASES: Readonly<Record<string, GrowthCase>> = {
  chain: {
    title: 'chained assignments',
    size: 100_000,
    design: (size) => chain(size, (from, to, at) => `assign ${to} = ${mixed(from, at)};`),
    result: chained,
  },
  case: {
    title: 'arms of a `case`',
    size: 10_000,
    design: (size) =>
      iterated(`  always @* case (x % ${size})
${lines(size, (at) => `    ${at}: y = ${mixed('x', at)};`)}
    default: y = 0;
  endcase`),
    result: chosen,
  },
  instances: {
    title: 'instances',
    size: 10_000,
    design: (size) =>
      `${stage('step', 0)}\n${chain(size, (from, to, at) => `step u${at} (clk, ${from}, ${to});`)}`,
    result: (size) => pipelined(size, () => 0),
  },
  memory: {
    title: 'bytes of memory, written, saved, restored and read',
    size: 2 ** 28,
    design: (size) => `module top (input clk);
  localparam WORDS = ${size >> 3};
  reg [63:0] ram[0:WORDS-1];
  reg [31:0] x = 1, cycle = 0, sum = 0;
  always @(posedge clk) begin
    x <= ${mixed('x', 0)};
    cycle <= cycle + 1;
    if (cycle < WORDS) ram[cycle] <= {x, cycle};
    else if (cycle < 2 * WORDS) sum <= sum * 3 + ram[cycle-WORDS][63:32] + ram[cycle-WORDS][31:0];
    else $display("%0d", sum);
  end
endmodule
`,
    runs: (size, stem) => [
      ['--cycles', `${size >> 3}`, '--save', `${stem}.ckpt`],
      ['--cycles', `${(size >> 3) + 1}`, '--restore', `${stem}.ckpt`],
    ],
    result(size) {
      let [x, sum] = [1, 0];
      for (let at = 0; at < size >> 3; at++) {
        sum = (sum * 3 + x + at) >>> 0;
        x = mix(x, 0) >>> 0;
      }
      return sum;
    },
  },
  vcd: {
    title: 'cycles in a VCD file',
    size: 10_000_000,
    design: (size) => `module top (input clk);
  reg [31:0] x = 1, cycle = 0;
  always @(posedge clk) begin
    x <= ${mixed('x', 0)};
    cycle <= cycle + 1;
    if (cycle == ${size - 1}) $display("%0d", x);
  end
endmodule
`,
    runs: (size, stem) => [['--cycles', `${size}`, '--vcd', `${stem}.vcd`]],
    result: (size) => fold(size - 1, 1, (x) => mix(x, 0)),
  },
  'else-if': {
    title: 'arms of an `else if`',
    size: 10_000,
    design: (size) =>
      iterated(`  wire [31:0] pick = x % ${size};
  always @*
${lines(size, (at) => `    if (pick < ${at + 1}) y = ${mixed('x', at)}; else`)}
    y = 0;`),
    result: chosen,
  },
  blocking: {
    title: 'assignments in one block',
    size: 100_000,
    design: (size) =>
      iterated(`  always @* begin\n    y = x;\n${lines(size, (at) => `    y = ${mixed('y', at)};`)}\n  end`),
    result: chained,
  },
  blocks: {
    title: '`always` blocks',
    size: 10_000,
    design: (size) =>
      chain(
        size,
        (from, to, at) =>
          `reg [31:0] r${at} = 0; assign ${to} = r${at}; ` +
          `always @(posedge clk) r${at} <= r${at} + (${mixed(from, at)});`,
      ),
    result: (size) => pipelined(size, (at) => at),
  },
  bits: {
    title: 'bits of a vector, each from the one before',
    size: 100_000,
    design: (size) =>
      iterated(`  wire [${size}:0] v;
  assign v[0] = x[0];
${lines(size, (at) => `  assign v[${at + 1}] = v[${at}] ^ x[${key(at) >>> 27}];`)}
  assign y = x * 5 + v[${size}-:32];`),
    result: (size) =>
      fold(CYCLES, 1, (x) => {
        const next = (top: number, at: number): number =>
          (top >>> 1) | (((top >>> 31) ^ (x >>> (key(at) >>> 27))) << 31);
        return x * 5 + fold(size, x << 31, next);
      }),
  },
  modules: {
    title: 'distinct modules',
    size: 10_000,
    design: (size) =>
      `${lines(size, (at) => stage(`step${at}`, at))}\n` +
      chain(size, (from, to, at) => `step${at} u${at} (clk, ${from}, ${to});`),
    result: (size) => pipelined(size, (at) => at),
  },
  depth: {
    title: 'levels of hierarchy, with 100 assignments in each',
    size: 190,
    design(size) {
      const level = (depth: number): string => `module level${depth} (input [31:0] w0, output [31:0] q);
${lines(100, (at) => `  wire [31:0] w${at + 1} = ${mixed(`w${at}`, 100 * depth + at)};`)}
  ${depth + 1 < size ? `level${depth + 1} u (w100, q);` : 'assign q = w100;'}
endmodule`;
      return `${lines(size, level)}\n${iterated('  level0 u (x, y);')}`;
    },
    result: (size) => chained(100 * size),
  },
  loop: {
    title: 'assignments in a combinational loop',
    size: 10_000,
    // The loop is closed only for a value of `x` that never comes.
    design: (size) =>
      chain(size, (from, to, at) => `assign ${to} = ${mixed(at > 0 ? from : '(x ? x : y)', at)};`),
    result: chained,
  },
};
