// Each kind of cell behaves as Yosys's own Verilog model of it does under Icarus.

import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from 'vitest';
import { lacks, tempFolder } from '../support/oracles.js';
import { expectSameAsIcarus, synthesize } from './lockstep.js';

interface CellCase {
  type: string;
  parameters?: Record<string, number | string>;
  /** A width, for bits of `data`, or an expression. */
  inputs: Record<string, number | string>;
  outputs: Record<string, number>;
}

function modelPath(name: string) {
  const command = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'yosys'));
  return join(realpathSync(command.find(existsSync)!), '../../share/yosys', name);
}

function moduleOf(cells: CellCase[]) {
  const ports = ['input clk', 'input [3:0] control', 'input [127:0] data'];
  const instances = cells.map(({ type, parameters = {}, inputs, outputs }, index) => {
    let used = index % 32;
    const connections = Object.entries(inputs).map(([port, source]) =>
      typeof source === 'string'
        ? `.${port}(${source})`
        : `.${port}(data[${(used += source) - source} +: ${source}])`,
    );
    for (const [port, width] of Object.entries(outputs)) {
      const net = `${type.replace('$', '')}_${index}_${port}`;
      ports.push(`output [${width - 1}:0] ${net}`);
      connections.push(`.${port}(${net})`);
    }
    const overrides = Object.entries(parameters).map(([name, value]) => `.${name}(${value})`);
    return `\\${type} ${overrides.length > 0 ? `#(${overrides})` : ''} cell${index} (${connections});`;
  });
  return `module top (${ports});\n${instances.join('\n')}\nendmodule\n`;
}

async function check(cells: CellCase[], models: string) {
  const source = join(tempFolder({ 'top.v': moduleOf(cells) }), 'top.v');
  // Icarus sees edges at time 0, as inputs leave x. The warm-up lets every flop load.
  await expectSameAsIcarus(synthesize(`read_verilog -icells "${source}"`), [source, modelPath(models)], {
    warmUp: 120,
  });
}

/** Widths of A, B and Y. */
const SHAPES = [
  [3, 2, 7],
  [7, 3, 4],
  [2, 4, 3],
  [35, 6, 40],
];

function operators(names: string, signs: number[][], more: Partial<CellCase> = {}): CellCase[] {
  return names.split(' ').flatMap((name) =>
    SHAPES.flatMap(([A, B, Y]) =>
      signs.map(([A_SIGNED, B_SIGNED]) => {
        const binary = B_SIGNED !== undefined;
        return {
          type: `$${name}`,
          parameters: { A_SIGNED, A_WIDTH: A, Y_WIDTH: Y, ...(binary && { B_SIGNED, B_WIDTH: B }) },
          inputs: { A, ...(binary && { B }), ...more.inputs },
          outputs: Object.fromEntries(['Y', ...Object.keys(more.outputs ?? {})].map((port) => [port, Y])),
        };
      }),
    ),
  );
}

const signs = (text: string) => text.split(' ').map((pair) => [...pair].map(Number));

const COMBINATIONAL: CellCase[] = [
  ...operators('not pos neg logic_not reduce_and reduce_or reduce_xor reduce_xnor reduce_bool', signs('0 1')),
  ...operators('and or xor xnor add sub mul div mod divfloor modfloor', signs('00 11')),
  ...operators('lt le eq ne eqx nex ge gt logic_and logic_or pow', signs('00 11')),
  ...operators('shl shr sshl sshr', signs('00 10')),
  ...operators('shift', signs('00 01 10 11')),
  ...operators('shiftx', signs('00 01')).filter(({ inputs, outputs }) => Number(inputs.A) > outputs.Y),
  ...operators('alu', signs('00 11'), { inputs: { CI: 1, BI: 1 }, outputs: { X: 0, CO: 0 } }),
  { type: '$lcu', parameters: { WIDTH: 6 }, inputs: { P: 6, G: 6, CI: 1 }, outputs: { CO: 6 } },
  { type: '$fa', parameters: { WIDTH: 6 }, inputs: { A: 6, B: 6, C: 6 }, outputs: { X: 6, Y: 6 } },
  {
    type: '$pmux',
    parameters: { WIDTH: 5, S_WIDTH: 3 },
    inputs: { A: 5, B: 15, S: "3'd1 << data[1:0]" },
    outputs: { Y: 5 },
  },
  // The model in Yosys 0.23 is right only for one bit.
  { type: '$bmux', parameters: { WIDTH: 1, S_WIDTH: 3 }, inputs: { A: 8, S: 3 }, outputs: { Y: 1 } },
  { type: '$demux', parameters: { WIDTH: 5, S_WIDTH: 2 }, inputs: { A: 5, S: 2 }, outputs: { Y: 20 } },
  { type: '$tribuf', parameters: { WIDTH: 5 }, inputs: { A: 5, EN: 1 }, outputs: { Y: 5 } },
  { type: '$lut', parameters: { WIDTH: 3, LUT: "8'h6d" }, inputs: { A: 3 }, outputs: { Y: 1 } },
  {
    type: '$sop',
    parameters: { WIDTH: 3, DEPTH: 2, TABLE: "12'b100100_000110" },
    inputs: { A: 3 },
    outputs: { Y: 1 },
  },
  { type: '$slice', parameters: { OFFSET: 2, A_WIDTH: 9, Y_WIDTH: 4 }, inputs: { A: 9 }, outputs: { Y: 4 } },
  { type: '$concat', parameters: { A_WIDTH: 3, B_WIDTH: 4 }, inputs: { A: 3, B: 4 }, outputs: { Y: 7 } },
  {
    type: '$macc',
    parameters: {
      A_WIDTH: 12,
      B_WIDTH: 2,
      Y_WIDTH: 9,
      CONFIG_WIDTH: 20,
      CONFIG: "20'b000_101_1_0__011_100_0_1__0011",
    },
    inputs: { A: 12, B: 2 },
    outputs: { Y: 9 },
  },
];

const CONTROLS: Record<string, string> = {
  C: 'clk',
  R: 'control[0]',
  S: 'control[1]',
  L: 'control[2]',
  E: 'control[3]',
};

/** All the gates that Yosys has a model for, but the flop on the implicit clock of formal verification. */
function gates(): CellCase[] {
  const headers = readFileSync(modelPath('simcells.v'), 'utf8').matchAll(
    /^module \\(\$_(?!FF_)\w+) \((.*)\);/gm,
  );
  return [...headers].map(([, type, list]) => {
    const ports = list.split(', ');
    const output = ports.pop()!;
    const inputs = Object.fromEntries(ports.map((port) => [port, (output === 'Q' && CONTROLS[port]) || 1]));
    return { type, inputs, outputs: { [output]: 1 } };
  });
}

/** Bits with their own set and clear, which must not clock each other. */
const SET_AND_CLEAR: CellCase[] = ['$dffsr', '$dlatchsr'].map((type) => {
  const clock = type === '$dffsr' ? 'CLK' : 'EN';
  return {
    type,
    parameters: { WIDTH: 2, [`${clock}_POLARITY`]: "1'b1", SET_POLARITY: "1'b1", CLR_POLARITY: "1'b0" },
    inputs: { [clock]: 'clk', SET: 'control[1:0]', CLR: 'control[3:2]', D: 2 },
    outputs: { Q: 2 },
  };
});

describe.skipIf(lacks('yosys', 'iverilog'))('cells', () => {
  test('word-level logic', () => check(COMBINATIONAL, 'simlib.v'));
  test('word-level set and clear', () => check(SET_AND_CLEAR, 'simlib.v'));
  test('gates, flops and latches', () => check(gates(), 'simcells.v'));
});
