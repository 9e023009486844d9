// `npm run bench`: Sluice beside Verilator, and the other benchmark scripts of this folder.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { bundle } from '../scripts/bundle.js';
import { count, each } from '../src/cli/values.js';
import { verilatorVersion } from '../src/compare/verilator.js';
import { chartOf } from './suite/chart.js';
import { buildWorkload, measure, type MeasureOptions } from './suite/measure.js';
import { publish, publishTables } from './suite/publish.js';
import { merge, type Host, type Machine, type Measurement, type Results } from './suite/results.js';
import { describeHost, markdownOf } from './suite/tables.js';
import { outsideWorkload, ROOT, variantsOf, WORKLOADS, type Workload } from './suite/workloads.js';

interface Options extends MeasureOptions {
  readonly f?: string[];
  readonly core?: string[];
  readonly from?: string[];
  readonly json?: string;
  readonly svg?: string;
  readonly publish?: boolean;
  readonly buildOnly?: boolean;
}

/** npm has changed to the package's folder. */
const USER_FOLDER = process.env.INIT_CWD ?? process.cwd();
const userPath = (path: string): string => resolve(USER_FOLDER, path);

const SCRIPTS = readdirSync(`${ROOT}bench`)
  .filter((file) => file.endsWith('.ts') && file !== 'main.ts')
  .map((file) => file.replace(/\.ts$/, ''));
const VARIANTS = [...new Set(WORKLOADS.flatMap(variantsOf).map(({ name }) => name))];

const command = new Command('npm run bench --')
  .argument(
    '[names...]',
    'workloads or scripts, or how their names begin; "workloads" and "scripts" are all of them',
  )
  .option(
    '-f <[title=]list>',
    'one more design, as a list of arguments of sluice run; may be repeated',
    each(String),
  )
  .option('--core <[title=]list>', 'the same, and it counts for the targets on one core', each(String))
  .option('--rounds <n>', 'how often each simulator runs', count(1), 3)
  .option('--quick', 'runs of a sixth of the length')
  .option('--javascript', 'the JavaScript back end on every workload, and not only on single cores')
  .addOption(new Option('--variants <names...>', 'the ways to build with Verilator').choices(VARIANTS))
  .addOption(
    new Option('--build <when>', 'when to build with Verilator')
      .choices(['missing', 'always', 'never'])
      .default('missing'),
  )
  .option('--build-only', "make Verilator's builds, and measure nothing")
  .option('--build-minutes <n>', 'give a build up after this long', count(1), 15)
  .option(
    '--cache <folder>',
    "where Verilator's builds are kept",
    userPath,
    join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sluice-bench'),
  )
  .option('--from <json>', 'start from these results; may be repeated', each(userPath))
  .option('--json <file>', 'write the results here, after each workload', userPath)
  .option('--svg <file>', 'write the chart here', userPath)
  .option('--publish', 'write the results, their tables and their chart into docs/')
  .addHelpText(
    'after',
    `\nWorkloads: ${WORKLOADS.map(({ name }) => name).join(' ')}\nScripts: ${SCRIPTS.join(' ')}`,
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));

function thisHost(): Host {
  return { processor: cpus()[0].model, cores: availableParallelism(), node: process.versions.node };
}

async function thisMachine(): Promise<Machine> {
  const banner = execFileSync('g++', ['--version'], { encoding: 'utf8' });
  return {
    ...thisHost(),
    verilator: await verilatorVersion(),
    compiler: `g++ ${/[\d.]+$/m.exec(banner)?.[0]}`,
  };
}

/** With no names and no other source of results, all the workloads. */
function select(names: readonly string[], options: Options): [Workload[], scripts: string[]] {
  const outside = [
    ...(options.core ?? []).map((list) => outsideWorkload(list, 'core', USER_FOLDER)),
    ...(options.f ?? []).map((list) => outsideWorkload(list, 'other', USER_FOLDER)),
  ];
  const patterns = names.length > 0 || outside.length > 0 || options.from ? names : ['workloads'];
  const unused = new Set(patterns);
  const isPicked = (name: string, group: string): boolean => {
    const matching = patterns.filter(
      (pattern) => [name, group].includes(pattern) || name.startsWith(`${pattern}-`),
    );
    for (const pattern of matching) unused.delete(pattern);
    return matching.length > 0;
  };
  const workloads = WORKLOADS.filter(({ name }) => isPicked(name, 'workloads'));
  const scripts = SCRIPTS.filter((name) => isPicked(name, 'scripts'));
  for (const name of unused)
    command.error(`error: no workload or script is named '${name}'; --help lists them`);
  return [[...outside, ...workloads], scripts];
}

/** Bundled as the package is, since Sluice compiles designs more slowly under a TypeScript loader. */
async function runScript(script: string, options: Options): Promise<void> {
  await bundle(`${ROOT}.bench`, { script: `bench/${script}.ts` });
  const printed = execFileSync(process.execPath, [`${ROOT}.bench/script.js`], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const tables = `${describeHost(thisHost())}.\n\n${printed}`;
  process.stdout.write(`\n## ${script}\n\n${tables}`);
  if (options.publish) await publishTables(script, tables);
}

async function main(): Promise<void> {
  const options = command.parse().opts<Options>();
  const [workloads, scripts] = select(command.args, options);
  if (options.buildOnly) {
    for (const workload of workloads)
      await buildWorkload(workload, { ...options, quick: true }, await thisMachine());
    return;
  }
  const all = (options.from ?? []).map((path) => JSON.parse(readFileSync(path, 'utf8')) as Results);
  const save = (): void => {
    if (options.json) writeFileSync(options.json, `${JSON.stringify(merge(all), undefined, 2)}\n`);
  };
  if (workloads.length > 0) {
    const measurements: Measurement[] = [];
    const machine = await thisMachine();
    all.push({ machine, measurements });
    for (const workload of workloads) {
      save();
      measurements.push(await measure(workload, options, machine));
    }
  }
  if (all.length > 0) {
    save();
    const results = merge(all);
    process.stdout.write(await markdownOf(results));
    if (options.svg) writeFileSync(options.svg, chartOf(results));
    if (options.publish) await publish(results);
  }
  for (const script of scripts) await runScript(script, options);
}

await main().catch((error: Error) => {
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
});
