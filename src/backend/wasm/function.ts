// Encodes one kernel function. An instance's base is in bytes here.

import type { Call, Code, Expr, KernelFunction, Place, Statement } from '../../schedule/kernel/ir.js';
import { localsOf, speculationCost } from '../../schedule/kernel/walk.js';
import { isWide } from '../../schedule/kernel/wide.js';
import { Bytes } from './bytes.js';
import { I32, I64, LOADS, NO_RESULT, Op, operatorCode, OPERATORS, STORES, VECTOR } from './opcodes.js';
import { vectorStoreAt, type Vector } from './vectors.js';
import { wideLocalsOf, wideRotation } from './wide.js';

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
/** A switch gets a table while that has at most this many entries for each label, beyond a few for free. */
const TABLE_SPREAD = 4;
const FREE_ENTRIES = 128;
/** Up to this many labels are tried one by one. */
const MAX_COMPARISONS = 4;

class FunctionEncoder {
  private readonly out = new Bytes();
  private readonly locals = new Map<number, number>();
  private readonly parameters: number;
  private readonly base: number;
  /** The last two locals of each size are for the operands of a division. */
  private readonly spare: { readonly narrow: number; readonly wide: number };
  /** The open blocks. A label is the number that were open before its own. */
  private depth = 0;

  constructor(
    private readonly source: KernelFunction,
    private readonly linkage: Linkage,
  ) {
    this.base = source.hasArgument ? 1 : 0;
    this.parameters = this.base + Number(source.hasBase);
    let count = this.parameters;
    const wide = wideLocalsOf(source.body);
    for (const id of localsOf(source.body)) if (!wide.has(id)) this.locals.set(id, id === 0 ? 0 : count++);
    this.spare = { narrow: count, wide: count + 2 + wide.size };
    count += 2;
    for (const id of wide) this.locals.set(id, count++);
  }

  encode(): Uint8Array {
    const { out, spare } = this;
    out.unsigned(2);
    out.unsigned(spare.narrow + 2 - this.parameters).byte(I32);
    out.unsigned(spare.wide - spare.narrow).byte(I64);
    this.code(this.source.body);
    return this.out.byte(Op.end).view;
  }

  private code(code: Code): void {
    for (let at = 0; at < code.length;) {
      const vector = this.linkage.vectors ? vectorStoreAt(code, at) : undefined;
      if (vector) {
        this.address(vector.place);
        this.vector(vector.value, vector.lanes);
        this.vectorAccess(VECTOR.store, vector.place);
      } else this.statement(code[at]);
      at += vector?.lanes ?? 1;
    }
  }

  private vector(vector: Vector, lanes: 2 | 4): void {
    if (vector.kind === 'load') {
      this.address(vector.place);
      return this.vectorAccess(VECTOR.load, vector.place);
    }
    if (vector.kind === 'splat') this.value(vector.value);
    else for (const operand of [vector.a, vector.b]) this.vector(operand, lanes);
    this.op(Op.vector, VECTOR[lanes][vector.kind === 'splat' ? 'splat' : vector.op]);
  }

  private vectorAccess(opcode: number, place: Place): void {
    this.op(Op.vector, opcode);
    this.out.byte(2).unsigned(this.offsetOf(place));
  }

