// The JavaScript back end: prints a kernel, and has V8 compile it.

import { runInThisContext } from 'node:vm';
import { Header, type Engine, type EngineHost } from '../../../runtime/model.js';
import { Block } from '../../../runtime/state.js';
import { compilePlan, compileProbe, type DesignKernel } from '../../schedule/compile.js';
import type { Kernel } from '../../schedule/kernel/ir.js';
import type { Backend } from '../backend.js';
import type { Plan } from '../../schedule/plan/plan.js';
import { resumerOf, type Exports } from '../exports.js';
import { bindRoutine } from '../routines.js';
import { printKernel } from './print.js';
import { rehearse } from './rehearse.js';

type Link = (state: Block, scratch: Block, host: EngineHost | undefined, routines: (() => void)[]) => Exports;

/** Well below the size at which V8 stops optimizing. */
export const MAX_FUNCTION_SIZE = Number(process.env.X_SIZE ?? 1200);

export function javascriptKernel(plan: Plan): DesignKernel {
  return compilePlan(plan, MAX_FUNCTION_SIZE);
}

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

/** A run of this many cycles is likely to go on long enough for V8 to optimize it. */
const CYCLES_BEFORE_REHEARSAL = 500;

function engineOf(plan: Plan, host: EngineHost): Engine {
  const { model } = plan;
  const kernel = javascriptKernel(plan);
  const state = new Block(model.layout.limbs);
  let isRehearsing = false;
  const task: EngineHost['task'] = (site, base) => (isRehearsing ? undefined : host.task(site, base));
  const { exports, scratch } = link(kernel, state, { ...host, task });
  const { iterate, latch, detect, sample, update, cycles } = exports;

  let untilRehearsal = CYCLES_BEFORE_REHEARSAL;
  const count = (work: number): void => {
    if (untilRehearsal <= 0 || (untilRehearsal -= work) > 0) return;
    isRehearsing = true;
    rehearse(kernel, model.layout, state, () => void (update(), latch()));
    isRehearsing = false;
  };
  return {
    state,
    scratch,
    iterate,
    latch,
    detect,
    sample,
    update: () => void (count(1), update()),
    cycles: cycles && (() => (count(state.limbs[Header.remaining]), cycles())),
    resume: resumerOf(kernel, model, exports, 1),
  };
}

export const javascriptBackend: Backend = {
  engine: engineOf,
  probe(plan, state) {
    const { exports, scratch } = link(compileProbe(plan, MAX_FUNCTION_SIZE), state);
    return { scratch, run: exports.probe };
  },
  condition: (plan, state) => javascriptBackend.probe(plan, state).run,
};
