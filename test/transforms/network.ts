// Random networks of stages that never look at whether a token is there, and what they must compute.
// Such a network gives the same streams under every schedule, so the model just fires stages until none can.

import { PipeBuilder, StageBuilder } from '../../src/index.js';
import type { Graph } from '../../src/lgraph/graph.js';

export type Random = (below: number) => number;

/** What a stage does in one of its phases: which inputs it takes, and which outputs it gives their sum to. */
interface Phase {
  readonly takes: readonly number[];
  readonly gives: readonly number[];
  /** Gives nothing for an odd sum. */
  readonly filters: boolean;
}

interface Stage {
  readonly inputs: number;
  readonly outputs: number;
  /** The first is done once, to put tokens in rings. The others repeat. */
  readonly phases: readonly Phase[];
}

/** Stage -1 is the outside. */
export interface Link {
  readonly from: readonly [stage: number, port: number];
  readonly to: readonly [stage: number, port: number];
  capacity: number;
}

export interface Network {
  readonly stages: readonly Stage[];
  readonly links: readonly Link[];
  /** Stages from this one on are in a pipe of their own. */
  readonly inner: number;
}

export const TOKENS = 24;
const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);

export function randomNetwork(random: Random): Network {
  const count = 2 + random(5);
  const [inputs, outputs] = [upTo(count).fill(0), upTo(count).fill(1)];
  const primed = upTo(count).map((): number[] => []);
  const links: Link[] = [];
  const link = (from: Link['from'], to: number) =>
    links.push({ from, to: [to, to < 0 ? 0 : inputs[to]++], capacity: 2 });
  if (random(2)) link([-1, 0], 0);
  for (let stage = 1; stage < count; stage++) {
    for (let left = 1 + Number(random(3) === 0); left > 0; left--) {
      const writer = random(2) ? stage - 1 : random(stage);
      link([writer, random(2) ? 0 : outputs[writer]++], stage);
    }
  }
  for (let left = random(3); left > 0; left--) {
    const writer = random(count);
    primed[writer].push(outputs[writer]);
    link([writer, outputs[writer]++], random(writer + 1));
  }
  if (random(3) === 0) link([random(count), 0], -1);

  const stages = upTo(count).map((stage): Stage => {
    const some = (ports: number) => upTo(ports).filter((port) => port === 0 || random(4) > 0);
    const steady = [{ takes: upTo(inputs[stage]), gives: upTo(outputs[stage]), filters: false }];
    const varied = upTo(1 + random(3)).map(() => ({
      takes: random(5) === 0 ? [] : some(inputs[stage]),
      gives: some(outputs[stage]),
      filters: random(3) === 0,
    }));
    const start = { takes: [], gives: primed[stage], filters: false };
    const phases = [
      start,
      ...(random(3) === 0
        ? [...steady, ...varied.slice(1)]
        : random(8)
          ? steady
          : [{ ...varied[0], takes: some(inputs[stage]) }]),
    ];
    return { inputs: inputs[stage], outputs: outputs[stage], phases };
  });
  return { stages, links, inner: 1 + random(count) };
}

export const pathOf = ({ inner }: Network, stage: number) => (stage < inner ? `s${stage}` : `sub.s${stage}`);

