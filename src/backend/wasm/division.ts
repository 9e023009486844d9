// Division and remainder as a kernel defines them. WebAssembly would trap on a divisor of 0, and on the least number over -1.

import type { Assembler } from './assembler.js';
import { I32, I64, Op, operatorCode, type OPERATORS } from './opcodes.js';

/** Of the two values on the stack. */
export function divide(assembler: Assembler, op: keyof typeof OPERATORS, wide: boolean): void {
  const dividend = wide ? assembler.spare.wide : assembler.spare.narrow;
  const divisor = dividend + 1;
  const number = (value: number): void => void assembler.out.byte(wide ? Op.long : Op.const).signed(value);
  const unless = (divisorIs: number, instead: () => void, usual: () => void): void => {
    assembler.op(Op.get, divisor);
    number(divisorIs);
    assembler.op(operatorCode('eq', wide));
    assembler.within(Op.if, wide ? I64 : I32, () => {
      instead();
      assembler.op(Op.else);
      usual();
    });
  };
  const apply = (opcode: number) => (): void => {
    assembler.op(Op.get, dividend);
    assembler.op(Op.get, divisor);
    assembler.op(opcode);
  };
  assembler.op(Op.set, divisor);
  assembler.op(Op.set, dividend);
  const plain = apply(operatorCode(op, wide));
  unless(
    0,
    () => number(0),
    op === 'sdiv' ? (): void => unless(-1, apply(operatorCode('mul', wide)), plain) : plain,
  );
}
