import { describe, expect, test } from 'vitest';
import { armCount, armOf, evaluate } from '../../src/lgraph/evaluate.js';
import type { BinaryOp, Operator } from '../../src/lgraph/ops.js';
import { realToBits, type RealFunction } from '../../src/lgraph/reals.js';

type Sized = [width: number, value: bigint];

const run = (operator: Operator, ...args: Sized[]) =>
  evaluate<Sized>(
    { ...operator, args },
    ([, value]) => value,
    ([width]) => width,
  );

describe('evaluate', () => {
  test.each<[BinaryOp, number, number, number]>([
    ['and', 0b1100, 0b1010, 0b1000],
    ['or', 0b1100, 0b1010, 0b1110],
    ['xor', 0b1100, 0b1010, 0b0110],
    ['add', 200, 100, 44],
    ['sub', 1, 2, 255],
    ['mul', 16, 17, 16],
    ['udiv', 249, 2, 124],
    ['urem', 249, 2, 1],
    ['sdiv', 249, 2, 253],
    ['srem', 249, 2, 255],
    ['srem', 7, 254, 1],
    ['sdiv', 128, 255, 128],
    ['udiv', 9, 0, 0],
    ['srem', 9, 0, 0],
    ['eq', 5, 5, 1],
    ['ult', 1, 255, 1],
    ['slt', 1, 255, 0],
    ['shl', 0x81, 1, 2],
    ['lshr', 0x81, 1, 0x40],
    ['ashr', 0x81, 1, 0xc0],
    ['pow', 3, 6, 217],
    ['pow', 0, 0, 1],
  ])('%s of the bytes %i and %i is %i', (op, a, b, expected) => {
    const width = ['eq', 'ult', 'slt'].includes(op) ? 1 : 8;
    expect(run({ op, width }, [8, BigInt(a)], [8, BigInt(b)])).toBe(BigInt(expected));
  });

  test.each<[BinaryOp, bigint]>([
    ['shl', 0n],
    ['lshr', 0n],
    ['ashr', 255n],
    ['pow', 1n],
  ])('%s takes a huge second operand', (op, expected) => {
    expect(run({ op, width: 8 }, [8, 0x81n], [128, 1n << 100n])).toBe(expected);
  });

  test.each<[Operator, Sized[], bigint]>([
    [{ op: 'not', width: 70 }, [[70, 1n]], 2n ** 70n - 2n],
    [{ op: 'parity', width: 1 }, [[70, 2n ** 69n + 3n]], 1n],
    [{ op: 'slice', width: 8, offset: 4 }, [[16, 0xabcdn]], 0xbcn],
    [
      { op: 'concat', width: 12 },
      [
        [4, 0xan],
        [8, 0x0bn],
      ],
      0x0ban,
    ],
    [{ op: 'sext', width: 8 }, [[3, 0b101n]], 0xfdn],
    [
      { op: 'mux', width: 4 },
      [
        [1, 1n],
        [4, 7n],
        [4, 9n],
      ],
      7n,
    ],
    [
      { op: 'mux', width: 4 },
      [
        [1, 0n],
        [4, 7n],
        [4, 9n],
      ],
      9n,
    ],
  ])('case %# of the other operations', (operator, args, expected) => {
    expect(run(operator, ...args)).toBe(expected);
  });

  test('select gives a listed arm its value, and any other arm `otherwise`', () => {
    const select: Operator = { op: 'select', width: 8, table: { labels: [[0n, 3n], [1n]] }, arms: [0, 2] };
    const results = [0n, 1n, 2n, 3n].map((selector) =>
      run(select, [2, selector], [8, 99n], [8, 10n], [8, 12n]),
    );
    expect(results).toEqual([10n, 99n, 12n, 10n]);
  });

  test('a table has an arm for no match unless its labels cover the selector', () => {
    const table = { labels: [[0n], [1n]] };
    expect([armCount(table, 1), armCount(table, 2), armOf(table, 3n)]).toEqual([2, 3, 2]);
  });

  test.each<[RealFunction, number, Sized[], bigint]>([
    ['fromSigned', 64, [[8, 0xfen]], 0xc000000000000000n],
    [
      'div',
      64,
      [
        [64, realToBits(1)],
        [64, realToBits(2)],
      ],
      0x3fe0000000000000n,
    ],
    ['round', 8, [[64, realToBits(-2.5)]], 0xfdn],
    [
      'le',
      1,
      [
        [64, realToBits(NaN)],
        [64, realToBits(0)],
      ],
      0n,
    ],
  ])('the real function %s', (fn, width, args, expected) => {
    expect(run({ op: 'real', fn, width }, ...args)).toBe(expected);
  });
});
