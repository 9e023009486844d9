// The options of `sluice regress`.

import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shard } from '../../regress/report.js';
import { addJsonOption, type Flags } from '../flags.js';
import { addExamples } from '../help.js';
import { count, duration, each } from '../values.js';

export const DEFAULT_OUTPUT = 'regress-out';
export const DEFAULT_TIMEOUT = '10m';

export interface RegressFlags extends Flags {
  readonly jobs?: number;
  readonly timeout?: number;
  readonly heapMb?: number;
  readonly only?: string[];
  readonly shard?: Shard;
  readonly list?: boolean;
  readonly merge?: boolean;
  readonly junit?: string;
}

const LIST_FORMAT = `
An entry of the list is a name and arguments of 'sluice run'. Braces multiply:
  soc = -F rtl/soc.f --reset rst
  programs: @soc --elf {images/*.elf}
  boot: @soc --cycles 1e6
  random: @soc --restore @boot --seed {1..100} +mode={fast,slow} --timeout 30s`;

function shard(text: string): Shard {
  const [index, total] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= total) return { index, count: total };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}

export function defineRegress(program: Command): Command {
  const list = new Option('--list', 'print each run as a command, and run nothing');
  const merge = new Option('--merge', 'make one report of those of all shards');
  const command = program
    .command('regress')
    .summary('do many runs in parallel')
    .description('Do the runs of a list in parallel, and say how to replay those that fail.')
    .argument('<files...>', 'a regression list; with --merge, the reports of its shards')
    .optionsGroup('Choosing runs:')
    .option('--only <name>', 'only this entry or run; * stands for any text', each(String))
    .option('--shard <i/n>', 'only the Ith of N equal parts of the runs, from 1', shard)
    .addOption(list.conflicts(['json', 'junit']))
    .optionsGroup('Running:')
    .option('-j, --jobs <n>', 'the workers, each with one run (default: one for each processor)', count(1))
    .option(
      '--timeout <duration>',
      `give up on a run after this long (default: ${DEFAULT_TIMEOUT})`,
      duration,
    )
    .option('--heap-mb <n>', "the megabytes of JavaScript heap for a worker (default: Node's)", count(32))
    .optionsGroup('Reports:')
    .option('-o, --output <folder>', `for logs, checkpoints and reports (default: ${DEFAULT_OUTPUT})`)
    .option('--junit <file>', 'write JUnit XML here (default: junit.xml in that folder)')
    .addOption(merge.conflicts(['jobs', 'timeout', 'heapMb', 'only', 'shard', 'list']))
    .addHelpText('after', LIST_FORMAT);
  addJsonOption(command);
  return addExamples(command, 'regress.md', [
    ['sluice regress nightly.regress', 'do all runs'],
    ['sluice regress nightly.regress --shard 2/8', 'do an eighth of them, on one of eight machines'],
    ['sluice regress --merge regress-out/shard-*', 'make one report of the eight'],
  ]);
}
