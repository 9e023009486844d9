// All that is needed to build a design, again if need be: its closed graph, its clock, and how to compile it.

import type { Backend } from '../backend/backend.js';
import { interpreterBackend } from '../backend/interp/index.js';
import { javascriptBackend } from '../backend/js/index.js';
import { autoBackend, wasmBackend } from '../backend/wasm/index.js';
import { fold } from '../lgraph/fold.js';
import type { Design, Graph, TaskCall } from '../lgraph/graph.js';
import type { Rewrite } from '../lgraph/logic.js';
import { graphsOf } from '../lgraph/traverse.js';
import { driveInputs } from '../passes/drive-inputs.js';
import { findClocks } from '../passes/find-clocks.js';
import { expandFluid } from '../passes/fluid/index.js';
import { markNetWaits } from '../passes/mark-net-waits.js';
import { leaveUnoptimized, optimize, type Prepared } from '../passes/pipeline.js';
import { bottomUp } from '../passes/rebuild.js';
import { simplify } from '../passes/simplify.js';
import { errorAt, suggestion } from '../support/diagnostics.js';
import { OPTIMIZATIONS, type Optimizations } from '../support/optimizations.js';
import type { LoadOptions } from './types.js';

export interface Recipe {
  readonly design: Design;
  /** The design with its inputs as registers and its clock driven. */
  readonly closed: Graph;
  readonly drivenClock: string | undefined;
  /** The inputs that look like clocks, when there are several and none was chosen. */
  readonly rivalClocks: readonly string[];
  readonly backend: Backend;
  readonly optimizations: Optimizations;
  /** For the logic of probes. */
  readonly rewrite: Rewrite;
  prepare(closed: Graph): Prepared;
}

export function clocksOf({ top }: Design, chosen: string | false | undefined): string[] {
  if (chosen === undefined) return findClocks(top);
  if (chosen === false) return [];
  const port = top.inputs.find(({ name }) => name === chosen);
  if (port?.width === 1) return [chosen];
  if (port) throw errorAt(port.loc, `'${chosen}' has ${port.width} bits, but a clock has one`);
  const names = top.inputs.map(({ name }) => name);
  throw errorAt(
    undefined,
    `the top module has no input '${chosen}' to drive as its clock${suggestion(chosen, names)}`,
  );
}

/** Whether a fluid design is at rest depends on all of its stages, and `$dumpvars` may ask for any signal. */
function watchesItself({ top }: Design): boolean {
  const callsIn = ({ effects, processes }: Graph): TaskCall[] =>
    [...effects, ...processes.flatMap(({ code }) => code.filter((step) => step.kind === 'call'))].map(
      ({ call }) => call,
    );
  return (
    top.fluid !== undefined ||
    graphsOf(top)
      .flatMap(callsIn)
      .some(({ name }) => name === '$dumpvars')
  );
}

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw errorAt(undefined, `${option} is one of ${choices.join(', ')}, not '${value}'`);
}

export function recipeFor(
  design: Design,
  { clock, backend = 'auto', keep, disable = [] }: LoadOptions,
): Recipe {
  checkChoice('backend', backend, ['auto', 'wasm', 'js', 'interp']);
  checkChoice('keep', keep, ['all', 'outputs']);
  for (const name of disable) checkChoice('an optimization to disable', name, [...OPTIMIZATIONS, 'all']);
  const optimizations = new Set(
    OPTIMIZATIONS.filter((name) => !disable.includes(name) && !disable.includes('all')),
  );
  const expanded = expandFluid(design, { sleep: true });
  const clocks = clocksOf(expanded, clock);
  const drivenClock = clocks.length === 1 ? clocks[0] : undefined;
  const closed = bottomUp(driveInputs(expanded, drivenClock), markNetWaits);
  const common = { design, closed, drivenClock, optimizations, rivalClocks: clocks.length > 1 ? clocks : [] };
  if (backend === 'interp')
    return { ...common, backend: interpreterBackend, rewrite: fold, prepare: leaveUnoptimized };
  return {
    ...common,
    backend: { auto: autoBackend, wasm: wasmBackend, js: javascriptBackend }[backend],
    rewrite: simplify,
    prepare: (top) => optimize(top, keep !== 'outputs' || watchesItself(design), optimizations),
  };
}
