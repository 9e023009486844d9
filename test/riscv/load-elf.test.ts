import { describe, expect, test } from 'vitest';
import { load } from '../../src/index.js';
import { loadElf } from '../../src/riscv/index.js';
import { ROOT } from '../support/command.js';
import { elfFile } from './elf-builder.js';

async function memories(parameters = {}) {
  const printed = [];
  const onOutput = (bytes) => printed.push(bytes.toString());
  const sim = await load(`${ROOT}test/riscv/designs/memories.v`, {
    parameters,
    onOutput,
    onWarning: () => {},
  });
  const store = (index, value) => {
    sim.poke('store', 1);
    sim.poke('index', index);
    sim.poke('value', value);
    sim.step();
    sim.poke('store', 0);
  };
  return { sim, store, printed: () => printed.join('') };
}

describe('a program', () => {
  const PROGRAM = { address: 0x8000_0001, bytes: [0x11, 0x22, 0x33, 0x44], zeros: 1 };

  test.each([
    [8, [0xffn, 0x11n, 0x22n, 0x33n, 0x44n, 0n, 0xffn]],
    [24, [0x2211ffn, 0x004433n, 0xffffffn]],
    [32, [0x332211ffn, 0xffff0044n, 0xffffffffn]],
    [72, [0xffffff0044332211ffn]],
  ])('goes into %i-bit words, and leaves the bytes around it', async (WIDTH, words) => {
    const { sim } = await memories({ WIDTH });
    const memory = sim.memory('main');
    words.forEach((_, word) => memory.set(word, -1));
    expect(loadElf(sim, elfFile(PROGRAM))).toMatchObject({ base: 0x8000_0000n, hosted: false });
    expect(words.map((_, word) => memory.getBig(word))).toEqual(words);
  });

  test.each([
    ['in a memory aligned to its size', {}, {}, 0x1208, 'main[130]'],
    ['in a memory whose indices are word addresses', { FIRST: 100 }, {}, 0x400, 'main[256]'],
    ['from a given base', {}, { base: 0x1200 }, 0x1208, 'main[2]'],
    ['in a named memory', {}, { memory: 'other' }, 0x1208, 'other[2]'],
  ])('is placed %s', async (_, parameters, options, address, word) => {
    const { sim } = await memories(parameters);
    loadElf(sim, elfFile({ address, bytes: [42] }), options);
    expect(sim.peek(word)).toBe(42n);
  });

  test.each([
    [{ OTHER: 128 }, {}, /several memories.*main.*other/],
    [{ WIDTH: 36 }, {}, /36-bit words are not whole bytes/],
    [{}, { base: 0 }, /does not fit.*0x80000001-0x80000005.*0x0-0x3ff/],
    [{}, { memory: 'mian' }, /did you mean '.*main'/],
  ])('is refused with %o and %o', async (parameters, options, cause) => {
    const { sim } = await memories(parameters);
    expect(() => loadElf(sim, elfFile(PROGRAM), options)).toThrow(cause);
  });
});

describe('tohost', () => {
  const PROGRAM = { address: 0, bytes: [0], tohost: 16 };

  test.each([
    [
      32,
      [
        [5, 0x0101_0000],
        [4, 0x41],
      ],
    ],
    [
      64,
      [
        [2, 0x0101_0000_0000_0000n],
        [2, 0x0101_0000_0000_0041n],
      ],
    ],
    [
      256,
      [
        [0, 7n],
        [0, (0x0101_0000_0000_0041n << 128n) | 7n],
      ],
    ],
  ])('prints once the low half is stored, in %i-bit words', async (WIDTH, [first, second]) => {
    const { sim, store, printed } = await memories({ WIDTH });
    loadElf(sim, elfFile(PROGRAM));
    store(...first);
    sim.step(3);
    expect(printed()).toBe('');
    store(...second);
    sim.step(3);
    expect([printed(), sim.finished]).toEqual(['A', false]);
  });

  test.each([
    [1, []],
    [7, [expect.stringContaining('exited with code 3')]],
    [0x80, [expect.stringContaining('wrote 0x80 to tohost')]],
  ])('finishes on %i', async (request, failures) => {
    const { sim, store } = await memories();
    loadElf(sim, elfFile(PROGRAM));
    store(4, request);
    expect([sim.finished, sim.failures]).toEqual([true, failures]);
  });
});
