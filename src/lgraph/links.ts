// Follows the links of pipes: within one, and from a stage to a stage across any number of them.

import { addTo } from '../support/lists.js';
import type { Fluid, FluidPort, Graph, Link, LinkEnd, NodeId } from './graph.js';
import { joinPath, postOrder } from './traverse.js';

/** The numbers of the plain ports that fluid ports are made of. */
export function handshakePorts({ inputs, outputs }: Fluid): Record<'inputs' | 'outputs', Set<number>> {
  const parts = (along: readonly FluidPort[], against: readonly FluidPort[]): Set<number> =>
    new Set([...along.flatMap(({ data, valid }) => [data, valid]), ...against.map(({ stop }) => stop)]);
  return { inputs: parts(inputs, outputs), outputs: parts(outputs, inputs) };
}

export function endKey({ instance, port }: LinkEnd): string {
  return `${instance} ${port}`;
}

export interface LinksByEnd {
  readonly from: ReadonlyMap<string, readonly Link[]>;
  readonly to: ReadonlyMap<string, Link>;
}

const indices = new WeakMap<Fluid, LinksByEnd>();

export function linksByEnd(fluid: Fluid): LinksByEnd {
  let index = indices.get(fluid);
  if (!index) {
    const from = new Map<string, Link[]>();
    for (const link of fluid.links) addTo(from, endKey(link.from), link);
    indices.set(fluid, (index = { from, to: new Map(fluid.links.map((link) => [endKey(link.to), link])) }));
  }
  return index;
}

const groupings = new WeakMap<Fluid, ReadonlyMap<number, readonly number[]>>();

/** For each merged stage of a pipe, all that are merged with it, ascending. They share the one list. */
export function groupsOf(fluid: Fluid): ReadonlyMap<number, readonly number[]> {
  const known = groupings.get(fluid);
  if (known) return known;
  const neighbours: number[][] = [];
  for (const { from, to, through } of fluid.links) {
    if (!through || from.instance === undefined || to.instance === undefined) continue;
    (neighbours[from.instance] ??= []).push(to.instance);
    (neighbours[to.instance] ??= []).push(from.instance);
  }
  const groups = new Map<number, readonly number[]>();
  neighbours.forEach((_, first) => {
    if (groups.has(first)) return;
    const group = postOrder([first], (stage) => neighbours[stage]).sort((a, b) => a - b);
    for (const stage of group) groups.set(stage, group);
  });
  groupings.set(fluid, groups);
  return groups;
}

/** Whether both ends of a link are in one group of merged stages. */
export function isInner(fluid: Fluid, { from, to }: Link): boolean {
  const groups = groupsOf(fluid);
  const group = groups.get(from.instance ?? -1);
  return group !== undefined && group === groups.get(to.instance ?? -1);
}

/** The fluid port at one end of a pipe's link, with its width. Nothing if there is no such port. */
export function portAt(
  pipe: Graph,
  link: Link,
  side: 'from' | 'to',
): { readonly port: FluidPort; readonly width: number } | undefined {
  const { instance, port: index } = link[side];
  const graph = instance === undefined ? pipe : (pipe.instances[instance]?.graph as Graph | undefined);
  const direction = (instance === undefined) === (side === 'from') ? 'inputs' : 'outputs';
  const port = graph?.fluid?.[direction][index];
  return port && { port, width: graph[direction][port.data].width };
}

/** Whether a node is this input, or a net that it drives. */
export function isInput({ nodes }: Graph, id: NodeId, port: number): boolean {
  let node = nodes[id];
  // A loop of wires has no end.
  for (let steps = nodes.length; node.op === 'wire' && steps > 0; steps--) node = nodes[node.args[0]];
  return node.op === 'input' && node.port === port;
}

/** A fluid port of a stage, by the stage's hierarchical name, or a port of the top as the outside sees it. */
export interface Terminal {
  readonly path: string;
  readonly isOutside: boolean;
  readonly port: FluidPort;
}

