// Replays a trial in the simulator, and tells what happened in the user's names.

import type { Graph } from '../../lgraph/graph.js';
import { subscriptsOf } from '../../lgraph/names.js';
import { disassemble } from '../../riscv/model/disassemble.js';
import { Rig } from '../rig.js';
import { PREFIXES } from './miter.js';
import type { Problem } from './problem.js';
import { play, type Trial } from './trial.js';
import type { Counterexample, Difference } from './types.js';

const RVFI_FIELDS = [
  'valid',
  'insn',
  'pc_rdata',
  'trap',
  'rd_addr',
  'rd_wdata',
  'mem_addr',
  'mem_wmask',
  'mem_wdata',
];

/** Such as `core.x[5]`, for the name of storage in A. */
function wordName({ signals }: Graph, storage: string, word: number): string {
  const dimensions = signals.find(({ name }) => name === storage)?.dimensions ?? [];
  return storage.slice(PREFIXES[0].length) + (subscriptsOf(dimensions, word) || `[${word}]`);
}

/** A function that gives the instruction which retires in this cycle, if both designs have RVFI nets. */
function retirement(
  { signals }: Graph,
  { simulation }: Rig,
): (cycle: number) => Counterexample['instructions'] {
  const widths = new Map(signals.map(({ name, width }) => [name, width]));
  const ports = PREFIXES.flatMap((side) => {
    const insn = signals.find(
      ({ name, width }) => name.startsWith(side) && /\.rvfi[_.]insn$/.test(name) && width === 32,
    );
    return insn ? [insn.name.slice(0, -'insn'.length)] : [];
  });
  const fields = RVFI_FIELDS.filter((field) => ports.every((port) => widths.has(port + field)));
  if (ports.length < 2 || !fields.includes('valid') || !fields.includes('pc_rdata')) return () => [];
  const xlen = widths.get(`${ports[0]}pc_rdata`) === 64 ? 64 : 32;
  return (cycle) => {
    const port = ports.find((side) => simulation.peek(`${side}valid`) === 1n);
    if (port === undefined) return [];
    const [pc, word] = [simulation.peek(`${port}pc_rdata`), Number(simulation.peek(`${port}insn`))];
    const differences = fields
      .map((name) => ({ name, a: simulation.peek(ports[0] + name), b: simulation.peek(ports[1] + name) }))
      .filter(({ a, b }) => a !== b);
    return [{ cycle, pc, word, text: disassemble(word, xlen, pc), differences }];
  };
}

function differencesIn({ miter, rig }: Problem, last: ReadonlyMap<string, bigint>): Difference[] {
  const { simulation } = rig;
  return miter.checks
    .filter(({ differs }) => simulation.peek(differs) === 1n)
    .map(({ name, values, memory }) => ({
      name: memory ? wordName(miter.graph, memory.fields[0], Number(last.get(memory.address) ?? 0n)) : name,
      a: simulation.peek(values[0]),
      b: simulation.peek(values[1]),
    }));
}

/** The trial has been confirmed. */
export function describe(problem: Problem, trial: Trial): Counterexample {
  const { miter, rig } = problem;
  const retired = retirement(miter.graph, rig);
  const instructions: Counterexample['instructions'][number][] = [];
  rig.rewind();
  const divergence = play(rig, trial, { beforeEdge: (cycle) => instructions.push(...retired(cycle + 1)) });
  const afterEdge = divergence?.afterEdge === true;
  const own = new Set(miter.checks.map(({ memory }) => memory?.address));
  return {
    memories: trial.words.map(({ memory, address, value }) => ({
      name: wordName(miter.graph, memory.fields[0], address),
      value,
    })),
    inputs: trial.cycles.map((inputs) => Object.fromEntries([...inputs].filter(([name]) => !own.has(name)))),
    afterEdge,
    differences: differencesIn(problem, trial.cycles[trial.cycles.length - 1]),
    // One that retires at an edge that has not come has had no effect.
    instructions: instructions.filter(
      ({ cycle, differences }) => afterEdge || cycle < trial.cycles.length || differences.length > 0,
    ),
  };
}

export function writeWaveforms({ miter: { graph }, drive }: Problem, trial: Trial, path: string): void {
  const signals = graph.signals.filter(({ name }) => !name.startsWith('$'));
  const rig = new Rig({ ...graph, signals }, drive, path);
  try {
    play(rig, trial);
  } finally {
    rig.close();
  }
}
