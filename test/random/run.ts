// Compares the simulators on a range of seeds: npx tsx test/random/run.ts 1 10000

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { seedOf } from '../support/seeds.js';
import { compare, type Failure } from './compare.js';
import { generateDesign, type RandomDesign } from './design.js';
import { reduce } from './reduce.js';
import { compareTuned, generateTunedDesign } from './tuned.js';

const command = new Command()
  .argument('<first>', 'the first seed', seedOf)
  .argument('[last]', 'the last seed', seedOf)
  .option('--unguarded', 'allow what gives X, and leave Icarus out')
  .option('--tuned', 'run longer, with the second tier and with optimizations off, against the interpreter')
  .option('--reduce', 'shrink each design that fails')
  .option('--keep <folder>', 'where to write the designs that fail', join(tmpdir(), 'sluice-random'))
  .parse();
const [first, last = first] = command.processedArgs as [number, number?];
const options = command.opts<{ unguarded?: boolean; tuned?: boolean; reduce?: boolean; keep: string }>();
if (last < first) command.error('error: the last seed is before the first');

const scratch = mkdtempSync(join(tmpdir(), 'sluice-test-'));

function check(design: RandomDesign, seed: number, simulators?: Failure['simulators']) {
  return options.tuned ? compareTuned(design, seed, scratch) : compare(design, scratch, simulators);
}

async function reduced(design: RandomDesign, seed: number, failure: Failure): Promise<Failure> {
  let smallest = failure;
  await reduce(design.text, async () => {
    const now = await check(design, seed, failure.simulators);
    if (now?.kind === failure.kind) smallest = now;
    return now?.kind === failure.kind;
  });
  return smallest;
}

let failures = 0;
for (let seed = first; seed <= last; seed++) {
  const design = (options.tuned ? generateTunedDesign : generateDesign)(seed, !options.unguarded);
  const failure = await check(design, seed);
  if (seed % 1000 === 0) console.error(`seed ${seed}: ${failures} failed so far`);
  if (!failure) continue;
  failures++;
  const { kind, detail } = options.reduce ? await reduced(design, seed, failure) : failure;
  const path = join(options.keep, `${options.unguarded ? 'unguarded' : 'seed'}-${seed}.v`);
  mkdirSync(options.keep, { recursive: true });
  writeFileSync(path, String(design.text));
  console.log(`${path} (${design.selfClocked ? 'self-clocked' : 'driven'}): ${kind}\n${detail}\n`);
}
rmSync(scratch, { recursive: true });
console.log(`${last - first + 1 - failures} of ${last - first + 1} designs agree`);
process.exitCode = failures > 0 ? 1 : 0;
