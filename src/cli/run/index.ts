// `sluice run`.

import { sessionOf } from '../../api/simulation.js';
import { formatCount, formatSeconds, formatSpeed, secondsSince } from '../../run/figures.js';
import { perform, prepare } from '../../run/perform.js';
import type { Outcome } from '../../run/scenario.js';
import { errorAt } from '../../support/diagnostics.js';
import { EXIT } from '../exit-status.js';
import type { Flags } from '../flags.js';
import { isPlusarg, testbenchOf } from '../scenario.js';
import type { Terminal } from '../terminal.js';
import { extendedScenarioOf } from './extensions.js';

/** With every byte escaped, this still fits in a string. */
const MAX_JSON_MEGABYTES = 64;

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

/** Keeps what a design prints, for `--json`. */
class Transcript {
  readonly parts: Buffer[] = [];
  private room = MAX_JSON_MEGABYTES * 2 ** 20;

  readonly add = (bytes: Buffer): void => {
    if ((this.room -= bytes.length) < 0)
      throw errorAt(
        undefined,
        `the design has printed over ${MAX_JSON_MEGABYTES} MB, which --json cannot hold`,
      );
    this.parts.push(Buffer.from(bytes));
  };
}

export async function runCommand(
  operands: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<number> {
  const script = testbenchOf(operands);
  if (script !== undefined)
    return (await import('../script/index.js')).runTestbench(
      script,
      operands.filter(isPlusarg),
      flags,
      terminal,
    );
  const transcript = new Transcript();
  const scenario = await extendedScenarioOf(
    operands,
    flags,
    terminal,
    flags.json ? transcript.add : undefined,
  );

  const start = performance.now();
  const sim = await prepare(scenario, terminal.observer);
  const loadSeconds = secondsSince(start);
  const outcome = await perform(sim, scenario, terminal.observer);
  const changes = sessionOf(sim).recipe.design.transformed?.how ?? [];

  if (flags.json)
    terminal.print(toJson(outcome, loadSeconds, Buffer.concat(transcript.parts), changes.length === 0));
  if (!terminal.isOutputClosed) terminal.tell(summarize(outcome, loadSeconds, changes));
  if (outcome.stop === 'interrupt') return EXIT.interrupted;
  return outcome.failures.length > 0 ? EXIT.failed : EXIT.passed;
}
