// Recognizes a process that is only a clock, such as `always #5 clk = ~clk`, by what its loop computes.

import type { Clock } from '../../../runtime/model.js';
import type { Graph, Instruction, NodeId, Process, StorageId, Write } from '../../lgraph/graph.js';
import { Interpreter } from '../../lgraph/interpreter.js';
import { backward } from '../../lgraph/traverse.js';

export interface FreeClock extends Omit<Clock, 'offset' | 'heldOffset'> {
  readonly storage: StorageId;
  readonly held: StorageId | undefined;
}

/** A node's value when the storage holds a level, if it depends on nothing else. */
function valueAt(graph: Graph, id: NodeId, storage: StorageId, level: bigint): bigint | undefined {
  const isKnown = (node: Graph['nodes'][number]): boolean =>
    node.op === 'read' ? node.storage === storage : node.op !== 'time' && node.op !== 'output';
  if (!backward(graph, [id]).every((source) => isKnown(graph.nodes[source]))) return undefined;
  return new Interpreter(graph, { read: () => level, write: () => undefined, time: () => 0n }).value(id);
}

/** With nothing else due, a non-blocking assignment does what a blocking one does. */
function asWrite(step: Instruction): Write | undefined {
  const isAtOnce = step.kind === 'write' || (step.kind === 'defer' && step.delay === undefined);
  return isAtOnce && step.mask === undefined ? step : undefined;
}

/** `clk = #5 ~clk` computes the next level before its delay, and holds it in a register of its own. */
function heldLevel(graph: Graph, [before, , after]: readonly Instruction[]): Write | undefined {
  const value = after.kind === 'write' ? graph.nodes[after.value] : undefined;
  return before.kind === 'write' && value?.op === 'read' && value.storage === before.storage
    ? asWrite(before)
    : undefined;
}

function asClock(graph: Graph, { code }: Process, program: number): FreeClock | undefined {
  const last = code.at(-1);
  if (last?.kind !== 'jump' || last.unless !== undefined) return undefined;
  const loop = code.slice(last.to, -1);
  const held = loop.length === 3 ? heldLevel(graph, loop) : undefined;
  const pcs = [...code.keys()].slice(last.to + (held ? 1 : 0), -1);
  if (pcs.length !== 2 && pcs.length !== 4) return undefined;

  const phases = pcs.flatMap((pc, index) => {
    const [delay, write] = [code[pc], asWrite(code[pcs[(index + 1) % pcs.length]])];
    if (delay.kind !== 'delay' || !write) return [];
    const ticks = Number(valueAt(graph, delay.ticks, -1, 0n) ?? 0);
    const after = (level: bigint): bigint | undefined =>
      valueAt(graph, (held ?? write).value, write.storage, level);
    return [{ pc: pc + 1, ticks, storage: write.storage, rises: after(0n) === 1n, falls: after(1n) === 0n }];
  });
  const rise = phases.find(({ rises }) => rises);
  const fall = phases.findLast((phase) => phase.falls && (phases.length === 1 || phase !== rise));
  if (phases.length * 2 !== pcs.length || !rise || fall?.storage !== rise.storage) return undefined;
  const { storage } = rise;
  const { name, kind, width } = graph.storage[storage];
  if (kind !== 'register' || width !== 1 || rise.ticks === 0 || fall.ticks === 0) return undefined;
  if (graph.stores.some((store) => store.storage === storage)) return undefined;
  return {
    name,
    storage,
    held: held?.storage,
    program,
    risePc: rise.pc,
    fallPc: fall.pc,
    lowTicks: rise.ticks,
    highTicks: fall.ticks,
  };
}

/** The clock of this name, or else the fastest. */
export function findFreeClock(graph: Graph, name: string | undefined): FreeClock | undefined {
  const period = ({ lowTicks, highTicks }: FreeClock): number => lowTicks + highTicks;
  return graph.processes
    .flatMap((process, program) => (process.start === 'fork' ? [] : (asClock(graph, process, program) ?? [])))
    .filter((clock) => name === undefined || clock.name === name)
    .sort((a, b) => period(a) - period(b))[0];
}