/** Each firing prints the sum. The first stage fires so many times, and no more. */
function stageGraph({ inputs, outputs, phases }: Stage, number: number): Graph {
  const s = new StageBuilder(`stage${number}`);
  const ins = upTo(inputs).map((port) => s.fluidInput(`i${port}`, 8));
  const outs = upTo(outputs).map((port) => s.fluidOutput(`o${port}`, 8));
  const first = phases[0].gives.length > 0 ? 0 : 1;
  const phase = s.flop('phase', 2, { clock: s.clock, init: first });
  const total = s.flop('total', 8, { clock: s.clock, init: number });
  const fired = s.flop('fired', 8, { clock: s.clock, init: 0 });
  const may = number === 0 ? fired.ult(TOKENS) : s.constant(1, 1);
  let [nextPhase, nextTotal, fires] = [phase.add(0), total.add(0), s.constant(1, 0)];
  phases.forEach(({ takes, gives, filters }, at) => {
    const sum = takes.reduce((all, port) => all.add(ins[port].data), total.add(at + 1));
    const [when, take] = [may.and(phase.eq(at)), takes.map((port) => ins[port])];
    const odd = filters ? sum.slice(0) : s.constant(1, 0);
    const give = gives.map((port) => [outs[port], sum.add(port)] as const);
    const done = s.rule({ when: when.and(odd.not()), take, give }).or(s.rule({ when: when.and(odd), take }));
    nextPhase = s.mux(done, s.constant(2, at + 1 < phases.length ? at + 1 : 1), nextPhase);
    [nextTotal, fires] = [s.mux(done, sum, nextTotal), fires.or(done)];
  });
  phase.drive(nextPhase);
  total.drive(nextTotal);
  fired.drive(s.mux(fires, fired.add(1), fired));
  s.print({ clock: s.clock, enable: fires }, `${number} %0d`, nextTotal);
  return s.graph();
}

export function networkGraph({ stages, links, inner }: Network): Graph {
  const [top, sub] = [new PipeBuilder('top'), new PipeBuilder('sub')];
  top.fluidInput('a', 8);
  top.fluidOutput('y', 8);
  stages.forEach((stage, number) =>
    (number < inner ? top : sub).instance(`s${number}`, stageGraph(stage, number)),
  );
  const outer = links.flatMap(({ from: [writer, out], to: [reader, port] }, number) => {
    let [from, to] = [writer < 0 ? 'a' : `s${writer}.o${out}`, reader < 0 ? 'y' : `s${reader}.i${port}`];
    if (writer >= inner && reader >= inner) return (sub.link(from, to), []);
    if (writer >= inner) {
      sub.fluidOutput(`p${number}`, 8);
      sub.link(from, `p${number}`);
      from = `sub.p${number}`;
    } else if (reader >= inner) {
      sub.fluidInput(`p${number}`, 8);
      sub.link(`p${number}`, to);
      to = `sub.p${number}`;
    }
    return [[from, to]];
  });
  top.instance('sub', sub.graph());
  for (const [from, to] of outer) top.link(from, to);
  return top.graph();
}

/** What each stage prints, and last what comes out. */
export function streamsOf({ stages, links }: Network, sent: readonly number[]): number[][] {
  const queues = links.map(({ from }): number[] => (from[0] < 0 ? [...sent] : []));
  const at = (side: 'from' | 'to', stage: number, port: number) =>
    upTo(links.length).filter((link) => links[link][side][0] === stage && links[link][side][1] === port);
  const states = stages.map(({ phases }, total) => ({ phase: phases[0].gives.length > 0 ? 0 : 1, total }));
  const streams = stages.map((): number[] => []);
  const fire = ({ phases }: Stage, number: number): boolean => {
    const state = states[number];
    const { takes, gives, filters } = phases[state.phase];
    const read = takes.map((port) => queues[at('to', number, port)[0]]);
    if (read.some(({ length }) => length === 0) || (number === 0 && streams[0].length === TOKENS))
      return false;
    const sum = read.reduce((all, [token]) => all + token, state.total + state.phase + 1) % 256;
    const written = filters && sum % 2 === 1 ? [] : gives.flatMap((port) => at('from', number, port));
    if (written.some((link) => links[link].to[0] >= 0 && queues[link].length === links[link].capacity))
      return false;
    for (const queue of read) queue.shift();
    for (const link of written) queues[link].push((sum + links[link].from[1]) % 256);
    states[number] = { phase: state.phase + 1 < phases.length ? state.phase + 1 : 1, total: sum };
    return streams[number].push(sum) > 0;
  };
  while (stages.some(fire));
  return [...streams, queues[at('to', -1, 0)[0]] ?? []];
}
