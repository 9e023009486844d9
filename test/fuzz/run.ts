// Fuzzes one reader on a range of seeds: npx tsx test/fuzz/run.ts verilog 1 10000

import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Argument, Command } from 'commander';
import { seedOf } from '../support/seeds.js';
import { writeInput } from './attempt.js';
import { Cage } from './cage.js';
import { inputsOf, READER_NAMES, type Input, type ReaderName } from './readers.js';
import { shrink } from './shrink.js';

const command = new Command()
  .addArgument(new Argument('<reader>', 'the kind of file').choices(READER_NAMES))
  .argument('<first>', 'the first seed', seedOf)
  .argument('[last]', 'the last seed', seedOf)
  .option('--keep <folder>', 'where to write an input for each kind of fault', join(tmpdir(), 'sluice-fuzz'))
  .parse();
const [reader, first, last = first] = command.processedArgs as [ReaderName, number, number?];
const kept = resolve(command.opts().keep);

/** The message without its names and numbers, and the function that threw it. */
function causeOf(detail = ''): string {
  const [message, ...rest] = detail.split('\n');
  const place = /^\s+at (\S+)/.exec(rest[0] ?? '')?.[1];
  return `${message.replace(/'[^']*'|\d+/g, '_').slice(0, 200)} ${place ?? ''}`;
}

async function smallest(input: Input, detail: string): Promise<Input> {
  if (typeof input.content !== 'string' || !detail.startsWith('internal error')) return input;
  const stillFails = async (content: string) =>
    causeOf((await cage.attempt({ ...input, content })).detail) === causeOf(detail);
  return { ...input, content: await shrink(input.content, stillFails) };
}

const cage = new Cage();
process.on('exit', () => cage.close());
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
const inputOf = await inputsOf(reader, cage.folder);
const counts = { result: 0, diagnostic: 0, fault: 0 };
const causes = new Set<string>();
for (let seed = first; seed <= last; seed++) {
  const input = inputOf(seed);
  const { kind, detail } = await cage.attempt(input);
  counts[kind]++;
  if (seed % 1000 === 0) console.error(`seed ${seed}: ${counts.fault} faults so far`);
  // Faults with no stack, such as hangs, cannot be told apart.
  if (detail === undefined || (detail.includes('\n') && causes.has(causeOf(detail)))) continue;
  causes.add(causeOf(detail));
  const folder = join(kept, `${reader}-${seed}`);
  writeInput(await smallest(input, detail), folder);
  console.log(`${join(folder, input.name)}: sluice ${input.arguments.join(' ')}\n${detail}\n`);
}
console.log(`${counts.result} results, ${counts.diagnostic} diagnostics, ${counts.fault} faults`);
process.exit(counts.fault > 0 ? 1 : 0);
