// Writes the instructions of one function, and keeps count of its locals and its open blocks.

import type { KernelFunction } from '../../schedule/kernel/ir.js';
import { localsOf } from '../../schedule/kernel/walk.js';
import { Bytes } from './bytes.js';
import { I32, I64, NO_RESULT, Op } from './opcodes.js';
import { wideLocalsOf } from './wide.js';

/** A block's label is the number of blocks that were open before it. */
export class Assembler {
  readonly out = new Bytes();
  /** The parameter with an instance's base, which is in bytes here. */
  readonly base: number;
  /** The first of two locals of each size that hold no value of the kernel's. */
  readonly spare: { readonly narrow: number; readonly wide: number };
  private readonly locals = new Map<number, number>();
  private depth = 0;

  /** Starts with the declaration of the locals. */
  constructor({ hasArgument, hasBase, body }: KernelFunction) {
    this.base = hasArgument ? 1 : 0;
    const parameters = this.base + Number(hasBase);
    let count = parameters;
    const wide = wideLocalsOf(body);
    for (const id of localsOf(body)) if (!wide.has(id)) this.locals.set(id, id === 0 ? 0 : count++);
    this.spare = { narrow: count, wide: count + 2 + wide.size };
    count += 2;
    this.out.unsigned(2);
    this.out.unsigned(count - parameters).byte(I32);
    this.out.unsigned(wide.size + 2).byte(I64);
    for (const id of wide) this.locals.set(id, count++);
  }

  op(code: number, immediate?: number): void {
    this.out.byte(code);
    if (immediate !== undefined) this.out.unsigned(immediate);
  }

  constant(value: number): void {
    this.out.byte(Op.const).signed(value);
  }

  local(id: number): number {
    return this.locals.get(id) as number;
  }

  within(opcode: number, result: number, body: (label: number) => void): void {
    this.out.byte(opcode).byte(result);
    body(this.depth++);
    this.close();
  }

  jump(opcode: number, label: number): void {
    this.op(opcode, this.depth - 1 - label);
  }

  /** Goes to the label that the value on the stack picks, or to the last if there are too few. */
  jumpThrough(labels: readonly number[]): void {
    this.op(Op.brTable, labels.length - 1);
    for (const label of labels) this.out.unsigned(this.depth - 1 - label);
  }

  /** Opens a block with no result, and gives its label. */
  open(): number {
    this.out.byte(Op.block).byte(NO_RESULT);
    return this.depth++;
  }

  close(): void {
    this.depth--;
    this.op(Op.end);
  }
}
