// Small netlists written out here: faulty ones, and cells that only newer versions of Yosys write.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SluiceError } from '../../runtime/errors.js';
import { load } from '../../src/index.js';
import { tempFolder } from '../support/temp-folder.js';

function netlistFile(content: unknown) {
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  return join(tempFolder({ 'net.json': text }), 'net.json');
}

const ports = {
  clk: { direction: 'input', bits: [2] },
  a: { direction: 'input', bits: [3, 4, 5, 6] },
  y: { direction: 'output', bits: [7, 8, 9, 10] },
};
const { a, y } = ports;

function withCell(cell: object, others = {}) {
  const cells = { u: { attributes: { src: 'top.v:4.3-4.9' }, ...cell } };
  return { modules: { top: { attributes: { top: 1 }, ports, cells }, ...others } };
}

describe('refuses', () => {
  test.each([
    ['cut-off JSON', '{"modules": {\n  "top" 1', /net\.json:2:9: error: this is not valid JSON/],
    ['text that is no JSON', 'module top;', /net\.json.* error: this is not valid JSON/],
    ['other JSON', { name: 'package' }, "'modules' must be present"],
    ['a list', [], 'the whole must be an object'],
    ['no module', { modules: {} }, 'the netlist has no top module'],
    ['two tops', { modules: { a: {}, b: {} } }, 'choose the top module with --top: a, b'],
    [
      'bad bits',
      withCell({ type: '$not', connections: { A: [null] } }),
      "'modules/top/cells/u/connections/A' must be a list",
    ],
    [
      'an unknown cell',
      withCell({ type: '$magic' }),
      "top.v:4:3: error: cells of type $magic are not supported ('u' in module 'top' of",
    ],
    ['a formal cell', withCell({ type: '$anyseq' }), 'only in formal verification'],
    ['a missing module', withCell({ type: 'constructor' }), "module 'constructor' is not in the netlist"],
    [
      'a black box',
      withCell({ type: 'PLL' }, { PLL: { attributes: { blackbox: '1' } } }),
      "'PLL' is a black box",
    ],
    ['recursion', withCell({ type: 'top' }), "module 'top' contains itself"],
    [
      'an unknown port',
      withCell({ type: 'leaf', connections: { clock: [2] } }, { leaf: { ports } }),
      "no port 'clock'; did you mean 'clk'?",
    ],
    [
      'parameters that were not applied',
      withCell({ type: 'leaf', parameters: { W: 1 } }, { leaf: {} }),
      "run 'hierarchy'",
    ],
    [
      'a missing port',
      withCell({ type: '$_NOT_', connections: { Y: [7] } }),
      'port A of this $_NOT_ cell is missing',
    ],
    [
      'a wrong width',
      withCell({ type: '$_NOT_', connections: { A: a.bits, Y: [7] } }),
      'has 4 bits, and needs 1',
    ],
    [
      'a missing parameter',
      withCell({ type: '$not', connections: { A: a.bits, Y: y.bits } }),
      'parameter A_SIGNED',
    ],
    [
      'a slice outside its input',
      withCell({ type: '$slice', parameters: { OFFSET: 2 }, connections: { A: a.bits, Y: y.bits } }),
      'port A of this $slice cell is narrower than its parameters say',
    ],
    [
      'a short table',
      withCell({ type: '$sop', parameters: { DEPTH: 2, TABLE: '01' }, connections: { A: a.bits, Y: [7] } }),
      'too short for 2 products',
    ],
    [
      'a fault far down a source file',
      withCell({ type: '$magic', attributes: { src: 'top.v:12345678.9-12345678.20' } }),
      'top.v:12345678:9: error',
    ],
    [
      'a huge memory',
      { modules: { top: { memories: { m: { width: 64, size: 2 ** 40 } } } } },
      'words of 64 bits is not supported',
    ],
  ])('%s', async (_, content, message) => {
    const loading = load(netlistFile(content));
    await expect(loading).rejects.toThrow(SluiceError);
    await expect(loading).rejects.toThrow(message);
  });
});

const onClock = (FORMAT: string, more = {}) => ({
  parameters: { FORMAT, TRG_ENABLE: 1, TRG_POLARITY: '1', PRIORITY: -1, ...more },
  connections: { TRG: [2], EN: ['1'], A: [3], ARGS: [...a.bits, ...a.bits, ...a.bits] },
});

test('$print prints on its edge', async () => {
  let output = '';
  const cell = { type: '$print', ...onClock('{{{4:> 3ds}}} {4:>02hu} {4:> bu} 5%\n') };
  const simulation = await load(netlistFile(withCell(cell)), { onOutput: (bytes) => (output += bytes) });
  for (const value of [13, 2]) {
    simulation.poke('a', value);
    simulation.step();
  }
  simulation.close();
  expect(output).toBe('{ -3} 0d 1101 5%\n{  2} 02 10 5%\n');
});

test('$check fails on its edge', async () => {
  const cell = { type: '$check', ...onClock('a is {4:> du}', { FLAVOR: 'assert' }) };
  const simulation = await load(netlistFile(withCell(cell)), { onWarning: () => {} });
  for (const value of [1, 6, 3]) {
    simulation.poke('a', value);
    simulation.step();
  }
  expect(simulation.failures).toEqual([expect.stringContaining('top.v:4:3: error: assertion failed a is 6')]);
});

test('an assertion that never holds fails at time 0', async () => {
  const cell = { type: '$assert', connections: { A: ['0'], EN: ['1'] } };
  const simulation = await load(netlistFile(withCell(cell)), { onWarning: () => {} });
  simulation.run({ cycles: 2 });
  expect(simulation.failures).toHaveLength(1);
});

test('$macc_v2 adds products and addends', async () => {
  const sizes = { A_WIDTHS: 2, B_WIDTHS: 2, C_WIDTHS: 4, NPRODUCTS: 1, NADDENDS: 1 };
  const parameters = {
    ...sizes,
    A_SIGNED: 1,
    B_SIGNED: 1,
    C_SIGNED: 0,
    PRODUCT_NEGATED: 0,
    ADDEND_NEGATED: 1,
  };
  const cell = { type: '$macc_v2', parameters, connections: { A: [3, 4], B: [5, 6], C: a.bits, Y: y.bits } };
  const simulation = await load(netlistFile(withCell(cell)));
  simulation.poke('a', 0b1011);
  expect(simulation.peek('y')).toBe(BigInt.asUintN(4, -1n * -2n - 11n));
});

test('$bmux picks a word', async () => {
  const table = [...'1000010000100001'];
  const cell = { type: '$bmux', connections: { A: table, S: [3, 4], Y: y.bits } };
  const simulation = await load(netlistFile(withCell(cell)));
  const picked = [0, 1, 2, 3].map((index) => (simulation.poke('a', index), simulation.peek('y')));
  expect(picked).toEqual([1n, 2n, 4n, 8n]);
});
