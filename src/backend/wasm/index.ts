// The WebAssembly back end. V8 runs its code at a fair speed at once, optimizes each hot function once, and never
// takes that back. A function that is running is not replaced, so the runtime calls the cycle loop in short bursts.

import { SluiceError } from '../../../runtime/errors.js';
import type { EngineHost } from '../../../runtime/model.js';
import { Block } from '../../../runtime/state.js';
import { compilePlan, compileProbe, type DesignKernel } from '../../schedule/compile.js';
import type { Kernel, Target } from '../../schedule/kernel/ir.js';
import type { Plan } from '../../schedule/plan/plan.js';
import { ALL_OPTIMIZATIONS, type Optimizations } from '../../support/optimizations.js';
import type { Backend, BuiltEngine } from '../backend.js';
import { linkEngine, type Link } from '../engine.js';
import { javascriptBackend } from '../js/index.js';
import { spareLimbs, type Exports } from '../sampling.js';
import type { Pace } from '../tiers.js';
import { encodeKernel, MAX_EXPORTS } from './module.js';

/** Larger functions take V8 too long to optimize. */
const MAX_FUNCTION_SIZE = 8000;
const PAGE_BYTES = 2 ** 16;
/** Between the state and the engine's scratch limbs lie those of the condition that the cycle loop tests. */
const CONDITION_LIMBS = 256;

const TOO_MANY_EXPORTS = `this design has more processes and stages than the ${MAX_EXPORTS} that WebAssembly allows`;
const NO_MEMORY = 'WebAssembly is off, or cannot reserve its memory (as under `ulimit -v`)';

const memories = new WeakMap<Block, WebAssembly.Memory>();
/** The conditions that are WebAssembly, which the cycle loop can call without leaving it. */
const nativeConditions = new WeakSet<() => number>();

function targetWith(optimizations: Optimizations): Target {
  return {
    wordBits: optimizations.has('native64') ? 64 : 32,
    maxFunctionSize: MAX_FUNCTION_SIZE,
    optimizations,
  };
}

function refusal(reason: string): SluiceError {
  return new SluiceError(`error: ${reason}; use the js back end`);
}

export function wasmKernel(plan: Plan): DesignKernel {
  return compilePlan(plan, targetWith(plan.optimizations));
}

export function encodeDesign(kernel: Kernel, { model }: Plan): Uint8Array<ArrayBuffer> {
  if (kernel.exports.length > MAX_EXPORTS) throw refusal(TOO_MANY_EXPORTS);
  return encodeKernel(kernel, 4 * (model.layout.limbs + CONDITION_LIMBS));
}

/** Nothing where WebAssembly is switched off, or cannot reserve its address space. */
function allocate(limbs: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil((4 * limbs) / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

function instantiate(
  bytes: Uint8Array<ArrayBuffer>,
  memory: WebAssembly.Memory,
  host: WebAssembly.ModuleImports = {},
  first: WebAssembly.ModuleImports = {},
): WebAssembly.Exports {
  const unused = (): number => 0;
  const imports = { memory, task: unused, routine: unused, watch: unused, ...host };
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: imports, first }).exports;
}

/** Or why there can be none. */
function engineOf(plan: Plan, host: EngineHost, pace?: Pace): BuiltEngine | string {
  if (plan.model.programs.length > MAX_EXPORTS) return TOO_MANY_EXPORTS;
  const kernel = wasmKernel(plan);
  if (kernel.exports.length > MAX_EXPORTS) return TOO_MANY_EXPORTS;
  const { limbs } = plan.model.layout;
  const scratchLimbs = kernel.scratchLimbs + spareLimbs(kernel.tuner);
  const memory = allocate(limbs + CONDITION_LIMBS + scratchLimbs);
  if (!memory) return NO_MEMORY;
  const state = new Block(limbs, memory.buffer);
  memories.set(state, memory);

  const link: Link = (part, routine, first) => {
    const calls = {
      task: (site: number, base: number) => host.task(site, base >> 2),
      routine,
      watch: () => host.watch.check(),
    };
    const { watchers, ...functions } = instantiate(encodeDesign(part, plan), memory, calls, first);
    const exports = functions as Exports;
    let installed: (() => number) | undefined;
    const cycles = (): number => {
      const { check } = host.watch;
      if (check !== installed)
        (watchers as WebAssembly.Table).set(0, nativeConditions.has(check) ? check : exports.watch);
      installed = check;
      return exports.cycles();
    };
    return { ...exports, cycles };
  };
  const scratch = new Block(scratchLimbs, memory.buffer, limbs + CONDITION_LIMBS);
  return linkEngine({ plan, kernel, state, scratch, link, watch: host.watch, baseScale: 4 }, pace);
}

export const wasmBackend: Backend = {
  engine(plan, host, pace) {
    const engine = engineOf(plan, host, pace);
    if (typeof engine === 'string') throw refusal(engine);
    return engine;
  },
  // A probe is called from JavaScript, and the state is as easy to read from there.
  probe: javascriptBackend.probe,
  condition(plan, state) {
    const kernel = compileProbe(plan, targetWith(ALL_OPTIMIZATIONS));
    const memory = memories.get(state);
    const fits = kernel.scratchLimbs <= CONDITION_LIMBS && kernel.routines.length === 0;
    if (!memory || !fits) return javascriptBackend.condition(plan, state);
    const { probe } = instantiate(encodeKernel(kernel, state.bytes.length), memory) as Exports;
    nativeConditions.add(probe);
    return probe;
  },
};

/** WebAssembly starts sooner and runs faster, so JavaScript is only for where it cannot be had. */
export const autoBackend: Backend = {
  ...wasmBackend,
  engine(plan, host, pace) {
    const engine = engineOf(plan, host, pace);
    return typeof engine === 'string' ? javascriptBackend.engine(plan, host, pace) : engine;
  },
};
