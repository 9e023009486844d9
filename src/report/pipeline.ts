// The stages and links that a report is about, and what was counted for each.

import type { FluidPort, Graph } from '../lgraph/graph.js';
import { membersOf, routesOf, type Member, type Terminal } from '../lgraph/links.js';
import { joinPath } from '../lgraph/traverse.js';
import { errorAt } from '../support/diagnostics.js';

/**
 * What a stage does in a cycle:
 * - `flowing`: it moves tokens, and leaves none at an input.
 * - `busy`: it works, but moves no token or leaves one.
 * - `waiting`: it does nothing, though an input has a token.
 * - `blocked`: it aborts on a full output.
 * - `starved`: it does nothing, and has no token.
 */
export const STAGE_STATES = ['flowing', 'busy', 'waiting', 'blocked', 'starved'] as const;
export type StageState = (typeof STAGE_STATES)[number];

/** Whether the reader takes a token, leaves one, or has none. */
export const LINK_STATES = ['moved', 'stalled', 'empty'] as const;

export interface Track {
  readonly name: string;
  /** Cycles, by the number of the state. */
  readonly counts: number[];
  /** The state in each cycle of the timeline, at the cycle's number modulo its length. */
  readonly states: Uint8Array;
}

export interface Port {
  readonly name: string;
  /** Hierarchical names of signals. */
  readonly valid: string;
  readonly stop: string;
  /** By the number of the stage's state: cycles in which it was full or empty to a stage that needed it, or kept. */
  readonly causes: number[];
  /** One for an input, or none if nothing writes it. */
  readonly links: Link[];
}

/** A stage, or a fluid port of the top, which stands for the testbench. */
export interface Stage extends Track {
  /** Nothing for a port of the top. */
  readonly path: string | undefined;
  readonly inputs: Port[];
  readonly outputs: Port[];
  /** It runs in one cycle with a neighbour. */
  isMerged: boolean;
}

export interface Link extends Track {
  readonly from: Stage;
  readonly to: Stage;
  readonly input: Port;
}

export interface Pipeline {
  readonly name: string;
  readonly stages: readonly Stage[];
  readonly links: readonly Link[];
}

export const TIMELINE_CYCLES = 160;

/** Both ends included. Cycles count from 1. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

export interface Profile extends Pipeline {
  readonly counted: Span;
  readonly timeline: Span;
}

export const cyclesOf = ({ first, last }: Span): number => Math.max(0, last - first + 1);

export function shareOf(stage: Stage, state: StageState, { counted }: Profile): number {
  return stage.counts[STAGE_STATES.indexOf(state)] / cyclesOf(counted);
}

/** The share of cycles in which a stage is itself the reason that tokens do not move. */
export function holdsUp(stage: Stage, profile: Profile): number {
  return shareOf(stage, 'busy', profile) + shareOf(stage, 'waiting', profile);
}

export function tokensOf({ counts }: Link): number {
  return counts[LINK_STATES.indexOf('moved')];
}

function trackOf(name: string, states: readonly string[]): Track {
  return { name, counts: states.map(() => 0), states: new Uint8Array(TIMELINE_CYCLES) };
}

/** `nameOf` gives the signal for the name of a plain port. */
function portsOf(
  { graph, fluid }: Member,
  side: 'inputs' | 'outputs',
  nameOf: (port: string) => string,
): Port[] {
  const [along, against] = side === 'inputs' ? [graph.inputs, graph.outputs] : [graph.outputs, graph.inputs];
  return fluid[side].map(({ name, valid, stop }: FluidPort) => ({
    name,
    valid: nameOf(along[valid].name),
    stop: nameOf(against[stop].name),
    causes: STAGE_STATES.map(() => 0),
    links: [],
  }));
}

export function pipelineOf(top: Graph): Pipeline {
  if (!top.fluid)
    throw errorAt(
      undefined,
      `--report draws a fluid pipeline, but the top, '${top.name}', is no stage or pipe`,
    );
  const members = membersOf(top, top.fluid);
  const make = (name: string, path: string | undefined, inputs: Port[], outputs: Port[]): Stage => ({
    ...trackOf(name, STAGE_STATES),
    ...{ path, inputs, outputs, isMerged: false },
  });
  const inside = new Map<string, Stage>();
  for (const member of members) {
    const { path, fluid } = member;
    if (fluid.kind !== 'stage') continue;
    const nameOf = (port: string): string => (member.parent ? joinPath(path, port) : `${port}$inside`);
    const [inputs, outputs] = [portsOf(member, 'inputs', nameOf), portsOf(member, 'outputs', nameOf)];
    inside.set(path, make(path || top.name, path, inputs, outputs));
  }
  const sources = portsOf(members[0], 'inputs', String).map((port) => make(port.name, undefined, [], [port]));
  const sinks = portsOf(members[0], 'outputs', String).map((port) => make(port.name, undefined, [port], []));
  const outside = new Map([...sources, ...sinks].map((stage) => [stage.name, stage]));

  const endAt = ({ isOutside, path, port }: Terminal, side: 'inputs' | 'outputs'): [Stage, Port] => {
    const stage = (isOutside ? outside.get(port.name) : inside.get(path)) as Stage;
    return [stage, stage[side].find(({ name }) => name === port.name) as Port];
  };
  const links = routesOf(members).map((route): Link => {
    const [[from, output], [to, input]] = [endAt(route.writer, 'outputs'), endAt(route.reader, 'inputs')];
    const link = { ...trackOf(output.name, LINK_STATES), from, to, input };
    output.links.push(link);
    input.links.push(link);
    if (route.inner) from.isMerged = to.isMerged = true;
    return link;
  });
  const isLinked = ({ inputs, outputs }: Stage): boolean => [...inputs, ...outputs][0].links.length > 0;
  return {
    name: top.name,
    stages: [...sources.filter(isLinked), ...inside.values(), ...sinks.filter(isLinked)],
    links,
  };
}
