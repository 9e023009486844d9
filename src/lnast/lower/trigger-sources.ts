// Finds the variables from which some trigger in the design is derived without passing a clocked block.

import { addTo } from '../../support/lists.js';
import type { Block, Instantiation, Module, Variable } from '../tree.js';
import { isCombinational } from './plan.js';
import { variablesIn, writtenBy, type Usage } from './usage.js';

/** Something that passes changes on at once. */
type Link = Variable | Block;

/** Instances of one module are not told apart, which can only find too many. */
export function triggerSources(modules: Iterable<Module>, usages: ReadonlyMap<Block, Usage>): Set<Link> {
  const sources = new Map<Link, Link[]>();
  const derive = (link: Link, from: Iterable<Link>): void => {
    for (const source of from) addTo(sources, link, source);
  };
  const connect = ({ module, inputs, outputs }: Instantiation): void => {
    inputs.forEach((input, port) => derive(module.inputs[port], variablesIn(input)));
    outputs.forEach((output, port) => output && derive(output, [module.outputs[port]]));
  };
  for (const { items } of modules) for (const item of items) if (item.kind === 'instance') connect(item);

  const found = new Set<Link>();
  for (const [block, usage] of usages) {
    for (const variable of usage.watched) found.add(variable);
    if (!isCombinational(block)) continue;
    derive(block, usage.exposed);
    for (const variable of writtenBy(usage)) derive(variable, [block]);
  }
  for (const link of found) for (const source of sources.get(link) ?? []) found.add(source);
  return found;
}
