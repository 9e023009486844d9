// Carries out the steps of a recipe on one pipe.

import type { Fluid, Graph, Link } from '../../../lgraph/graph.js';
import { groupsOf } from '../../../lgraph/links.js';
import { errorAt } from '../../../support/diagnostics.js';
import { collapse } from './collapse.js';
import { linksNamed, stageFinder } from './lookup.js';
import { openPipes } from './open.js';
import type { Step } from './recipe-file.js';
import { insertRegisters, removeRegisters } from './recycle.js';
import { fallThrough, stagesOf } from './through.js';

type Merge = Step & { readonly kind: 'merge' };

/** Opens the pipes that these stages are in. */
function openAround(pipe: Graph, paths: readonly string[]): Graph {
  const above = new Set(
    paths.flatMap((path) => [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index))),
  );
  return openPipes(pipe, ({ name }) => above.has(name));
}

/** The links into each stage of a merge from those before it. `paths` are the names of instances. */
function linksToMerge(pipe: Graph, { stages, loc }: Merge, paths: readonly string[]): Set<Link> {
  const fluid = pipe.fluid as Fluid;
  const numbers = new Map(pipe.instances.map(({ name }, index) => [name, index]));
  const into = pipe.instances.map((): Link[] => []);
  for (const link of fluid.links) if (stagesOf(pipe, link)) into[link.to.instance as number].push(link);
  const between = (writers: ReadonlySet<number | undefined>, readers: Iterable<number>): Link[] =>
    [...readers].flatMap((reader) => into[reader].filter(({ from }) => writers.has(from.instance)));

  const [merged, chosen] = [new Set<number>(), new Set<Link>()];
  paths.forEach((path, at) => {
    const stage = numbers.get(path) as number;
    const group = groupsOf(fluid).get(stage) ?? [stage];
    const [a, b] = [stages[at - 1]?.text, stages[at].text];
    if (merged.has(stage))
      throw errorAt(
        loc,
        a === b ? `'${a}' cannot be merged with itself` : `'${a}' and '${b}' are one stage already`,
      );
    const forward = between(merged, group);
    if (at > 0 && forward.length === 0) {
      const hint = between(new Set(group), merged).length > 0 ? `; did you mean merge(${b}, ${a})?` : '';
      throw errorAt(loc, `no link goes straight from '${a}' to '${b}', so there is nothing to merge${hint}`);
    }
    for (const link of forward) chosen.add(link);
    for (const member of group) merged.add(member);
  });
  return chosen;
}

/** `results` has one stage for each name that a merge has given. */
function merge(pipe: Graph, step: Merge, results: Map<string, string>): Graph {
  const findStage = stageFinder(pipe);
  const paths = step.stages.map((word) => results.get(word.text) ?? findStage(word));
  if (step.result) results.set(step.result.text, paths[0]);
  const open = openAround(pipe, paths);
  return fallThrough(open, linksToMerge(open, step, paths), step.loc);
}

export function applySteps(first: Graph, steps: readonly Step[]): Graph {
  const results = new Map<string, string>();
  return steps.reduce((pipe, step) => {
    if (step.kind === 'collapse') return collapse(pipe);
    if (step.kind === 'merge') return merge(pipe, step, results);
    const open = openPipes(pipe, () => true);
    const change = step.kind === 'insert' ? insertRegisters : removeRegisters;
    return change(open, linksNamed(open, step.link), step.count, step.loc);
  }, first);
}
