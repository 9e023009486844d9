// A design as text, at each step of its way.

import { javascriptKernel } from '../backend/js/index.js';
import { printKernel } from '../backend/js/print.js';
import { encodeDesign, wasmKernel } from '../backend/wasm/index.js';
import { designTypes } from '../export/types.js';
import { writeVerilog } from '../export/verilog/index.js';
import type { Model } from '../formal/model.js';
import { designToDot } from '../lgraph/dot.js';
import type { Design } from '../lgraph/graph.js';
import { printDesign } from '../lgraph/print.js';
import { printTree } from '../lnast/print.js';
import type { Plan } from '../schedule/plan/plan.js';
import { planDesign } from '../schedule/plan/root.js';
import { formatDiagnostic, type Warn } from '../support/diagnostics.js';
import { readDesign, readTree, warningSink } from './read.js';
import { recipeFor } from './recipe.js';
import type { LoadOptions } from './types.js';

function planOf(design: Design, options: LoadOptions): Plan {
  const recipe = recipeFor(design, { ...options, backend: 'auto' });
  return planDesign(recipe.prepare(recipe.closed).running, recipe.drivenClock, recipe.optimizations);
}

function warner(options: LoadOptions): Warn {
  return (loc, message) => warningSink(options)(formatDiagnostic('warning', loc, message));
}

async function formalModel(design: Design, options: LoadOptions): Promise<Model> {
  return (await import('../formal/model.js')).modelOf(design, options.clock, warner(options));
}

const PRINTERS = {
  js: (design: Design, options: LoadOptions): string =>
    printKernel(javascriptKernel(planOf(design, options))),
  wasm(design: Design, options: LoadOptions): Buffer {
    const plan = planOf(design, options);
    return Buffer.from(encodeDesign(wasmKernel(plan), plan));
  },
  verilog: (design: Design, options: LoadOptions): string => writeVerilog(design, warner(options)).text,
  smt2: async (design: Design, options: LoadOptions): Promise<string> =>
    (await import('../formal/smt2.js')).writeSmt2(await formalModel(design, options)),
  btor2: async (design: Design, options: LoadOptions): Promise<string> =>
    (await import('../formal/btor2.js')).writeBtor2(await formalModel(design, options)),
  lgraph: printDesign,
  dot: designToDot,
  types: designTypes,
};

export async function emit(
  format: keyof typeof PRINTERS | 'lnast',
  files: readonly string[],
  options: LoadOptions,
): Promise<string | Buffer> {
  if (format === 'lnast') return printTree(await readTree(files, options));
  return PRINTERS[format](await readDesign(files, options), options);
}
