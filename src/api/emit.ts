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
import { errorAt } from '../support/diagnostics.js';
import { planOf } from './build.js';
import { asksForTransform, readDesign, readTree, warnOnce } from './read.js';
import { recipeFor } from './recipe.js';
import type { LoadOptions } from './types.js';

function compiledPlan(design: Design, options: LoadOptions): Plan {
  return planOf(recipeFor(design, { ...options, backend: 'auto' })).plan;
}

async function formalModel(design: Design, options: LoadOptions): Promise<Model> {
  return (await import('../formal/model.js')).modelOf(design, options.clock, warnOnce(options));
}

const PRINTERS = {
  js: (design: Design, options: LoadOptions): string =>
    printKernel(javascriptKernel(compiledPlan(design, options))),
  wasm(design: Design, options: LoadOptions): Buffer {
    const plan = compiledPlan(design, options);
    return Buffer.from(encodeDesign(wasmKernel(plan), plan));
  },
  verilog: (design: Design, options: LoadOptions): string => writeVerilog(design, warnOnce(options)).text,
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
  if (format !== 'lnast') return PRINTERS[format](await readDesign(files, options), options);
  if (asksForTransform(options))
    throw errorAt(
      undefined,
      'LNAST comes before any transform of a pipeline; emit lgraph or verilog to see one',
    );
  return printTree(await readTree(files, options));
}
