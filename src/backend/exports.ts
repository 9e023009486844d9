// The functions of a linked kernel, as the runtime calls them.

import type { Engine, Model } from '../../runtime/model.js';
import type { DesignKernel } from '../schedule/compile.js';

export type Exports = Readonly<Record<string, (...args: number[]) => number>>;

/** `baseScale` turns limbs into the unit in which the functions take a base. */
export function resumerOf(
  kernel: DesignKernel,
  model: Model,
  exports: Exports,
  baseScale: number,
): Engine['resume'] {
  const entries = kernel.programs.map((functions, program) => {
    const byPc = new Array<Exports[string]>(model.programs[program].steps.length + 1);
    functions.forEach(({ from, name }, index) =>
      byPc.fill(exports[name], from, functions.at(index + 1)?.from),
    );
    return byPc;
  });
  return (program, base, pc) => entries[program][pc](pc, base * baseScale);
}
