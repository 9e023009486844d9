// Checks what makes a graph a stage or a pipe.

import { errorAt } from '../support/diagnostics.js';
import type { Location } from '../support/source.js';
import type { Fluid, Graph, Port } from './graph.js';
import { endKey, isInput, portAt } from './links.js';
import { isRestless } from './restless.js';
import { graphsOf } from './traverse.js';

type Fail = (loc: Location | undefined, message: string) => never;

function verifyPorts(graph: Graph, fluid: Fluid, fail: Fail): void {
  const used = new Set<Port>();
  const claim = (
    ports: readonly Port[],
    index: number,
    what: string,
    isBit: boolean,
    loc?: Location,
  ): void => {
    const port = ports[index] as Port | undefined;
    if (!port) fail(loc, `${what} is not one of its ${ports === graph.inputs ? 'inputs' : 'outputs'}`);
    if (isBit && port.width !== 1) fail(loc, `${what} has ${port.width} bits, not one`);
    if (used.has(port)) fail(loc, `${what} is '${port.name}', which already has another use`);
    used.add(port);
  };
  claim(graph.inputs, fluid.clock, 'the clock', true);
  const names = new Set<string>();
  for (const [along, against] of [
    ['inputs', 'outputs'],
    ['outputs', 'inputs'],
  ] as const) {
    for (const { name, data, valid, stop, waits, loc } of fluid[along]) {
      if (names.has(name)) fail(loc, `two fluid ports are named '${name}'`);
      names.add(name);
      claim(graph[along], data, `the data of '${name}'`, false, loc);
      claim(graph[along], valid, `the valid of '${name}'`, true, loc);
      claim(graph[against], stop, `the stop of '${name}'`, true, loc);
      if (waits !== undefined && graph.nodes[waits]?.width !== 1)
        fail(loc, `the wait of '${name}' is not one bit`);
    }
  }
}

function verifyLinks(pipe: Graph, { links }: Fluid, fail: Fail): void {
  const written = new Set<string>();
  for (const link of links) {
    const { name, loc } = link;
    const [from, to] = [portAt(pipe, link, 'from'), portAt(pipe, link, 'to')];
    if (!from || !to) fail(loc, `link '${name}' does not ${from ? 'end' : 'start'} at a fluid port`);
    if (from.width !== to.width) {
      const ends = `'${from.port.name}', of ${from.width} bits, to '${to.port.name}', of ${to.width}`;
      fail(loc, `link '${name}' joins ${ends}`);
    }
    if (written.has(endKey(link.to))) fail(loc, `link '${name}' is the second into '${to.port.name}'`);
    written.add(endKey(link.to));
  }
}

function actsByItself(graph: Graph): boolean {
  const isClocked = graph.effects.some(({ triggers }) => triggers.some(({ edge }) => edge !== 'change'));
  return graph.stores.length > 0 || isClocked || isRestless(graph);
}

function verifyContents(pipe: Graph, { clock }: Fluid, fail: Fail): void {
  if (actsByItself(pipe))
    fail(undefined, 'a pipe has no state or timed code of its own; put that in a stage');
  const plain = new Set<Graph>();
  for (const { name, graph, inputs, loc } of pipe.instances) {
    if (graph.fluid) {
      if (!isInput(pipe, inputs[graph.fluid.clock], clock))
        fail(loc, `'${name}' is not given the pipe's clock`);
    } else if (!plain.has(graph) && graphsOf(graph).some((inner) => inner.fluid ?? actsByItself(inner))) {
      fail(loc, `'${name}' has state or timed code, so in a pipe it must be a stage`);
    }
    plain.add(graph);
  }
}

/** Does nothing for a plain graph. Its instances' graphs are taken to be sound. */
export function verifyFluid(graph: Graph): void {
  const { fluid } = graph;
  if (!fluid) return;
  const fail: Fail = (loc, message) => {
    throw errorAt(loc ?? graph.loc, `in ${fluid.kind} '${graph.name}': ${message}`);
  };
  verifyPorts(graph, fluid, fail);
  if (fluid.kind === 'stage') {
    if (fluid.links.length > 0) fail(fluid.links[0].loc, 'only a pipe has links');
  } else {
    verifyLinks(graph, fluid, fail);
    verifyContents(graph, fluid, fail);
  }
}
