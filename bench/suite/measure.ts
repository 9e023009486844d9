// Measures one workload: both back ends and Verilator take turns, and must agree every time.

import { Command } from 'commander';
import { expandArguments } from '../../src/cli/arguments.js';
import { addScenarioOptions, addSourceOptions, type Flags } from '../../src/cli/flags.js';
import { isPlusarg, scenarioOf } from '../../src/cli/scenario.js';
import { Terminal } from '../../src/cli/terminal.js';
import { differences } from '../../src/compare/difference.js';
import type { Executable } from '../../src/compare/executable.js';
import type { Subject } from '../../src/compare/harness.js';
import { describeSubject } from '../../src/compare/subject.js';
import { formatSeconds, formatSpeed } from '../../src/run/figures.js';
import { prepare } from '../../src/run/perform.js';
import type { Outcome } from '../../src/run/scenario.js';
import { obtainBuild, type Build, type CacheOptions } from './builds.js';
import { runSluice, runVerilator, timeStart, type Run } from './processes.js';
import type { BuildTime, Machine, Measurement, Runs } from './results.js';
import { variantsOf, type Workload } from './workloads.js';

export interface MeasureOptions extends CacheOptions {
  readonly rounds: number;
  readonly quick?: boolean;
  /** Runs the JavaScript back end on designs of more than one core too. */
  readonly javascript?: boolean;
  /** In place of the workload's own. */
  readonly variants?: readonly string[];
}

interface Candidate {
  readonly variant: string;
  readonly executable: Executable;
  readonly build: BuildTime;
  readonly trial: Run;
}

const STARTS = 3;
const QUICK_FRACTION = 1 / 6;

async function describe(args: readonly string[], outcome: Outcome): Promise<[Subject, settings: string[]]> {
  const command = new Command();
  addSourceOptions(command);
  addScenarioOptions(command);
  const expanded = expandArguments(args, command.options, () => {});
  command.argument('[files...]').parse(expanded, { from: 'user' });
  const given = scenarioOf(command.args, command.opts<Flags>(), new Terminal());
  const scenario = { ...given, options: { ...given.options, onWarning: () => {}, onOutput: () => {} } };
  const sim = await prepare(scenario, {});
  // With no bound on the time, one build serves for any plusargs and any number of cycles.
  const subject = await describeSubject(scenario, sim, { ...outcome, time: Infinity }, false);
  sim.close();
  return [
    subject,
    expanded.filter((word, at) => !isPlusarg(word) && ![word, expanded[at - 1]].includes('--cycles')),
  ];
}

function argumentsOf({ arguments: args, length }: Workload, fraction: number): readonly string[] {
  return length ? [...args, `${length[0]}${Math.round(length[1] * fraction)}`] : args;
}

const summary = (runs: readonly Run[]): Runs => ({
  seconds: runs.map(({ seconds }) => seconds),
  peakBytes: Math.max(...runs.map(({ peakBytes }) => peakBytes)),
});

interface Prepared {
  readonly args: readonly string[];
  /** Sluice's first run, which every other must equal. */
  readonly reference: Run;
  readonly subject: Subject;
  /** By variant. */
  readonly builds: ReadonlyMap<string, Build>;
}

const tell = ({ name }: Workload, line: string): void => void process.stderr.write(`${name}: ${line}\n`);

export async function buildWorkload(
  workload: Workload,
  options: MeasureOptions,
  machine: Machine,
): Promise<Prepared> {
  process.chdir(workload.folder);
  const args = argumentsOf(workload, options.quick ? QUICK_FRACTION : 1);
  const reference = await runSluice(args);
  const [subject, settings] = await describe(args, reference);
  const wanted = options.variants ?? workload.variants;
  const builds = new Map<string, Build>();
  for (const variant of variantsOf(workload).filter(({ name }) => wanted.includes(name))) {
    const request = { name: workload.name, subject, settings, variant, machine };
    const build = await obtainBuild(request, options, (line) => tell(workload, line));
    if (build) builds.set(variant.name, build);
  }
  return { args, reference, subject, builds };
}

function whyNoBaseline({ builds }: Prepared): string {
  const seconds = Math.max(...[...builds.values()].map(({ time }) => time.wallSeconds));
  return builds.size === 0 ? 'not built' : `build stopped after ${Math.round(seconds / 60)} minutes`;
}

export async function measure(
  workload: Workload,
  options: MeasureOptions,
  machine: Machine,
): Promise<Measurement> {
  const { name, title, kind, cores } = workload;
  const prepared = await buildWorkload(workload, options, machine);
  const { args, reference, subject, builds } = prepared;
  const checked = (who: string, run: Run): Run => {
    const found = differences(reference, run);
    if (found.length > 0)
      throw new Error(`${name}: ${who} differs from Sluice's first run in\n${found.join('\n')}`);
    return run;
  };

  const candidates: Candidate[] = [];
  for (const [variant, { executable, time }] of builds) {
    if (!executable) continue;
    const trial = checked(`Verilator (${variant})`, await runVerilator(executable, subject.scenario));
    const cpu = `${formatSeconds(trial.cpuSeconds)} to run, ${formatSeconds(time.cpuSeconds)} to build`;
    tell(workload, `${variant}: ${formatSpeed(trial.cycles, trial.seconds)}; CPU time ${cpu}`);
    candidates.push({ variant, executable, build: time, trial });
  }
  const best = candidates.toSorted((a, b) => a.trial.seconds - b.trial.seconds).at(0);

  // The runs so far are the first round.
  const [sluice, verilator, javascript]: Run[][] = [[reference], best ? [best.trial] : [], []];
  for (let round = 1; round <= options.rounds; round++) {
    tell(workload, `round ${round} of ${options.rounds}`);
    if (round > 1) sluice.push(checked('the default back end', await runSluice(args)));
    if (round > 1 && best)
      verilator.push(checked('Verilator', await runVerilator(best.executable, subject.scenario)));
    if (options.javascript || kind === 'core')
      javascript.push(checked('the JavaScript back end', await runSluice([...args, '--backend', 'js'])));
  }

  const trials = Object.fromEntries(candidates.map(({ variant, trial }) => [variant, trial.seconds]));
  return {
    ...{ name, title, kind, cores },
    cycles: reference.cycles,
    sluice: summary(sluice),
    javascript: javascript.length > 0 ? summary(javascript) : undefined,
    startSeconds: timeStart(args, subject.sim.clock !== undefined, Math.min(STARTS, options.rounds)),
    ...(best
      ? { verilator: { ...summary(verilator), variant: best.variant, build: best.build, trials } }
      : { remark: whyNoBaseline(prepared) }),
  };
}
