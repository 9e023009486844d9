// Closes a design: the top's inputs become registers that the testbench writes, and a process drives the clock.

import type { Design, Graph, Node, Process, Timescale } from '../lgraph/graph.js';

const NANOSECOND = -9;

/** Five of the top's time units. A top without a timescale, above modules that have one, counts in nanoseconds. */
export function halfPeriod({ unit, precision }: Timescale): number {
  return 5 * 10 ** ((unit === 0 && precision <= NANOSECOND ? NANOSECOND : unit) - precision);
}

export function driveInputs({ top, timescale }: Design, clock: string | undefined): Graph {
  const first = top.storage.length;
  const nodes = top.nodes.map((node): Node =>
    node.op === 'input' ? { op: 'read', width: node.width, args: [], storage: first + node.port } : node,
  );
  const constant = (width: number, value: number): number =>
    nodes.push({ op: 'const', width, args: [], value: BigInt(value) }) - 1;
  const processes: Process[] = [...top.processes];
  if (clock !== undefined) {
    const storage = first + top.inputs.findIndex(({ name }) => name === clock);
    const ticks = constant(64, halfPeriod(timescale));
    const halves = [1, 0].flatMap((level) => [
      { kind: 'delay', ticks } as const,
      { kind: 'write', storage, value: constant(1, level) } as const,
    ]);
    processes.push({ start: 'always', code: [...halves, { kind: 'jump', to: 0 }], order: [-1] });
  }
  const inputs = top.inputs.map((port) => ({ ...port, kind: 'register', depth: 1, init: 0n }) as const);
  return { ...top, inputs: [], nodes, storage: [...top.storage, ...inputs], processes };
}
