// Encodes a kernel's values, tests and memory accesses.

import type { Expr, Place } from '../../schedule/kernel/ir.js';
import { speculationCost } from '../../schedule/kernel/walk.js';
import { isWide } from '../../schedule/kernel/wide.js';
import type { Assembler } from './assembler.js';
import { divide } from './division.js';
import { I32, I64, LOADS, NO_RESULT, Op, operatorCode, OPERATORS, STORES, VECTOR } from './opcodes.js';
import type { Vector, VectorStore } from './vectors.js';
import { wideRotation } from './wide.js';

/** What a function must know of its module. */
export interface Linkage {
  /** Where the scratch limbs start, in bytes. */
  readonly scratch: number;
  /** The type of the function in slot 0 of the table, which `watch` calls. */
  readonly watchType: number;
  readonly vectors: boolean;
  indexOf(name: string): number;
}

/** A choice between sides of no more operations than this, together, evaluates both and does not branch. */
const MAX_SELECT_COST = 6;

export class ExpressionEncoder {
  constructor(
    private readonly assembler: Assembler,
    private readonly linkage: Linkage,
  ) {}

  /** Jumps if a test is as wanted. Each `and` and `or` in it becomes jumps, with no value in between. */
  jumpIf(test: Expr, wanted: boolean, label: number): void {
    if (test.kind !== 'logical') {
      this.value(test);
      if (!wanted) this.assembler.op(Op.eqz);
      this.assembler.jump(Op.brIf, label);
    } else if ((test.op === 'or') === wanted) {
      this.jumpIf(test.a, wanted, label);
      this.jumpIf(test.b, wanted, label);
    } else {
      this.assembler.within(Op.block, NO_RESULT, (decided) => {
        this.jumpIf(test.a, !wanted, decided);
        this.jumpIf(test.b, wanted, label);
      });
    }
  }

  branch(test: Expr, result: number, yes: () => void, no: (() => void) | undefined): void {
    this.assembler.within(Op.block, result, (done) => {
      if (!no) {
        this.jumpIf(test, false, done);
        return yes();
      }
      this.assembler.within(Op.block, NO_RESULT, (otherwise) => {
        this.jumpIf(test, false, otherwise);
        yes();
        this.assembler.jump(Op.br, done);
      });
      no();
    });
  }

  value(expr: Expr): void {
    switch (expr.kind) {
      case 'const':
        return this.assembler.constant(expr.value);
      case 'local':
        return this.assembler.op(Op.get, this.assembler.local(expr.id));
      case 'load':
        this.address(expr.place);
        return this.access(LOADS, expr.place);
      case 'long':
        return void this.assembler.out.byte(Op.long).signedLong(expr.value);
      case 'convert':
        this.value(expr.a);
        return this.assembler.op(Op[expr.op]);
      case 'binary':
      case 'compare': {
        const rotation = expr.kind === 'binary' ? wideRotation(expr) : undefined;
        for (const operand of rotation ?? [expr.a, expr.b]) this.value(operand);
        if (rotation) return this.assembler.op(Op.wideRotateLeft);
        const wide = isWide(expr.b);
        return /div|rem/.test(expr.op)
          ? divide(this.assembler, expr.op, wide)
          : this.assembler.op(operatorCode(expr.op, wide));
      }
      case 'logical':
        return this.branch(
          expr,
          I32,
          () => this.assembler.constant(1),
          () => this.assembler.constant(0),
        );
      case 'choose':
        return this.choose(expr);
      case 'watch':
        this.assembler.constant(0);
        this.assembler.op(Op.callIndirect, this.linkage.watchType);
        this.assembler.out.byte(0);
    }
  }

  private choose({ test, yes, no, eager }: Expr & { kind: 'choose' }): void {
    const isSelect =
      eager ?? (test.kind !== 'logical' && speculationCost(yes) + speculationCost(no) <= MAX_SELECT_COST);
    if (!isSelect) {
      return this.branch(
        test,
        isWide(no) ? I64 : I32,
        () => this.value(yes),
        () => this.value(no),
      );
    }
    for (const operand of [yes, no, test]) this.value(operand);
    this.assembler.op(Op.select);
  }

  store(place: Place, value: Expr): void {
    this.address(place);
    this.value(value);
    this.access(STORES, place);
  }

  storeVector({ place, value, lanes }: VectorStore): void {
    this.address(place);
    this.vector(value, lanes);
    this.vectorAccess(VECTOR.store, place);
  }

  private vector(vector: Vector, lanes: 2 | 4): void {
    if (vector.kind === 'load') {
      this.address(vector.place);
      return this.vectorAccess(VECTOR.load, vector.place);
    }
    if (vector.kind === 'splat') this.value(vector.value);
    else for (const operand of [vector.a, vector.b]) this.vector(operand, lanes);
    this.assembler.op(Op.vector, VECTOR[lanes][vector.kind === 'splat' ? 'splat' : vector.op]);
  }

  private vectorAccess(opcode: number, place: Place): void {
    this.assembler.op(Op.vector, opcode);
    this.assembler.out.byte(2).unsigned(this.offsetOf(place));
  }

  private offsetOf({ space, bytes, offset }: Place): number {
    return (space === 'scratch' ? this.linkage.scratch : 0) + offset * bytes;
  }

  /** The part of an address that is not constant. */
  private address({ space, bytes, index }: Place): void {
    if (index)
      this.value(
        bytes === 1
          ? index
          : { kind: 'binary', op: 'shl', a: index, b: { kind: 'const', value: bytes >> 1 } },
      );
    if (space === 'instance') this.assembler.op(Op.get, this.assembler.base);
    else if (!index) this.assembler.constant(0);
    if (space === 'instance' && index) this.assembler.op(OPERATORS.add);
  }

  private access(opcodes: typeof LOADS | typeof STORES, place: Place): void {
    const { bytes, wide } = place;
    const wideOpcode = opcodes === LOADS ? Op.wideLoad : Op.wideStore;
    this.assembler.op(wide ? wideOpcode : opcodes[bytes], bytes >> 1);
    this.assembler.out.unsigned(this.offsetOf(place));
  }
}
