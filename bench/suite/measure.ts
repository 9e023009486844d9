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
import { obtainBuild, type CacheOptions } from './builds.js';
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

export async function measure(
  workload: Workload,
  options: MeasureOptions,
  machine: Machine,
): Promise<Measurement> {
  const { name, title, kind, cores } = workload;
  const args = argumentsOf(workload, options.quick ? QUICK_FRACTION : 1);
  const withJavaScript = options.javascript || kind === 'core';
  const tell = (line: string): void => void process.stderr.write(`${name}: ${line}\n`);
  process.chdir(workload.folder);

  const reference = await runSluice(args);
  const checked = (who: string, run: Run): Run => {
    const found = differences(reference, run);
    if (found.length > 0)
      throw new Error(`${name}: ${who} differs from Sluice's first run in\n${found.join('\n')}`);
    return run;
  };

  const [subject, settings] = await describe(args, reference);
  const wanted = options.variants ?? workload.variants;
  const candidates: Candidate[] = [];
  let remark = 'not built';
  for (const variant of variantsOf(workload).filter((each) => wanted.includes(each.name))) {
    const build = await obtainBuild({ name, subject, settings, variant, machine }, options, tell);
    if (build && !build.executable)
      remark = `build stopped after ${Math.round(build.time.wallSeconds / 60)} minutes`;
    if (!build?.executable) continue;
    const trial = checked(
      `Verilator (${variant.name})`,
      await runVerilator(build.executable, subject.scenario),
    );
    tell(
      `${variant.name}: ${formatSpeed(trial.cycles, trial.seconds)}; CPU time ${formatSeconds(trial.cpuSeconds)} to run, ${formatSeconds(build.time.cpuSeconds)} to build`,
    );
    candidates.push({ variant: variant.name, executable: build.executable, build: build.time, trial });
  }
  const best = candidates.toSorted((a, b) => a.trial.seconds - b.trial.seconds).at(0);

  const [sluice, javascript, verilator]: Run[][] = [[], [], []];
  for (let round = 1; round <= options.rounds; round++) {
    tell(`round ${round} of ${options.rounds}`);
    sluice.push(checked('the default back end', await runSluice(args)));
    if (best) verilator.push(checked('Verilator', await runVerilator(best.executable, subject.scenario)));
    if (withJavaScript)
      javascript.push(checked('the JavaScript back end', await runSluice([...args, '--backend', 'js'])));
  }

  const trials = Object.fromEntries(candidates.map(({ variant, trial }) => [variant, trial.seconds]));
  return {
    ...{ name, title, kind, cores },
    cycles: reference.cycles,
    sluice: summary(sluice),
    javascript: withJavaScript ? summary(javascript) : undefined,
    startSeconds: timeStart(args, subject.sim.clock !== undefined, Math.min(STARTS, options.rounds)),
    ...(best
      ? { verilator: { ...summary(verilator), variant: best.variant, build: best.build, trials } }
      : { remark }),
  };
}
