// Runs a random design long enough to be tuned, again and again, and compares each back end with the interpreter.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDesign } from '../../src/api/read.js';
import { OPTIMIZATIONS } from '../../src/support/optimizations.js';
import { loadTuning } from '../schedule/tuning.js';
import type { Failure } from './compare.js';
import { generateDesign, type RandomDesign } from './design.js';
import { Dice } from './dice.js';

const ROUNDS = 30;

/** Every other one has rare events in nested stages. */
export function generateTunedDesign(seed: number, guarded: boolean): RandomDesign {
  return generateDesign(seed, guarded, seed % 2 === 1);
}

/** Most inputs stay as they are for long, so that much is steady in the samples and then changes after all. */
function script({ stimulus, rare }: RandomDesign, dice: Dice) {
  const restless = new Set([...stimulus[0].keys()].filter(() => dice.chance(0.25)));
  return Array.from({ length: rare ? ROUNDS / 3 : ROUNDS }, (_, round) => ({
    pokes: [...dice.pick(stimulus)].filter(
      ([name]) => round === 0 || dice.chance(restless.has(name) ? 0.9 : 0.08),
    ),
    cycles: dice.pick(rare ? [2, 20, 40, 60] : [1, 2, 3, 9, 40]),
  }));
}

export async function compareTuned(
  design: RandomDesign,
  seed: number,
  folder: string,
): Promise<Failure | undefined> {
  const path = join(folder, 'design.v');
  writeFileSync(path, String(design.text));
  const onWarning = () => {};
  const read = await readDesign([path], { top: 'top', onWarning });
  const dice = new Dice(~seed);
  const rounds = script(design, dice);
  const some = OPTIMIZATIONS.filter(() => dice.chance(0.35));
  const run = (backend: 'interp' | 'js' | 'wasm', disable: string[]) => {
    const lines: string[] = [];
    const onOutput = (bytes: Buffer) =>
      void lines.push(...bytes.toString('latin1').split('\n').filter(Boolean));
    const sim = loadTuning(read, { backend, disable, clock: 'clk', onOutput, onWarning });
    for (const { pokes, cycles } of rounds) {
      for (const [name, value] of pokes) sim.poke(name, value);
      sim.step(cycles);
      for (const { name, line } of design.outputs)
        if (String(line)) lines.push(`${sim.cycle} ${name}: ${sim.peek(name)}`);
    }
    sim.close();
    return lines;
  };

  const expected = run('interp', []);
  const backend = dice.pick(['js', 'wasm'] as const);
  for (const [simulator, disable] of [
    // Small modules are stages only while nothing is inlined.
    ['wasm', design.rare ? ['inline'] : []],
    ['js', dice.chance(0.5) ? ['inline'] : []],
    [backend, dice.chance(0.2) ? ['all'] : some],
  ] as const) {
    const lines = run(simulator, [...disable]);
    const differs = [...expected, ''].findIndex((line, row) => line !== (lines[row] ?? ''));
    if (differs < 0) continue;
    const detail = `interp: ${expected[differs]}\n${simulator}: ${lines[differs]}`;
    return { kind: `tuned ${simulator} without [${disable}] differs`, detail, simulators: [simulator] };
  }
  return undefined;
}
