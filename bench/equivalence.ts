// Times fluid formal verification: collapsed c4 against the other cores, and against copies with a planted bug.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkEquivalence, type Equivalence } from '../src/index.js';
import { cpuSeconds, example, inScratch, printTable } from './suite/script.js';

const CORES = example('fluid');

interface Case {
  readonly title: string;
  readonly core: string;
  readonly parameters?: Readonly<Record<string, number>>;
  readonly bug?: readonly [file: string, right: string, wrong: string];
}

const CASES: readonly Case[] = [
  { title: 'c4+fwd', core: 'c4_fwd' },
  { title: 'c5+fwd', core: 'c5_fwd' },
  { title: 'c6+fwd', core: 'c6_fwd' },
  { title: 'c5+fwd, both RV64', core: 'c5_fwd', parameters: { XLEN: 64 } },
  {
    title: 'c5+fwd, `sra` shifts in zeros',
    core: 'c5_fwd',
    bug: ['alu.prp', 'signed(a) >> amount', 'a >> amount'],
  },
  {
    title: 'c4+fwd, `lui` decodes as `auipc`',
    core: 'c4_fwd',
    bug: ['isa.prp', '= Kind.lui;', '= Kind.auipc;'],
  },
];

function outcome(result: Equivalence): string {
  if (result.verdict !== 'different') return result.verdict;
  const { instructions } = result.counterexample;
  const culprit = instructions.find(({ differences }) => differences.length > 0) ?? instructions.at(-1);
  return `different, at \`${culprit?.text}\``;
}

async function row({ title, core, parameters, bug }: Case, folder: string): Promise<string[]> {
  cpSync(CORES, folder, { recursive: true });
  if (bug) {
    const path = join(folder, 'rtl', bug[0]);
    writeFileSync(path, readFileSync(path, 'utf8').replace(bug[1], bug[2]));
  }
  const [start, used] = [performance.now(), cpuSeconds()];
  const result = await checkEquivalence(join(CORES, 'c4.prp'), join(folder, `${core}.prp`), {
    collapse: true,
    parameters,
  });
  if (result.verdict !== (bug ? 'different' : 'equivalent')) throw new Error(`${title} is ${result.verdict}`);
  const seconds = [(performance.now() - start) / 1e3, cpuSeconds() - used];
  return [title, outcome(result), ...seconds.map((time) => `${time.toFixed(1)} s`)];
}

const rows: string[][] = [];
for (const item of CASES) rows.push(await inScratch((folder) => row(item, folder)));
printTable(['collapsed c4 against', 'verdict', 'time', 'CPU time'], rows);
