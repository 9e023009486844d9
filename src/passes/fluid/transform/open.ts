// Moves the stages of inner pipes up into a pipe, so that one of its links joins any two that are neighbours.
// Everything keeps its hierarchical name, and the design keeps its timing.

import type { Fluid, Graph, Instance, Link, LinkEnd } from '../../../lgraph/graph.js';
import { endKey, linksByEnd } from '../../../lgraph/links.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { inline } from '../../inline.js';
import { handshakeNames } from '../ports.js';

/** Opens the chosen pipes by one level. */
function openOnce(pipe: Graph, opened: readonly boolean[]): Graph {
  const fluid = pipe.fluid as Fluid;
  // The new number of each instance that stays, or of the first one that comes out of it.
  const numbers: number[] = [];
  let count = 0;
  for (const isOpened of [false, true]) {
    pipe.instances.forEach(({ graph }, index) => {
      if (opened[index] !== isOpened) return;
      numbers[index] = count;
      count += isOpened ? graph.instances.length : 1;
    });
  }
  const fluidOf = (inside: number | undefined): Fluid =>
    inside === undefined ? fluid : (pipe.instances[inside].graph.fluid as Fluid);
  const isPassage = ({ instance }: LinkEnd, inside: number | undefined): boolean =>
    inside === undefined ? instance !== undefined && opened[instance] : instance === undefined;
  const moved = ({ instance, port }: LinkEnd, inside: number | undefined): LinkEnd => ({
    instance: inside === undefined ? numbers[instance ?? -1] : numbers[inside] + (instance as number),
    port,
  });
  const named = (link: Link, inside: number | undefined): Link =>
    inside === undefined ? link : { ...link, name: joinPath(pipe.instances[inside].name, link.name) };

  /** Goes against the flow through the ports of opened pipes. The outermost link on the way gives the name. */
  const traced = (last: Link, start: number | undefined): Link[] => {
    let [link, inside, outermost] = [last, start, named(last, start)];
    while (isPassage(link.from, inside)) {
      const earlier = linksByEnd(fluidOf(link.from.instance)).to.get(
        endKey({ instance: inside, port: link.from.port }),
      );
      if (!earlier) return [];
      [link, inside] = [earlier, link.from.instance];
      if (inside === undefined && start !== undefined) outermost = link;
    }
    return [{ ...outermost, from: moved(link.from, inside), to: moved(last.to, start) }];
  };
  const scopes = [undefined, ...[...opened.keys()].filter((index) => opened[index])];
  const links = scopes.flatMap((inside) =>
    fluidOf(inside).links.flatMap((link) => (isPassage(link.to, inside) ? [] : traced(link, inside))),
  );

  const instances = pipe.instances.map((instance, index) => {
    if (!opened[index]) return instance;
    const { graph } = instance;
    const lost = handshakeNames(graph, graph.fluid as Fluid);
    return { ...instance, graph: { ...graph, signals: graph.signals.filter(({ name }) => !lost.has(name)) } };
  });
  return { ...inline({ ...pipe, instances }, (_, index) => opened[index]), fluid: { ...fluid, links } };
}

/** Opens the chosen pipes, at any depth. They are chosen by the names that they have once those above are open. */
export function openPipes(pipe: Graph, chosen: (instance: Instance) => boolean): Graph {
  for (;;) {
    const opened = pipe.instances.map(
      (instance) => instance.graph.fluid?.kind === 'pipe' && chosen(instance),
    );
    if (!opened.includes(true)) return pipe;
    pipe = openOnce(pipe, opened);
  }
}
