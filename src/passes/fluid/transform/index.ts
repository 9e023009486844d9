// Pipeline transforms, from a design to a design. They change when tokens move, and never which do.

import type { Design, Graph } from '../../../lgraph/graph.js';
import { graphsOf } from '../../../lgraph/traverse.js';
import { errorAt } from '../../../support/diagnostics.js';
import { checkFluid } from '../check.js';
import { collapse, drainable } from './collapse.js';
import { jitter } from './jitter.js';
import { readRecipe } from './recipe-file.js';
import { inScope } from './scopes.js';
import { applySteps } from './steps.js';

/** For fluid designs. With any of them, a run is no longer cycle-accurate. */
export interface TransformOptions {
  /** A file of recipes, as `FILE` or `FILE:NAME`. */
  readonly repipe?: string;
  /** Merges all stages, or those of these pipes: by path, with `*` as a wildcard, or by the name of their module. */
  readonly collapse?: boolean | string | readonly string[];
  /** The seed of random stalls at both ends of every link. */
  readonly jitter?: number;
}

/** The scopes that the option names. An empty one stands for the outermost pipes. */
export function scopesOf(option: TransformOptions['collapse']): readonly string[] {
  if (option === undefined || typeof option === 'boolean') return option ? [''] : [];
  const scopes = [option].flat();
  if (scopes.every((scope) => typeof scope === 'string' && scope !== '')) return scopes;
  throw errorAt(undefined, 'collapse is true, the name of a pipe, or a list of such names');
}

function inScopes(top: Graph, scopes: readonly string[], transform: (pipe: Graph) => Graph): Graph {
  // A top that is one stage is collapsed as it is.
  return scopes.reduce(
    (graph, scope) =>
      scope === '' && graph.fluid?.kind === 'stage' ? graph : inScope(graph, scope, transform),
    top,
  );
}

function derived(design: Design, top: Graph, how: string): Required<Design> {
  return { ...design, top, transformed: { how: [...(design.transformed?.how ?? []), how] } };
}

export function collapseDesign(design: Design, scopes: readonly string[]): Design {
  const how = scopes.includes('') ? 'collapsed' : `collapsed in ${scopes.join(', ')}`;
  const result = derived(design, inScopes(design.top, scopes, collapse), how);
  return { ...result, transformed: { ...result.transformed, collapsed: { from: design, scopes } } };
}

/** For a run that switches forms: the design with its own timing, and the means to drain it for `collapseDesign`. */
export function drainableDesign(design: Design, scopes: readonly string[]): Design {
  return derived(design, inScopes(design.top, scopes, drainable), 'collapsed for a part of the run');
}

/** Jitter comes first, so that it reaches the links that are merged too. */
export function transformDesign(design: Design, options: TransformOptions): Design {
  const { repipe, jitter: seed } = options;
  const scopes = scopesOf(options.collapse);
  if (seed === undefined && repipe === undefined && scopes.length === 0) return design;
  const graphs = graphsOf(design.top);
  if (!design.top.fluid && !graphs.some(({ fluid }) => fluid?.kind === 'pipe'))
    throw errorAt(undefined, 'the design has no fluid links, so there is no pipeline to transform');
  checkFluid(graphs);

  if (seed !== undefined) {
    if (!Number.isSafeInteger(seed) || seed < 0)
      throw errorAt(undefined, `the seed of the jitter is a whole number, not ${seed}`);
    design = derived(design, jitter(design.top, seed), `jittered with seed ${seed}`);
  }
  if (repipe !== undefined) {
    const top = readRecipe(repipe).reduce(
      (graph, { scope, steps }) =>
        inScope(graph, scope?.text ?? '', (pipe) => applySteps(pipe, steps), scope?.loc),
      design.top,
    );
    design = derived(design, top, `repiped by '${repipe}'`);
  }
  return scopes.length > 0 ? collapseDesign(design, scopes) : design;
}
