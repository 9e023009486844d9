// `sluice run`.

import { Simulation } from '../api/simulation.js';
import type { LoadOptions } from '../api/types.js';
import { formatCount, formatSeconds, formatSpeed, secondsSince } from '../run/figures.js';
import { perform, prepare } from '../run/perform.js';
import type { Outcome, Scenario } from '../run/scenario.js';
import { EXIT } from './exit-status.js';
import { RUN_EXTENSIONS } from './extensions.js';
import type { Flags } from './flags.js';
import { isPlusarg, isScript, scenarioOf } from './scenario.js';
import type { Terminal } from './terminal.js';

const ENDINGS: Readonly<Record<Outcome['stop'], string>> = {
  finish: 'finished',
  idle: 'idle',
  deadlock: 'deadlocked',
  cycles: 'stopped by --cycles',
  time: 'stopped by --until',
  interrupt: 'interrupted',
};

/** `changes` are the transforms that have made the design's cycles other than the source's. */
function summarize(outcome: Outcome, loadSeconds: number, changes: readonly string[]): string {
  const { stop, cycles, firstCycle = 0, time, failures, seconds } = outcome;
  const caveat = changes.length > 0 ? ` (not cycle-accurate: ${changes.join(', ')})` : '';
  const ending = failures.length > 0 ? `FAILED, ${ENDINGS[stop]}` : ENDINGS[stop];
  const when = `${cycles > 0 ? `after ${formatCount(cycles, 'cycle')}${caveat}, ` : ''}at time ${formatCount(time)}`;
  const speed = cycles > firstCycle ? `, ${formatSpeed(cycles - firstCycle, seconds)}` : '';
  return `${ending} ${when} (compiled in ${formatSeconds(loadSeconds)}, ran for ${formatSeconds(seconds)}${speed})`;
}

function toJson(outcome: Outcome, compileSeconds: number, output: Buffer, cycleAccurate: boolean): string {
  const { stop, cycles, firstCycle = 0, time, failures, seconds } = outcome;
  const ports = Object.fromEntries(
    [...outcome.ports].map(([name, value]) => [name, `0x${value.toString(16)}`]),
  );
  const verdict = { passed: failures.length === 0 && stop !== 'interrupt', stop, failures };
  const speed = { compileSeconds, runSeconds: seconds, cyclesPerSecond: (cycles - firstCycle) / seconds };
  return `${JSON.stringify({ ...verdict, cycles, ...(cycleAccurate ? {} : { cycleAccurate }), time, ...speed, ports, output: output.toString() })}\n`;
}

async function importsFrom(path: string | undefined): Promise<LoadOptions['imports']> {
  return path === undefined ? undefined : (await import('./script.js')).importFunctions(path);
}

export async function runCommand(
  operands: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<number> {
  const [script, ...plusargs] = operands;
  if (script !== undefined && isScript(script) && plusargs.every(isPlusarg)) {
    return (await import('./script.js')).runTestbench(script, plusargs, flags, terminal);
  }
  const printed: Buffer[] = [];
  const onOutput = (bytes: Buffer): void =>
    flags.json ? void printed.push(Buffer.from(bytes)) : terminal.print(bytes);
  const given = scenarioOf(operands, flags, terminal);
  let scenario: Scenario = {
    ...given,
    options: { ...given.options, onOutput, imports: await importsFrom(flags.dpi) },
  };
  for (const extension of RUN_EXTENSIONS) scenario = await extension.extend(scenario, flags, terminal);

  const start = performance.now();
  const sim = await prepare(scenario, terminal.observer);
  const loadSeconds = secondsSince(start);
  const outcome = await perform(sim, scenario, terminal.observer);
  const changes = Simulation.sessionOf(sim).recipe.design.transformed?.how ?? [];

  if (flags.json) terminal.print(toJson(outcome, loadSeconds, Buffer.concat(printed), changes.length === 0));
  if (!terminal.isOutputClosed) terminal.tell(summarize(outcome, loadSeconds, changes));
  if (outcome.stop === 'interrupt') return EXIT.interrupted;
  return outcome.failures.length > 0 ? EXIT.failed : EXIT.passed;
}
