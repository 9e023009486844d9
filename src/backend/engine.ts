// Makes an engine of a design's kernel, given a back end's way to link one.

import type { Watcher } from '../../runtime/model.js';
import { Block } from '../../runtime/state.js';
import type { DesignKernel } from '../schedule/compile.js';
import type { Kernel } from '../schedule/kernel/ir.js';
import type { Plan } from '../schedule/plan/plan.js';
import type { BuiltEngine } from './backend.js';
import { Profiler } from './profiler.js';
import { bindRoutines } from './routines.js';
import type { Exports, Linker } from './sampling.js';
import { Tiers, USUAL_PACE } from './tiers.js';

/** `first` has the kernel's imports. */
export type Link = (kernel: Kernel, routine: (number: number) => void, first?: Exports) => Exports;

export interface EngineParts {
  readonly plan: Plan;
  readonly kernel: DesignKernel;
  readonly state: Block;
  /** With the spare limbs of the second tier. */
  readonly scratch: Block;
  readonly link: Link;
  readonly watch: Watcher;
  /** Turns limbs into the unit in which the functions take a base. */
  readonly baseScale: number;
}

export function linkEngine(
  { plan, kernel, state, scratch, link, watch, baseScale }: EngineParts,
  pace = USUAL_PACE,
): BuiltEngine {
  const routine = bindRoutines(kernel, scratch);
  const exports = link(kernel, routine);
  const entries = kernel.programs.map((functions, program) => {
    const byPc = new Array<Exports[string]>(plan.model.programs[program].steps.length + 1);
    functions.forEach(({ from, name }, index) =>
      byPc.fill(exports[name], from, functions.at(index + 1)?.from),
    );
    return byPc;
  });
  const linker: Linker = {
    state: state.limbs,
    scratch: scratch.limbs,
    link(part, extra) {
      for (const { offset, contents } of part.tables) scratch.limbs.set(contents, offset);
      return link(part, (number) => (number < 0 ? extra(number) : routine(number)), exports);
    },
  };
  const { iterate, latch, update, cycles } = exports;
  const tunes = plan.optimizations.has('speculate') || plan.optimizations.has('odds');
  const engine: BuiltEngine = {
    state,
    scratch: new Block(
      kernel.scratchLimbs,
      scratch.limbs.buffer as ArrayBuffer,
      scratch.limbs.byteOffset / 4,
    ),
    ...{ iterate, latch, update },
    detects: kernel.detects.map((name) => exports[name]),
    samples: kernel.samples.map((name) => exports[name]),
    cycles: plan.cycle && (tunes ? new Tiers(cycles, kernel.tuner, linker, watch, pace).run : cycles),
    resume: (program, base, pc) => entries[program][pc](pc, base * baseScale),
    profile() {
      const profiler = new Profiler(kernel.tuner.twin(), linker);
      Object.assign(engine, profiler.watch(engine));
      return profiler;
    },
  };
  return engine;
}