/** The way of tokens to one reader: one fluid register. */
export interface Route {
  readonly writer: Terminal;
  readonly reader: Terminal;
  /** The outermost link on the way, with its hierarchical name. None between a top stage and the outside. */
  readonly link?: Pick<Link, 'name' | 'loc'>;
  /** Whether it lies inside a group of merged stages, and whether tokens fall through it. */
  readonly inner: boolean;
  readonly through: boolean;
}

/** An instance of a stage or pipe. */
export interface Member {
  readonly path: string;
  readonly graph: Graph;
  readonly fluid: Fluid;
  readonly depth: number;
  readonly parent?: { readonly member: Member; readonly instance: number };
  readonly children: Map<number, Member>;
}

/** A fluid top and all that its pipes hold, parents first. */
export function membersOf(top: Graph, fluid: Fluid, path = ''): Member[] {
  const members: Member[] = [{ path, graph: top, fluid, depth: 0, children: new Map() }];
  for (const member of members) {
    if (member.fluid.kind === 'stage') continue;
    member.graph.instances.forEach(({ name, graph }, instance) => {
      if (!graph.fluid) return;
      const place = {
        path: joinPath(member.path, name),
        depth: member.depth + 1,
        parent: { member, instance },
      };
      const child: Member = { ...place, graph, fluid: graph.fluid, children: new Map() };
      member.children.set(instance, child);
      members.push(child);
    });
  }
  return members;
}

/** Goes against the flow from a member's fluid port to whoever writes it. Nothing if no one does. */
function routeTo(
  reader: Terminal,
  start: Member,
  side: 'inputs' | 'outputs',
  index: number,
): Route | undefined {
  let [member, port, direction] = [start, index, side];
  let outermost: { link: Route['link']; depth: number } | undefined;
  let manner = { inner: false, through: false };
  for (;;) {
    const { path, parent, fluid } = member;
    if (direction === 'inputs' ? !parent : fluid.kind === 'stage') {
      const writer = { path, isOutside: direction === 'inputs', port: fluid[direction][port] };
      return { writer, reader, link: outermost?.link, ...manner };
    }
    const above = direction === 'inputs' ? parent : undefined;
    const pipe = above?.member ?? member;
    const link = linksByEnd(pipe.fluid).to.get(endKey({ instance: above?.instance, port }));
    if (!link) return undefined;
    if (isInner(pipe.fluid, link)) manner = { inner: true, through: link.through ?? false };
    if (pipe.depth < (outermost?.depth ?? Infinity))
      outermost = { link: { name: joinPath(pipe.path, link.name), loc: link.loc }, depth: pipe.depth };
    const { instance } = link.from;
    member = instance === undefined ? pipe : (pipe.children.get(instance) as Member);
    [port, direction] = [link.from.port, instance === undefined ? 'inputs' : 'outputs'];
  }
}

/** Every fluid register. `members` is what `membersOf` gives. */
export function routesOf(members: readonly Member[]): Route[] {
  const into = (member: Member, side: 'inputs' | 'outputs'): Route[] =>
    member.fluid[side].flatMap(
      (port, index) =>
        routeTo({ path: member.path, isOutside: side === 'outputs', port }, member, side, index) ?? [],
    );
  const stages = members.filter(({ fluid }) => fluid.kind === 'stage');
  return [...stages.flatMap((stage) => into(stage, 'inputs')), ...into(members[0], 'outputs')];
}

/** Every fluid register of a design, also in the pipes that plain modules hold. */
export function routesIn(top: Graph): Route[] {
  const routes: Route[] = [];
  const places = [{ path: '', graph: top, isLinked: false }];
  for (const { path, graph, isLinked } of places) {
    const isPipe = graph.fluid?.kind === 'pipe';
    if (graph.fluid && !isLinked && (isPipe || graph === top))
      for (const route of routesOf(membersOf(graph, graph.fluid, path))) routes.push(route);
    for (const child of graph.instances)
      places.push({ path: joinPath(path, child.name), graph: child.graph, isLinked: isPipe });
  }
  return routes;
}
