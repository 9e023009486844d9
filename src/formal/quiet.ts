// What is left of a circuit for the simulator to run beside its formula.

import { devNull } from 'node:os';
import type { Graph, Instruction, TaskCall } from '../lgraph/graph.js';
import { endsAtTimeZero } from './circuit.js';

/** Nothing if the argument is not a literal. */
function textOf({ args }: TaskCall, index: number): string | undefined {
  const arg = args.at(index);
  return arg?.kind === 'text' ? arg.text : undefined;
}

function opensToWrite(call: TaskCall): boolean {
  return call.name === '$fopen' && (call.args.length === 1 || /^[wa]b?$/.test(textOf(call, 1) ?? ''));
}

function readsFile(call: TaskCall): boolean {
  return call.name.startsWith('$readmem') || (call.name === '$fopen' && !opensToWrite(call));
}

/** Nothing prints, finishes or waits after time 0, and no file is written unless the design reads it again. */
export function quieted(graph: Graph): Graph {
  const processes = graph.processes.filter(endsAtTimeZero);
  const calls = processes.flatMap(({ code }) =>
    code.flatMap((step) => (step.kind === 'call' ? step.call : [])),
  );
  const read = new Set(calls.filter(readsFile).map((call) => textOf(call, 0)));
  const quiet = (step: Instruction, at: number): Instruction => {
    if (step.kind !== 'call') return step;
    const { call } = step;
    const skip = { kind: 'jump', to: at + 1 } as const;
    if (call.name.startsWith('$dump')) return skip;
    if (read.has(textOf(call, 0))) return step;
    if (call.name.startsWith('$writemem')) return skip;
    if (!opensToWrite(call)) return step;
    return { ...step, call: { ...call, args: call.args.with(0, { kind: 'text', text: devNull }) } };
  };
  return {
    ...graph,
    effects: [],
    processes: processes.map((process) => ({ ...process, code: process.code.map(quiet) })),
  };
}
