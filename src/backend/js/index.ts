// The JavaScript back end: prints a kernel, and has V8 compile it.

import { runInThisContext } from 'node:vm';
import type { EngineHost } from '../../../runtime/model.js';
import { Block } from '../../../runtime/state.js';
import { compilePlan, compileProbe, type DesignKernel } from '../../schedule/compile.js';
import type { Target } from '../../schedule/kernel/ir.js';
import { ALL_OPTIMIZATIONS, type Optimizations } from '../../support/optimizations.js';
import type { Backend } from '../backend.js';
import type { Plan } from '../../schedule/plan/plan.js';
import { linkEngine, type Link } from '../engine.js';
import { bindRoutines } from '../routines.js';
import { spareLimbs, type Exports } from '../sampling.js';
import { printKernel } from './print.js';

type Factory = (...parameters: unknown[]) => Exports;

/** V8 optimizes up to 60 KB of bytecode, and a unit of size takes up to about 17 bytes. */
export const MAX_FUNCTION_SIZE = 3400;

function targetWith(optimizations: Optimizations): Target {
  return { wordBits: 32, maxFunctionSize: MAX_FUNCTION_SIZE, optimizations };
}

export function javascriptKernel(plan: Plan): DesignKernel {
  return compilePlan(plan, targetWith(plan.optimizations));
}

let linked = 0;

function linkerFor(state: Block, scratch: Block, host?: EngineHost): Link {
  return (kernel, routine, first = {}) => {
    // V8 builds the state's address into a function's code only while no other closure shares that code, and it
    // shares code between scripts with the same text. The number makes each text unique.
    const source = `(${printKernel(kernel)}) // ${linked++}`;
    const factory = runInThisContext(source, { filename: 'sluice-kernel.js' }) as Factory;
    return factory(
      state.limbs,
      state.halves,
      state.bytes,
      scratch.limbs,
      host,
      host?.watch,
      routine,
      Math.imul,
      first,
    );
  };
}

export const javascriptBackend: Backend = {
  engine(plan, host, pace) {
    const kernel = javascriptKernel(plan);
    const state = new Block(plan.model.layout.limbs);
    const scratch = new Block(kernel.scratchLimbs + spareLimbs(kernel.tuner));
    return linkEngine(
      {
        plan,
        kernel,
        state,
        scratch,
        link: linkerFor(state, scratch, host),
        watch: host.watch,
        baseScale: 1,
      },
      pace,
    );
  },
  probe(plan, state) {
    const kernel = compileProbe(plan, targetWith(ALL_OPTIMIZATIONS));
    const scratch = new Block(kernel.scratchLimbs);
    return { scratch, run: linkerFor(state, scratch)(kernel, bindRoutines(kernel, scratch)).probe };
  },
  condition: (plan, state) => javascriptBackend.probe(plan, state).run,
};
