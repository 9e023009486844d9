// Runs a random design under Icarus and each back end, and compares what they print.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDesign } from '../../src/api/read.js';
import { load, type Simulation } from '../../src/index.js';
import { runIcarus } from '../support/oracles.js';
import type { Probe, RandomDesign } from './design.js';

export type Simulator = 'icarus' | 'interp' | 'js' | 'wasm';

export interface Failure {
  /** Stays the same while a design is reduced, if the fault does. */
  readonly kind: string;
  readonly detail: string;
  /** Those that it takes to see it. */
  readonly simulators: readonly Simulator[];
}

const BACKENDS = ['interp', 'js', 'wasm'] as const;

/** As Verilog-2005, initial values wake `always @*`. Without the second flag, Icarus widens unsized expressions. */
const ICARUS_FLAGS = ['-g2005', '-gstrict-expr-width', '-sbench'];

function drive(simulation: Simulation, { stimulus, outputs, internals }: RandomDesign): void {
  const show = (probes: readonly Probe[]): void => {
    for (const { name, line } of probes)
      if (String(line)) simulation.print(`${name}: ${simulation.peek(name)}\n`);
  };
  for (const values of stimulus) {
    for (const [name, value] of values) simulation.poke(name, value);
    simulation.step();
    show(outputs);
  }
  show(internals);
}

/** Blocks on one edge run in any order, so only the lines of one block, which share a tag, keep theirs. */
function linesOf(output: string): string[] {
  const lines = output.replace(/^bench\./gm, '').split('\n');
  const tag = (line: string): string => line.slice(0, line.indexOf(':'));
  return lines.sort((a, b) => (tag(a) < tag(b) ? -1 : Number(tag(a) > tag(b))));
}

function runners(design: RandomDesign, path: string): (simulator: Simulator) => Promise<string> {
  const { selfClocked } = design;
  const onWarning = (): void => {};
  let read: ReturnType<typeof readDesign> | undefined;
  return async (backend) => {
    if (backend === 'icarus') return runIcarus(path, { flags: ICARUS_FLAGS });
    read ??= readDesign([path], { top: selfClocked ? 'bench' : 'top', onWarning });
    let output = '';
    const onOutput = (bytes: Buffer): void => void (output += bytes.toString('latin1'));
    const simulation = await load(await read, { backend, clock: !selfClocked && 'clk', onOutput, onWarning });
    if (selfClocked) simulation.run();
    else drive(simulation, design);
    simulation.close();
    return output;
  };
}

/** Holds each simulator to the one before it. The design is written to `folder`. */
export async function compare(
  design: RandomDesign,
  folder: string,
  simulators: readonly Simulator[] = design.guarded ? ['icarus', ...BACKENDS] : BACKENDS,
): Promise<Failure | undefined> {
  const path = join(folder, 'design.v');
  writeFileSync(path, String(design.text));
  const run = runners(design, path);
  let expected: string[] | undefined;
  for (const [at, simulator] of simulators.entries()) {
    let lines: string[];
    try {
      lines = linesOf(await run(simulator));
    } catch (error) {
      const { message, stack = message } = error as Error;
      const cause = message
        .replaceAll(path, '')
        .split('\n', simulator === 'icarus' ? 2 : 1)
        .join(' ');
      return {
        kind: `${simulator} fails: ${cause.replace(/\d+/g, '')}`,
        detail: stack,
        simulators: [simulator],
      };
    }
    const unknown = lines.find((line) => /:.*[xz]/i.test(line));
    if (unknown) return { kind: `${simulator} prints X`, detail: unknown, simulators: [simulator] };
    const other = expected ?? lines;
    const differs = (lines.length > other.length ? lines : other).findIndex(
      (_, row) => lines[row] !== other[row],
    );
    if (differs >= 0) {
      const reference = simulators[at - 1];
      const detail = `${reference}: ${other[differs]}\n${simulator}: ${lines[differs]}`;
      return { kind: `${simulator} differs from ${reference}`, detail, simulators: [reference, simulator] };
    }
    expected = lines;
  }
  return undefined;
}
