// Small stages, and a short way to join them in a pipe.

import { onTestFinished } from 'vitest';
import { load, PipeBuilder, StageBuilder, type LoadOptions } from '../../src/index.js';
import type { Design, Graph } from '../../src/lgraph/graph.js';

export const BACKENDS = ['wasm', 'js', 'interp'] as const;

function stage(name: string, fill: (stage: StageBuilder) => void): Graph {
  const builder = new StageBuilder(name);
  fill(builder);
  return builder.graph();
}

/** y = a + amount. */
export const adder = (amount: number, width = 8) =>
  stage('adder', (s) => {
    const a = s.fluidInput('a', width);
    s.rule({ take: [a], give: [[s.fluidOutput('y', width), a.data.add(amount)]] });
  });

/** Passes a token on only in the cycles whose bit is 1 in a pattern of 16 that repeats. */
export const staller = (pattern: number, width = 8) =>
  stage('staller', (s) => {
    const a = s.fluidInput('a', width);
    const turn = s.flop('turn', 16, { clock: s.clock, init: pattern });
    turn.drive(s.concat(turn.slice(0), turn.slice(1, 15)));
    s.rule({ when: turn.slice(0), take: [a], give: [[s.fluidOutput('y', width), a.data]] });
  });

/** y = a + b. */
export const join = stage('join', (s) => {
  const [a, b] = [s.fluidInput('a', 8), s.fluidInput('b', 8)];
  s.rule({ take: [a, b], give: [[s.fluidOutput('y', 8), a.data.add(b.data)]] });
});

/** Takes from `a` if it can, and else from `b`. */
export const merge = stage('merge', (s) => {
  const inputs = [s.fluidInput('a', 8), s.fluidInput('b', 8)];
  const y = s.fluidOutput('y', 8);
  for (const input of inputs) s.rule({ take: [input], give: [[y, input.data]] });
});

/** Two lanes that have nothing to do with each other. */
export const lanes = stage('lanes', (s) => {
  const inputs = [s.fluidInput('a', 8), s.fluidInput('b', 8)];
  inputs.forEach((input, lane) =>
    s.rule({ take: [input], give: [[s.fluidOutput('yz'[lane], 8), input.data]] }),
  );
});

/** Drops odd tokens. */
export const evens = stage('evens', (s) => {
  const a = s.fluidInput('a', 8);
  s.rule({ when: a.data.slice(0).not(), take: [a], give: [[s.fluidOutput('y', 8), a.data]] });
  s.rule({ when: a.data.slice(0), take: [a] });
});

/** Gives 0, 1, ... up to but not including `limit`. */
export const counter = (limit: number) =>
  stage('counter', (s) => {
    const next = s.flop('next', 8, { clock: s.clock, init: 0 });
    const fires = s.rule({ when: next.ult(limit), give: [[s.fluidOutput('y', 8), next]] });
    next.drive(s.mux(fires, next.add(1), next));
  });

/** Keeps a sum for each value of the low two bits, in a memory, and prints each token. */
export const tally = stage('tally', (s) => {
  const a = s.fluidInput('a', 8);
  const sums = s.memory('sums', 8, 4, 0);
  const sum = sums.read(a.data.slice(0, 2)).add(a.data);
  const enable = s.rule({ take: [a], give: [[s.fluidOutput('y', 8), sum]] });
  sums.write(a.data.slice(0, 2), sum, { clock: s.clock, enable });
  s.print({ clock: s.clock, enable }, '%m %0d', a.data);
});

/** Takes a token, counts its low two bits down with no token moving, and then gives it back. */
export const delayer = stage('delayer', (s) => {
  const a = s.fluidInput('a', 8);
  const [busy, left, kept] = Object.entries({ busy: 1, left: 2, kept: 8 }).map(([name, width]) =>
    s.flop(name, width, { clock: s.clock, init: 0 }),
  );
  const starts = s.rule({ when: busy.not(), take: [a] });
  const ends = s.rule({ when: busy.and(left.eq(0)), give: [[s.fluidOutput('y', 8), kept]] });
  busy.drive(s.mux(starts, 1, s.mux(ends, 0, busy)));
  left.drive(s.mux(starts, a.data.slice(0, 2), s.mux(left.eq(0), left, left.sub(1))));
  kept.drive(s.mux(starts, a.data, kept));
});

/** Passes tokens while its plain input `open` has been 1 for two cycles. */
export const gate = stage('gate', (s) => {
  const a = s.fluidInput('a', 8);
  const open = s.input('open', 1);
  const wasOpen = s.flop('wasOpen', 1, { clock: s.clock, init: 0 }).drive(open);
  s.rule({ when: open.and(wasOpen), take: [a], give: [[s.fluidOutput('y', 8), a.data]] });
});

export interface Shape {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly width?: number;
  /** Those with a plain input `open` get the pipe's. */
  readonly members: Readonly<Record<string, Graph>>;
  /** Each as `from > to`. */
  readonly links: readonly string[];
}

export function pipe({ inputs = ['a'], outputs = ['y'], width = 8, members, links }: Shape): Graph {
  const builder = new PipeBuilder('top');
  const isGated = (graph: Graph) => graph.inputs.some(({ name }) => name === 'open');
  const open = Object.values(members).some(isGated) ? builder.input('open', 1) : 0;
  for (const name of inputs) builder.fluidInput(name, width);
  for (const name of outputs) builder.fluidOutput(name, width);
  for (const [name, graph] of Object.entries(members))
    builder.instance(name, graph, isGated(graph) ? { open } : {});
  for (const [from, to] of links.map((link) => link.split(' > '))) builder.link(from, to);
  return builder.graph();
}

/** From `a` through each of these to `y`. */
export function chain(graphs: readonly Graph[], width = 8): Graph {
  const starts = ['a', ...graphs.map((_, index) => `s${index}.y`)];
  return pipe({
    width,
    members: Object.fromEntries(graphs.map((graph, index) => [`s${index}`, graph])),
    links: starts.map((start, index) => `${start} > ${index < graphs.length ? `s${index}.a` : 'y'}`),
  });
}

export function designOf(top: Graph): Design {
  return { top, timescale: { unit: -9, precision: -9 } };
}

/** Keeps what the design prints, and closes it after the test. */
export async function start(source: Graph | string, options: LoadOptions = {}) {
  const printed: string[] = [];
  const sim = await load(typeof source === 'string' ? source : designOf(source), {
    onOutput: (bytes) => printed.push(bytes.toString()),
    onWarning: () => {},
    ...options,
  });
  onTestFinished(() => sim.close());
  return Object.assign(sim, { printed: () => printed.join('') });
}

export const bigs = (numbers: readonly number[]) => numbers.map(BigInt);
export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
