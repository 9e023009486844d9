// The JavaScript back end: prints a kernel, and has V8 compile it.

import { runInThisContext } from 'node:vm';
import type { Engine, EngineHost } from '../../../runtime/model.js';
import { Block } from '../../../runtime/state.js';
import { compilePlan, compileProbe, type DesignKernel } from '../../schedule/compile.js';
import type { Kernel } from '../../schedule/kernel/ir.js';
import type { Backend } from '../backend.js';
import { bindRoutine } from '../routines.js';
import { printKernel } from './print.js';

type Exports = Readonly<Record<string, (...args: number[]) => number>>;
type Link = (state: Block, scratch: Block, host: EngineHost | undefined, routines: (() => void)[]) => Exports;

let linked = 0;

function link(kernel: Kernel, state: Block, host?: EngineHost): { exports: Exports; scratch: Block } {
  const scratch = new Block(kernel.scratchLimbs);
  // V8 builds the state's address into a function's code only while no other closure shares that code, and it
  // shares code between scripts with the same text. The number makes each text unique.
  const source = `(${printKernel(kernel)}) // ${linked++}`;
  const factory = runInThisContext(source, { filename: 'sluice-kernel.js' }) as Link;
  const routines = kernel.routines.map((routine) => bindRoutine(routine, scratch));
  return { exports: factory(state, scratch, host, routines), scratch };
}

function engineOf(kernel: DesignKernel, lengths: readonly number[], state: Block, host: EngineHost): Engine {
  const { exports, scratch } = link(kernel, state, host);
  const { iterate, latch, detect, sample, update, cycles } = exports;
  const entries = kernel.programs.map((functions, program) => {
    const byPc = new Array<Exports[string]>(lengths[program] + 1);
    functions.forEach(({ from, name }, index) =>
      byPc.fill(exports[name], from, functions.at(index + 1)?.from),
    );
    return byPc;
  });
  const resume = (program: number, base: number, pc: number): number => entries[program][pc](pc, base);
  return { scratch, iterate, latch, detect, sample, update, cycles, resume };
}

export const javascriptBackend: Backend = {
  engine(plan) {
    const kernel = compilePlan(plan);
    const lengths = plan.model.programs.map(({ steps }) => steps.length);
    return (state, host) => engineOf(kernel, lengths, state, host);
  },
  probe(plan, state) {
    const { exports, scratch } = link(compileProbe(plan), state);
    return { scratch, run: exports.probe };
  },
};
