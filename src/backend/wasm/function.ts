// Encodes the statements of one kernel function.

import type { Call, Code, Expr, KernelFunction, Statement } from '../../schedule/kernel/ir.js';
import { Assembler } from './assembler.js';
import { ExpressionEncoder, type Linkage } from './expressions.js';
import { NO_RESULT, Op, OPERATORS } from './opcodes.js';
import { vectorStoreAt } from './vectors.js';

/** A switch gets a table while that has at most this many entries for each label, beyond a few for free. */
const TABLE_SPREAD = 4;
const FREE_ENTRIES = 128;
/** Up to this many labels are tried one by one. */
const MAX_COMPARISONS = 4;

class FunctionEncoder {
  private readonly assembler: Assembler;
  private readonly expressions: ExpressionEncoder;

  constructor(
    private readonly source: KernelFunction,
    private readonly linkage: Linkage,
  ) {
    this.assembler = new Assembler(source);
    this.expressions = new ExpressionEncoder(this.assembler, linkage);
  }

  encode(): Uint8Array {
    this.code(this.source.body);
    return this.assembler.out.byte(Op.end).view;
  }

  private code(code: Code): void {
    for (let at = 0; at < code.length;) {
      const vector = this.linkage.vectors ? vectorStoreAt(code, at) : undefined;
      if (vector) this.expressions.storeVector(vector);
      else this.statement(code[at]);
      at += vector?.lanes ?? 1;
    }
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case 'assign':
        this.expressions.value(statement.value);
        return this.assembler.op(Op.set, this.assembler.local(statement.local));
      case 'store':
        return this.expressions.store(statement.place, statement.value);
      case 'if':
        return this.expressions.branch(
          statement.test,
          NO_RESULT,
          () => this.code(statement.yes),
          statement.no.length > 0 ? () => this.code(statement.no) : undefined,
        );
      case 'switch':
        return this.switch(statement);
      case 'while':
        return this.assembler.within(Op.block, NO_RESULT, (done) =>
          this.assembler.within(Op.loop, NO_RESULT, (again) => {
            this.expressions.jumpIf(statement.test, false, done);
            this.code(statement.body);
            this.assembler.jump(Op.br, again);
          }),
        );
      case 'return':
        this.expressions.value(statement.value);
        return this.assembler.op(Op.return);
      default:
        return this.call(statement);
    }
  }

  /** A block for each case, whose end is where that case's code starts. */
  private switch({ selector, cases, otherwise }: Statement & { kind: 'switch' }): void {
    const { assembler } = this;
    const [done, noMatch] = [assembler.open(), assembler.open()];
    const targets = cases.toReversed().flatMap(({ labels }) => {
      const label = assembler.open();
      return labels.map((value) => ({ value, label }));
    });
    targets.sort((a, b) => a.value - b.value);
    this.dispatch(selector, targets, noMatch);
    for (const body of [...cases.map((item) => item.body), otherwise]) {
      assembler.close();
      this.code(body);
      assembler.jump(Op.br, done);
    }
    assembler.close();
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
      for (const { value, label } of targets) this.expressions.jumpIf(compared('eq', value), true, label);
      return this.assembler.jump(Op.br, otherwise);
    }
    const first = targets[0].value;
    const span = targets[targets.length - 1].value - first + 1;
    if (span > FREE_ENTRIES + TABLE_SPREAD * targets.length) {
      const half = targets.length >> 1;
      const side = (part: typeof targets) => (): void => this.dispatch(selector, part, otherwise);
      this.expressions.branch(
        compared('slt', targets[half].value),
        NO_RESULT,
        side(targets.slice(0, half)),
        undefined,
      );
      return side(targets.slice(half))();
    }
    const table = new Array<number>(span + 1).fill(otherwise);
    for (const { value, label } of targets) table[value - first] = label;
    this.expressions.value({ kind: 'binary', op: 'sub', a: selector, b: { kind: 'const', value: first } });
    this.assembler.jumpThrough(table);
  }

  private call(statement: Call): void {
    if (statement.kind === 'routine') this.assembler.constant(statement.routine);
    else if (statement.kind === 'task') {
      this.assembler.constant(statement.site);
      this.baseAt(this.source.hasBase ? 'instance' : 'state', 0);
    } else if (statement.base) this.baseAt(statement.base.space, statement.base.offset);
    this.assembler.op(
      Op.call,
      this.linkage.indexOf(statement.kind === 'call' ? statement.name : `$${statement.kind}`),
    );
  }

  private baseAt(space: 'state' | 'instance', limbs: number): void {
    this.assembler.constant(4 * limbs);
    if (space === 'state') return;
    this.assembler.op(Op.get, this.assembler.base);
    this.assembler.op(OPERATORS.add);
  }
}

export function encodeFunction(source: KernelFunction, linkage: Linkage): Uint8Array {
  return new FunctionEncoder(source, linkage).encode();
}
