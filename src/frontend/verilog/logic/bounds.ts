// What can be proved about a value from the shape of its expression.

import type { Expression } from '../../../lnast/tree.js';
import { bitLength, ones, toSigned } from '../../../support/bits.js';

/** How far into an expression the proofs look, and at how many parts of a concatenation. */
const DEPTH = 8;
const PARTS = 8;

const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

function maximumOfParts({ args, width }: Expression, depth: number): bigint {
  let high = 0n;
  for (const part of args.slice(-PARTS).reverse()) {
    high = (high << BigInt(part.width)) | maximum(part, depth);
    width -= part.width;
  }
  return (high << BigInt(width)) | ones(width);
}

/** An upper bound of the value, taken as unsigned. */
export function maximum(node: Expression, depth = DEPTH): bigint {
  if (node.op === 'const') return node.value;
  const full = ones(node.width);
  if (depth === 0) return full;
  const bound = (index: number): bigint => maximum(node.args[index], depth - 1);
  const second = node.args.at(1);
  const known = second?.op === 'const' ? second.value : undefined;
  switch (node.op) {
    case 'concat':
      return maximumOfParts(node, depth - 1);
    case 'slice':
      return least(full, bound(0) >> BigInt(node.offset));
    case 'and':
      return least(bound(0), bound(1));
    case 'or':
    case 'xor':
      return ones(bitLength(bound(0) | bound(1)));
    case 'add':
      return least(full, bound(0) + bound(1));
    case 'sub':
      return node.args[0].op === 'const' && bound(1) <= bound(0) ? bound(0) : full;
    case 'mul':
      return least(full, bound(0) * bound(1));
    case 'udiv':
      return known ? bound(0) / known : bound(0);
    case 'urem':
      return least(bound(0), greatest(bound(1) - 1n, 0n));
    case 'shl':
      return bound(1) < node.width ? least(full, bound(0) << bound(1)) : full;
    case 'lshr':
      return bound(0) >> least(known ?? 0n, BigInt(node.width));
    case 'mux':
      return greatest(bound(1), bound(2));
    default:
      return full;
  }
}

/**
 * The bits that a value needs if carries are left out of account, as a designer does who writes
 * `count <= count + 1`. A negative constant needs the bits of its two's complement.
 */
export function significantBits(node: Expression, depth = DEPTH): number {
  if (node.op === 'const') {
    const signed = toSigned(node.value, node.width);
    return signed < 0n ? bitLength(~signed) + 1 : bitLength(signed);
  }
  if (depth === 0) return 0;
  const widest = (args: readonly Expression[]): number =>
    Math.max(...args.map((arg) => significantBits(arg, depth - 1)));
  switch (node.op) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'or':
    case 'xor':
    case 'not':
    case 'sext':
      return widest(node.args);
    case 'shl':
    case 'pow':
    case 'ashr':
    case 'sdiv':
    case 'srem':
      return widest([node.args[0]]);
    case 'mux':
      return widest(node.args.slice(1));
    default:
      return bitLength(maximum(node));
  }
}
