// From files, or a design that was built in code, to a simulation.

import type { Design } from '../lgraph/graph.js';
import { transformDesign } from '../passes/fluid/transform/index.js';
import { checkOptions } from '../support/options.js';
import { LOAD_OPTIONS } from './options.js';
import { readDesign } from './read.js';
import { checkChoice, recipeFor } from './recipe.js';
import { Session } from './session.js';
import { Simulator } from './simulation.js';
import type { AnyPorts, LoadOptions, PortWidths, Simulation } from './types.js';
import { checkCount } from './values.js';

/** A design that was built in code, or else files. */
export type Source = string | readonly string[] | Design;

export function isBuilt(source: unknown): source is Design {
  return typeof source === 'object' && source !== null && 'timescale' in source;
}

/** Compiles a design. Nothing runs until it is peeked or run. */
export async function load<Ports extends PortWidths = AnyPorts>(
  source: Source,
  options: LoadOptions = {},
): Promise<Simulation<Ports>> {
  checkOptions('load', options, LOAD_OPTIONS);
  checkChoice('xInit', options.xInit, ['zero', 'random']);
  checkCount('the seed', options.seed ?? 0);
  const design = isBuilt(source) ? transformDesign(source, options) : await readDesign(source, options);
  return new Simulator(new Session(recipeFor(design, options), options));
}
