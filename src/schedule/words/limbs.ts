// Wiring, comparison and arithmetic on values that are split into limbs: a machine word each, but for a shorter last one.

import type { NodeId } from '../../lgraph/graph.js';
import type { Words } from './word.js';

export type Limbs = readonly NodeId[];

/** Makes each limb of a value from its width and its number. */
export function eachLimb(
  words: Words,
  width: number,
  make: (width: number, limb: number) => NodeId,
): NodeId[] {
  return Array.from({ length: Math.ceil(width / words.size) }, (_, limb) =>
    make(Math.min(words.size, width - limb * words.size), limb),
  );
}

export function widthOf(words: Words, limbs: Limbs): number {
  return (limbs.length - 1) * words.size + words.width(limbs[limbs.length - 1]);
}

export function constantLimbs(words: Words, width: number, value: bigint): Limbs {
  if (width <= words.size) return [words.constant(width, value)];
  const step = words.size / 4;
  const digits = value.toString(16).padStart(Math.ceil(width / words.size) * step, '0');
  return eachLimb(words, width, (bits, limb) =>
    words.constant(bits, BigInt(`0x${digits.substr(digits.length - step * (limb + 1), step)}`)),
  );
}

export function sliceLimbs(words: Words, limbs: Limbs, offset: number, width: number): Limbs {
  return eachLimb(words, width, (bits, limb) => {
    const first = Math.floor(offset / words.size) + limb;
    const start = offset % words.size;
    const low = Math.min(bits, words.size - start);
    const piece = words.slice(limbs[first], start, low);
    return low === bits ? piece : words.concat([piece, words.slice(limbs[first + 1], 0, bits - low)]);
  });
}

/** Joins words of any widths, the least significant first. */
export function concatLimbs(words: Words, pieces: readonly NodeId[]): Limbs {
  const limbs: NodeId[][] = [];
  let room = 0;
  for (const piece of pieces) {
    for (let done = 0; done < words.width(piece);) {
      if (room === 0) [limbs[limbs.length], room] = [[], words.size];
      const bits = Math.min(room, words.width(piece) - done);
      limbs[limbs.length - 1].push(words.slice(piece, done, bits));
      [done, room] = [done + bits, room - bits];
    }
  }
  return limbs.map((parts) => words.concat(parts));
}

/** A limb full of the top bit. */
export function signLimb(words: Words, limbs: Limbs): NodeId {
  const top = limbs[limbs.length - 1];
  return words.resize(words.slice(top, words.width(top) - 1, 1), words.size, true);
}

export function signExtendLimbs(words: Words, limbs: Limbs, width: number): Limbs {
  return eachLimb(words, width, (bits, limb) =>
    words.resize(limbs[limb] ?? signLimb(words, limbs), bits, true),
  );
}

export function equalLimbs(words: Words, a: Limbs, b: Limbs): NodeId {
  return a
    .map((limb, index) => words.binary('eq', limb, b[index]))
    .reduce((all, one) => words.binary('and', all, one));
}

/** A word of at most 32 bits with the value, or all ones if that does not fit. */
export function saturated(words: Words, limbs: Limbs): NodeId {
  const width = widthOf(words, limbs);
  if (width <= 32) return limbs[0];
  const fits = equalLimbs(
    words,
    sliceLimbs(words, limbs, 32, width - 32),
    constantLimbs(words, width - 32, 0n),
  );
  return words.mux(fits, words.slice(limbs[0], 0, 32), words.constant(32, -1));
}

export function lessLimbs(words: Words, op: 'ult' | 'slt', a: Limbs, b: Limbs): NodeId {
  const less = (limb: number): NodeId => words.binary(limb === a.length - 1 ? op : 'ult', a[limb], b[limb]);
  let result = less(0);
  for (let limb = 1; limb < a.length; limb++) {
    result = words.mux(words.binary('eq', a[limb], b[limb]), result, less(limb));
  }
  return result;
}

export function parityOf(words: Words, limbs: Limbs): NodeId {
  let word = limbs.reduce((all, limb) => words.binary('xor', all, words.resize(limb, words.width(all))));
  while (words.width(word) > 1) {
    const half = words.width(word) >> 1;
    const rest = words.width(word) - half;
    word = words.binary('xor', words.slice(word, 0, rest), words.resize(words.slice(word, rest, half), rest));
  }
  return word;
}

export function addLimbs(words: Words, op: 'add' | 'sub', a: Limbs, b: Limbs): Limbs {
  const wrapped = (before: NodeId, operand: NodeId, after: NodeId): NodeId => {
    if (words.value(operand) === 0n) return words.constant(1, 0);
    if (op === 'add' && words.value(operand) === 1n) return words.equals(after, 0);
    return op === 'add' ? words.binary('ult', after, operand) : words.binary('ult', before, operand);
  };
  let carry = words.constant(1, 0);
  return a.map((limb, index) => {
    const partial = words.binary(op, limb, b[index]);
    const carryIn = words.resize(carry, words.width(limb));
    // The top of a counter seldom changes, and as a mux it is not written when it holds.
    const counts = index === a.length - 1 && words.value(b[index]) === 0n;
    const sum = counts
      ? words.mux(carry, words.binary(op, limb, words.constant(words.width(limb), 1)), limb)
      : words.binary(op, partial, carryIn);
    if (index < a.length - 1)
      carry = words.binary('or', wrapped(limb, b[index], partial), wrapped(partial, carryIn, sum));
    return sum;
  });
}

/** The upper half of the product of two limbs, from the four products of their halves. */
function highProduct(words: Words, a: NodeId, b: NodeId): NodeId {
  const half = (word: NodeId, upper: number): NodeId =>
    words.resize(words.slice(word, (upper * words.size) / 2, words.size / 2), words.size);
  const product = (i: number, j: number): NodeId => words.binary('mul', half(a, i), half(b, j));
  const first = words.binary('add', product(1, 0), half(product(0, 0), 1));
  const second = words.binary('add', product(0, 1), half(first, 0));
  return words.binary('add', words.binary('add', product(1, 1), half(first, 1)), half(second, 1));
}

/** Schoolbook multiplication: quadratic in the number of limbs. */
export function multiplyLimbs(words: Words, a: Limbs, b: Limbs): Limbs {
  if (a.length === 1) return [words.binary('mul', a[0], b[0])];
  const zero = words.constant(words.size, 0);
  const [x, y] = [a, b].map((limbs) => limbs.map((limb) => words.resize(limb, words.size)));
  let sum: Limbs = x.map(() => zero);
  y.forEach((factor, row) => {
    const low = x.map((_, limb) => (limb < row ? zero : words.binary('mul', x[limb - row], factor)));
    const high = x.map((_, limb) => (limb <= row ? zero : highProduct(words, x[limb - row - 1], factor)));
    sum = addLimbs(words, 'add', addLimbs(words, 'add', sum, low), high);
  });
  return sum.map((limb, index) => words.resize(limb, words.width(a[index])));
}
