// Makes an engine of a design's kernel, given a back end's way to link one.

import type { Engine } from '../../runtime/model.js';
import { Block } from '../../runtime/state.js';
import type { DesignKernel } from '../schedule/compile.js';
import type { Kernel } from '../schedule/kernel/ir.js';
import type { Plan } from '../schedule/plan/plan.js';
import { bindRoutines } from './routines.js';
import { Tiers, USUAL_PACE, type Linker } from './tiers.js';

export type Exports = Readonly<Record<string, (...args: number[]) => number>>;

/** `first` has the kernel's imports. */
export type Link = (kernel: Kernel, routine: (number: number) => void, first?: Exports) => Exports;

export interface EngineParts {
  readonly plan: Plan;
  readonly kernel: DesignKernel;
  readonly state: Block;
  /** With the spare limbs of the second tier. */
  readonly scratch: Block;
  readonly link: Link;
  /** Turns limbs into the unit in which the functions take a base. */
  readonly baseScale: number;
}

export function linkEngine(
  { plan, kernel, state, scratch, link, baseScale }: EngineParts,
  pace = USUAL_PACE,
): Engine {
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
      return link(part, (number) => (number < 0 ? extra(number) : routine(number)), exports).cycles;
    },
  };
  const { iterate, latch, detect, sample, update, cycles } = exports;
  return {
    state,
    scratch: new Block(
      kernel.scratchLimbs,
      scratch.limbs.buffer as ArrayBuffer,
      scratch.limbs.byteOffset / 4,
    ),
    ...{ iterate, latch, detect, sample, update },
    cycles: kernel.tuner ? new Tiers(cycles, kernel.tuner, linker, pace).run : plan.cycle && cycles,
    resume: (program, base, pc) => entries[program][pc](pc, base * baseScale),
  };
}
