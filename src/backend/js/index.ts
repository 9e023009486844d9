// The JavaScript back end: prints a kernel, and has V8 compile it.

import { runInThisContext } from 'node:vm';
import type { Engine, EngineHost } from '../../../runtime/model.js';
import { Block } from '../../../runtime/state.js';
import { compilePlan, compileProbe, type DesignKernel } from '../../schedule/compile.js';
import type { Kernel, Target } from '../../schedule/kernel/ir.js';
import { ALL_OPTIMIZATIONS, type Optimizations } from '../../support/optimizations.js';
import type { Backend } from '../backend.js';
import type { Plan } from '../../schedule/plan/plan.js';
import { resumerOf, type Exports } from '../exports.js';
import { bindRoutine } from '../routines.js';
import { printKernel } from './print.js';

type Link = (...parameters: unknown[]) => Exports;

/** V8 optimizes up to 60 KB of bytecode, and a unit of size takes up to about 17 bytes. */
export const MAX_FUNCTION_SIZE = 3400;

function targetWith(optimizations: Optimizations): Target {
  return { wordBits: 32, maxFunctionSize: MAX_FUNCTION_SIZE, optimizations };
}

export function javascriptKernel(plan: Plan): DesignKernel {
  return compilePlan(plan, targetWith(plan.optimizations));
}

let linked = 0;

function link(kernel: Kernel, state: Block, host?: EngineHost): { exports: Exports; scratch: Block } {
  const scratch = new Block(kernel.scratchLimbs);
  // V8 builds the state's address into a function's code only while no other closure shares that code, and it
  // shares code between scripts with the same text. The number makes each text unique.
  const source = `(${printKernel(kernel)}) // ${linked++}`;
  const factory = runInThisContext(source, { filename: 'sluice-kernel.js' }) as Link;
  const routines = kernel.routines.map((routine) => bindRoutine(routine, scratch));
  return {
    exports: factory(
      state.limbs,
      state.halves,
      state.bytes,
      scratch.limbs,
      host,
      host?.watch,
      routines,
      Math.imul,
    ),
    scratch,
  };
}

function engineOf(plan: Plan, host: EngineHost): Engine {
  const kernel = javascriptKernel(plan);
  const state = new Block(plan.model.layout.limbs);
  const { exports, scratch } = link(kernel, state, host);
  const { iterate, latch, detect, sample, update, cycles } = exports;
  const resume = resumerOf(kernel, plan.model, exports, 1);
  return { state, scratch, iterate, latch, detect, sample, update, cycles, resume };
}

export const javascriptBackend: Backend = {
  engine: engineOf,
  probe(plan, state) {
    const { exports, scratch } = link(compileProbe(plan, targetWith(ALL_OPTIMIZATIONS)), state);
    return { scratch, run: exports.probe };
  },
  condition: (plan, state) => javascriptBackend.probe(plan, state).run,
};
