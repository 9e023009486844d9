// Instruction selection for an operation with a result or an operand of 33 to 64 bits.

import type { NodeId } from '../../lgraph/graph.js';
import type { Operation } from '../../lgraph/ops.js';
import { ones } from '../../support/bits.js';
import { compare, lowMask, masked, signExtended } from '../kernel/expr.js';
import type { Expr } from '../kernel/ir.js';
import { long, lowBits, narrowed, wideBinary, wideShift } from '../kernel/wide.js';

interface Operand {
  readonly width: number;
  readonly value: Expr;
}

function signed({ width, value }: Operand): Expr {
  if (width <= 32) return { kind: 'convert', op: 'widenSigned', a: signExtended(value, width) };
  return wideShift('ashr', wideShift('shl', value, 64 - width), 64 - width);
}

/** The field of a wide value, where it lies after a shift down. */
function sliceOf(a: Operand, offset: number, width: number): Expr {
  const shifted = wideShift('lshr', a.value, offset);
  const isTop = offset + width === a.width;
  if (width > 32) return isTop ? shifted : lowBits(shifted, width);
  return isTop ? narrowed(shifted) : masked(narrowed(shifted), lowMask(width));
}

function concatOf(parts: readonly Operand[]): Expr {
  let offset = 0;
  let fixed = 0n;
  const terms: Expr[] = [];
  for (const { value, width } of parts) {
    if (value.kind === 'const' || value.kind === 'long')
      fixed |= (BigInt(value.value) & ones(width)) << BigInt(offset);
    else terms.push(wideShift('shl', value, offset));
    offset += width;
  }
  if (fixed !== 0n || terms.length === 0) terms.push(long(fixed));
  return terms.reduce((all, term) => wideBinary('or', all, term));
}

export function selectWide(node: Operation<NodeId>, operands: readonly Operand[]): Expr {
  const { width } = node;
  const [a, b] = operands;
  switch (node.op) {
    case 'const':
      return long(node.value);
    case 'not':
      return wideBinary('xor', a.value, long(ones(width)));
    case 'and':
    case 'or':
    case 'xor':
    case 'lshr':
    case 'udiv':
    case 'urem':
      return wideBinary(node.op, a.value, b.value);
    case 'add':
    case 'sub':
    case 'mul':
    case 'shl':
      return lowBits(wideBinary(node.op, a.value, b.value), width);
    case 'ashr':
      return lowBits(wideBinary(node.op, signed(a), b.value), width);
    case 'sdiv':
    case 'srem':
      return lowBits(wideBinary(node.op, signed(a), signed(b)), width);
    case 'eq':
    case 'ult':
      return compare(node.op, a.value, b.value);
    case 'slt':
      return compare('slt', wideShift('shl', a.value, 64 - a.width), wideShift('shl', b.value, 64 - a.width));
    case 'slice':
      return sliceOf(a, node.offset, width);
    case 'concat':
      return concatOf(operands);
    case 'sext':
      return lowBits(signed(a), width);
    default:
      throw new Error(`'${node.op}' is left in a word graph`);
  }
}
