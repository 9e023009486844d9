// A design as text, at each step of its way.

import { printKernel } from '../backend/js/print.js';
import { designTypes } from '../export/types.js';
import { designToDot } from '../lgraph/dot.js';
import type { Design } from '../lgraph/graph.js';
import { printDesign } from '../lgraph/print.js';
import { printTree } from '../lnast/print.js';
import { compilePlan } from '../schedule/compile.js';
import { planDesign } from '../schedule/plan/root.js';
import { readDesign, readTree } from './read.js';
import { recipeFor } from './recipe.js';
import type { LoadOptions } from './types.js';

function designToJavascript(design: Design, options: LoadOptions): string {
  const recipe = recipeFor(design, { ...options, backend: 'js' });
  return printKernel(compilePlan(planDesign(recipe.prepare(recipe.closed).running, recipe.drivenClock)));
}

const PRINTERS = { js: designToJavascript, lgraph: printDesign, dot: designToDot, types: designTypes };

export async function emit(
  format: keyof typeof PRINTERS | 'lnast',
  files: readonly string[],
  options: LoadOptions,
): Promise<string> {
  if (format === 'lnast') return printTree(await readTree(files, options));
  return PRINTERS[format](await readDesign(files, options), options);
}