  private offsetOf({ space, bytes, offset }: Place): number {
    return (space === 'scratch' ? this.linkage.scratch : 0) + offset * bytes;
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'assign':
        this.value(statement.value);
        return this.op(Op.set, this.local(statement.local));
      case 'store':
        this.address(statement.place);
        this.value(statement.value);
        return this.access(STORES, statement.place);
      case 'if':
        return this.branch(
          statement.test,
          NO_RESULT,
          () => this.code(statement.yes),
          statement.no.length > 0 ? () => this.code(statement.no) : undefined,
        );
      case 'switch':
        return this.switch(statement);
      case 'while':
        return this.within(Op.block, NO_RESULT, (done) =>
          this.within(Op.loop, NO_RESULT, (again) => {
            this.jumpIf(statement.test, false, done);
            this.code(statement.body);
            this.jump(Op.br, again);
          }),
        );
      case 'return':
        this.value(statement.value);
        return this.op(Op.return);
      default:
        return this.call(statement);
    }
  }

  private op(code: number, immediate?: number): void {
    this.out.byte(code);
    if (immediate !== undefined) this.out.unsigned(immediate);
  }

  private constant(value: number): void {
    this.out.byte(Op.const).signed(value);
  }

  private local(id: number): number {
    return this.locals.get(id) as number;
  }

  private within(opcode: number, result: number, body: (label: number) => void): void {
    this.out.byte(opcode).byte(result);
    body(this.depth++);
    this.depth--;
    this.op(Op.end);
  }

  private jump(opcode: number, label: number): void {
    this.op(opcode, this.depth - 1 - label);
  }

  /** Jumps if a test is as wanted. Each `and` and `or` in it becomes jumps, with no value in between. */
  private jumpIf(test: Expr, wanted: boolean, label: number): void {
    if (test.kind !== 'logical') {
      this.value(test);
      if (!wanted) this.op(Op.eqz);
      this.jump(Op.brIf, label);
    } else if ((test.op === 'or') === wanted) {
      this.jumpIf(test.a, wanted, label);
      this.jumpIf(test.b, wanted, label);
    } else {
      this.within(Op.block, NO_RESULT, (decided) => {
        this.jumpIf(test.a, !wanted, decided);
        this.jumpIf(test.b, wanted, label);
      });
    }
  }

  private branch(test: Expr, result: number, yes: () => void, no: (() => void) | undefined): void {
    this.within(Op.block, result, (done) => {
      if (!no) {
        this.jumpIf(test, false, done);
        return yes();
      }
      this.within(Op.block, NO_RESULT, (otherwise) => {
        this.jumpIf(test, false, otherwise);
        yes();
        this.jump(Op.br, done);
      });
      no();
    });
  }

  /** A block for each case, whose end is where that case's code starts. */
  private switch({ selector, cases, otherwise }: Statement & { kind: 'switch' }): void {
    this.within(Op.block, NO_RESULT, (done) => {
      for (let count = 0; count <= cases.length; count++) this.out.byte(Op.block).byte(NO_RESULT);
      this.depth += cases.length + 1;
      const targets = cases.flatMap(({ labels }, index) =>
        labels.map((value) => ({ value, label: this.depth - 1 - index })),
      );
      this.dispatch(
        selector,
        targets.sort((a, b) => a.value - b.value),
        done + 1,
      );
      for (const body of [...cases.map((item) => item.body), otherwise]) {
        this.depth--;
        this.op(Op.end);
        this.code(body);
        this.jump(Op.br, done);
      }
    });
  }

  private dispatch(
    selector: Expr,
    targets: readonly { value: number; label: number }[],
    otherwise: number,
  ): void {
    const compared = (op: 'eq' | 'slt', value: number): Expr => ({
      kind: 'compare',
      op,
      a: selector,
      b: { kind: 'const', value },
    });
    if (targets.length <= MAX_COMPARISONS) {
      for (const { value, label } of targets) this.jumpIf(compared('eq', value), true, label);
      return this.jump(Op.br, otherwise);
    }
    const first = targets[0].value;
    const span = targets[targets.length - 1].value - first + 1;
    if (span > FREE_ENTRIES + TABLE_SPREAD * targets.length) {
      const half = targets.length >> 1;
      const side = (part: typeof targets) => (): void => this.dispatch(selector, part, otherwise);
      this.branch(compared('slt', targets[half].value), NO_RESULT, side(targets.slice(0, half)), undefined);
      return side(targets.slice(half))();
    }
    const table = new Array<number>(span + 1).fill(otherwise);
    for (const { value, label } of targets) table[value - first] = label;
    this.value({ kind: 'binary', op: 'sub', a: selector, b: { kind: 'const', value: first } });
    this.op(Op.brTable, span);
    for (const label of table) this.out.unsigned(this.depth - 1 - label);
  }

  private call(statement: Call): void {
    if (statement.kind === 'routine') this.constant(statement.routine);
    else if (statement.kind === 'task') {
      this.constant(statement.site);
      this.baseAt(this.source.hasBase ? 'instance' : 'state', 0);
    } else if (statement.base) this.baseAt(statement.base.space, statement.base.offset);
    this.op(Op.call, this.linkage.indexOf(statement.kind === 'call' ? statement.name : `$${statement.kind}`));
  }

  private baseAt(space: 'state' | 'instance', limbs: number): void {
    this.constant(4 * limbs);
    if (space === 'state') return;
    this.op(Op.get, this.base);
    this.op(OPERATORS.add);
  }

  /** The part of an address that is not constant. */
  private address({ space, bytes, index }: Place): void {
    if (index)
      this.value(
        bytes === 1
          ? index
          : { kind: 'binary', op: 'shl', a: index, b: { kind: 'const', value: bytes >> 1 } },
      );
    if (space === 'instance') this.op(Op.get, this.base);
    else if (!index) this.constant(0);
    if (space === 'instance' && index) this.op(OPERATORS.add);
  }

  private access(opcodes: typeof LOADS | typeof STORES, place: Place): void {
    const { bytes, wide } = place;
    const wideOpcode = opcodes === LOADS ? Op.wideLoad : Op.wideStore;
    this.op(wide ? wideOpcode : opcodes[bytes], bytes >> 1);
    this.out.unsigned(this.offsetOf(place));
  }

  private value(expr: Expr): void {
    switch (expr.kind) {
      case 'const':
        return this.constant(expr.value);
      case 'local':
        return this.op(Op.get, this.local(expr.id));
      case 'load':
        this.address(expr.place);
        return this.access(LOADS, expr.place);
      case 'long':
        return void this.out.byte(Op.long).signedLong(expr.value);
      case 'convert':
        this.value(expr.a);
        return this.op(Op[expr.op]);
      case 'binary':
      case 'compare': {
        const rotation = expr.kind === 'binary' ? wideRotation(expr) : undefined;
        for (const operand of rotation ?? [expr.a, expr.b]) this.value(operand);
        if (rotation) return this.op(Op.wideRotateLeft);
        const wide = isWide(expr.b);
        return /div|rem/.test(expr.op) ? this.divide(expr.op, wide) : this.op(operatorCode(expr.op, wide));
      }
      case 'logical':
        return this.branch(
          expr,
          I32,
          () => this.constant(1),
          () => this.constant(0),
        );
      case 'choose':
        return this.choose(expr);
      case 'watch':
        this.constant(0);
        this.op(Op.callIndirect, this.linkage.watchType);
        this.out.byte(0);
    }
  }

  private choose({ test, yes, no, eager }: Expr & { kind: 'choose' }): void {
    if (!(
      eager ??
      (test.kind !== 'logical' && speculationCost(yes) + speculationCost(no) <= MAX_SELECT_COST)
    )) {
      return this.branch(
        test,
        isWide(no) ? I64 : I32,
        () => this.value(yes),
        () => this.value(no),
      );
    }
    for (const operand of [yes, no, test]) this.value(operand);
    this.op(Op.select);
  }

  /** Of the two values on the stack. WebAssembly would trap on a divisor of 0, and on the least number over -1. */
  private divide(op: keyof typeof OPERATORS, wide: boolean): void {
    const dividend = wide ? this.spare.wide : this.spare.narrow;
    const divisor = dividend + 1;
    const number = (value: number): void => void this.out.byte(wide ? Op.long : Op.const).signed(value);
    const unless = (divisorIs: number, instead: () => void, usual: () => void): void => {
      this.op(Op.get, divisor);
      number(divisorIs);
      this.op(operatorCode('eq', wide));
      this.within(Op.if, wide ? I64 : I32, () => {
        instead();
        this.op(Op.else);
        usual();
      });
    };
    const apply = (opcode: number) => (): void => {
      this.op(Op.get, dividend);
      this.op(Op.get, divisor);
      this.op(opcode);
    };
    this.op(Op.set, divisor);
    this.op(Op.set, dividend);
    const plain = apply(operatorCode(op, wide));
    unless(
      0,
      () => number(0),
      op === 'sdiv' ? (): void => unless(-1, apply(operatorCode('mul', wide)), plain) : plain,
    );
  }
}

export function encodeFunction(source: KernelFunction, linkage: Linkage): Uint8Array {
  return new FunctionEncoder(source, linkage).encode();
}
