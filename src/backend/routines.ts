// The operations that kernels call instead of spelling out: wide shifts on limbs, and the rare ones by definition.

import { Field } from '../../runtime/field.js';
import { LIMB_BITS, limbCount, type Block, type Cell } from '../../runtime/state.js';
import { evaluate } from '../lgraph/evaluate.js';
import type { Kernel, Routine } from '../schedule/kernel/ir.js';
import { operandCells } from '../schedule/plan/layout.js';

function shiftRoutine(
  op: 'shl' | 'lshr' | 'ashr',
  [value, amount, result]: readonly Cell[],
  scratch: Block,
): () => void {
  const { limbs } = scratch;
  const count = limbCount(value.width);
  const spare = count * LIMB_BITS - value.width;
  const amountField = new Field(scratch, amount);
  return () => {
    const by = Math.min(amountField.readNumber(), value.width);
    const top = value.offset + count - 1;
    if (op === 'ashr') limbs[top] = (limbs[top] << spare) >> spare;
    const fill = op === 'ashr' ? limbs[top] >> 31 : 0;
    // Shifting left is reading from below bit 0.
    const from = op === 'shl' ? -by : by;
    const bits = from & 31;
    for (let limb = 0, source = from >> 5; limb < count; limb++, source++) {
      const low = source < 0 ? 0 : source < count ? limbs[value.offset + source] : fill;
      const high = source < -1 ? 0 : source + 1 < count ? limbs[value.offset + source + 1] : fill;
      limbs[result.offset + limb] = (low >>> bits) | ((high << 1) << (31 - bits));
    }
    limbs[result.offset + count - 1] &= -1 >>> spare;
  };
}

function bindRoutine({ operator, widths, offset }: Routine, scratch: Block): () => void {
  const cells = operandCells([...widths, operator.width]).map((cell) => ({
    ...cell,
    offset: cell.offset + offset,
  }));
  const { op } = operator;
  if (op === 'shl' || op === 'lshr' || op === 'ashr') return shiftRoutine(op, cells, scratch);
  const fields = cells.map((cell) => new Field(scratch, cell));
  const operation = { ...operator, args: fields.slice(0, -1) };
  const read = (field: Field): bigint => field.read();
  return () => fields[widths.length].write(evaluate(operation, read, ({ width }) => width));
}

/** Gives a function that does a kernel's routine by number. */
export function bindRoutines({ routines }: Kernel, scratch: Block): (routine: number) => void {
  const bound = routines.map((routine) => bindRoutine(routine, scratch));
  return (routine) => bound[routine]();
}
