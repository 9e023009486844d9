// The options of `sluice regress`.

import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shard } from '../../regress/report.js';
import { count, each, type Flags } from '../flags.js';
import { duration } from '../lec-options.js';

export const DEFAULT_OUTPUT = 'regress-out';
export const DEFAULT_TIMEOUT_MINUTES = 10;

export interface RegressFlags extends Flags {
  readonly jobs?: number;
  readonly timeout?: number;
  readonly heap?: number;
  readonly only?: string[];
  readonly shard?: Shard;
  readonly list?: boolean;
  readonly merge?: boolean;
  readonly junit?: string;
}

const EXAMPLE = `
Each entry of the list has a name and the arguments of 'sluice run'. Braces multiply it:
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
  return program
    .command('regress')
    .description('do many runs in parallel, and say how to replay those that fail')
    .argument('<files...>', 'a regression list; with --merge, the reports of its shards')
    .option('-j, --jobs <n>', 'the runs at one time (default: one for each processor)', count(1))
    .option(
      '--timeout <time>',
      `give up on a run after this long (default: ${DEFAULT_TIMEOUT_MINUTES}m)`,
      duration,
    )
    .option('--heap <megabytes>', "the most JavaScript heap for a run (default: Node's)", count(32))
    .option('--only <name>', 'only this entry or run; * stands for any text; may be repeated', each(String))
    .option('--shard <i/n>', 'only the Ith of N equal parts of the runs, from 1', shard)
    .addOption(
      new Option('--list', 'print each run as a command, and run nothing').conflicts(['json', 'junit']),
    )
    .optionsGroup('Reports:')
    .option('-o, --output <folder>', `for logs, checkpoints and reports (default: ${DEFAULT_OUTPUT})`)
    .option('--junit <file>', 'write JUnit XML here (default: junit.xml in that folder)')
    .option('--json', 'also print the report as one JSON object')
    .addOption(
      new Option('--merge', 'make one report of those of all shards').conflicts([
        'jobs',
        'timeout',
        'heap',
        'only',
        'shard',
        'list',
      ]),
    )
    .addHelpText('after', EXAMPLE);
}
