// The program of a worker process. It does each job as `sluice run` would, but keeps the designs that it compiles.

import { join } from 'node:path';
import { Simulator } from '../../api/simulation.js';
import { CompiledDesign, designKey } from '../../regress/compiled-design.js';
import { FILES, MAX_TIMER_MS, type Job, type News, type Order, type Verdict } from '../../regress/job.js';
import { Log } from '../../regress/log.js';
import { RecordedSession } from '../../regress/recorded-session.js';
import { formatSeconds } from '../../run/figures.js';
import { equip, perform } from '../../run/perform.js';
import type { Companion, Observer, Scenario } from '../../run/scenario.js';
import { errorAt, SluiceError } from '../../support/diagnostics.js';
import type { Parsed } from '../arguments.js';
import { EXIT } from '../exit-status.js';
import { extendedScenarioOf } from '../run/extensions.js';
import { runCommand } from '../run/index.js';
import { Terminal } from '../terminal.js';
import { parseRun } from './run-line.js';

/** By a job's design, and then by the options that `sluice run` ends up with. A compile error is kept too. */
const designs = new Map<number | undefined, Map<string, Promise<CompiledDesign>>>();

function send(news: News): void {
  if (process.connected) process.send?.(news);
}

/** All that a run prints and tells goes to its log. */
class LoggingTerminal extends Terminal {
  private readonly limit = new AbortController();
  override readonly observer: Observer = {
    signal: this.limit.signal,
    onNote: (message) => this.tell(`note: ${message}`),
  };

  constructor(readonly log: Log) {
    super();
  }

  override print(content: Buffer | string): void {
    this.log.write(content);
    if (content.length > 0) this.isMidLine = Buffer.from(content.slice(-1)).toString() !== '\n';
  }

  override tell(line: string): void {
    this.print(`${this.isMidLine ? '\n' : ''}${line}\n`);
  }

  stopAfter(milliseconds: number): NodeJS.Timeout {
    return setTimeout(() => this.limit.abort(), Math.min(milliseconds, MAX_TIMER_MS));
  }
}

async function scenarioFor({ operands, flags }: Parsed, terminal: Terminal): Promise<Scenario> {
  const scenario = await extendedScenarioOf(operands, flags, terminal);
  // Whoever replays a failure with --vcd needs every register in its checkpoint.
  return { ...scenario, options: { ...scenario.options, keep: 'all' } };
}

/** Also gives whether it is compiled only now. */
function designFor({ design }: Job, scenario: Scenario): [Promise<CompiledDesign>, boolean] {
  const variants = designs.get(design) ?? new Map<string, Promise<CompiledDesign>>();
  const key = designKey(scenario);
  const known = variants.get(key);
  const compiled = known ?? CompiledDesign.of(scenario);
  designs.set(design, variants.set(key, compiled));
  return [compiled, !known];
}

async function simulate(job: Job, run: Parsed, terminal: LoggingTerminal): Promise<Verdict> {
  const scenario = await scenarioFor(run, terminal);
  const [compiling, isNew] = designFor(job, scenario);
  const design = await compiling;
  for (const warning of design.warnings) terminal.tell(warning);
  const { observer } = terminal;
  let isCutOff = false;
  const session = new RecordedSession(design.nextRecipe(), scenario.options, {
    path: join(job.folder, FILES.before),
    isCutOff: () => isCutOff,
    onSaving: () => send({ kind: 'saving' }),
  });
  if ('profile' in run.flags) design.disown();
  const sim = new Simulator(session);
  let firstCycle: number | undefined;
  const record = (): Companion => {
    if (scenario.restore && sim.finished)
      throw errorAt(
        undefined,
        `nothing is left to run, as the run in '${scenario.restore.path}' had finished`,
      );
    send({ kind: 'joined', firstCycle: (firstCycle = sim.cycle) });
    // What a `final` block says of a run that was cut off is not the cause.
    const end: Companion['end'] = (stop) =>
      void (isCutOff = stop === 'interrupt' && sim.failures.length === 0);
    return { ...session.record(sim), end };
  };
  const companions = [...(scenario.companions ?? []), record];

  send({ kind: 'started', compiled: isNew });
  const timer = terminal.stopAfter(job.timeout);
  try {
    equip(sim, scenario, observer);
    const { failures, cycles } = await perform(sim, { ...scenario, companions }, observer);
    const figures = { cycles, firstCycle, savedCycle: session.savedCycle };
    if (!isCutOff)
      return { status: failures.length > 0 ? 'failed' : 'passed', message: failures[0], ...figures };
    return {
      status: 'timeout',
      message: `it reached its time limit of ${formatSeconds(job.timeout / 1000)}`,
      ...figures,
    };
  } catch (error) {
    return { ...verdictOn(error, terminal), firstCycle, savedCycle: session.savedCycle };
  } finally {
    clearTimeout(timer);
  }
}

function verdictOn(error: unknown, terminal: Terminal): Verdict {
  const isBadInput = error instanceof SluiceError;
  terminal.tell(isBadInput ? error.message : String((error as Error | undefined)?.stack ?? error));
  return isBadInput
    ? { status: 'error', message: error.message }
    : { status: 'crashed', message: String(error).split('\n')[0] };
}

/** A script may go on in timers after its last line, so its verdict is the status with which the process ends. */
async function runScript({ operands, flags }: Parsed): Promise<void> {
  const terminal = new Terminal();
  send({ kind: 'started', compiled: false });
  // The channel must not keep the process alive, but the end of the regression still ends it.
  process.channel?.unref();
  process.exitCode = await runCommand(operands, flags, terminal).catch((error: unknown) =>
    verdictOn(error, terminal).status === 'error' ? EXIT.badInput : EXIT.internalError,
  );
}

async function obey({ job, drop }: Order): Promise<void> {
  for (const design of drop) designs.delete(design);
  const terminal = new LoggingTerminal(new Log(job.folder));
  let verdict: Verdict;
  try {
    const run = parseRun(job.args, () => undefined);
    if (job.design === undefined) return await runScript(run);
    verdict = await simulate(job, run, terminal);
  } catch (error) {
    verdict = verdictOn(error, terminal);
  }
  const { log } = terminal;
  log.close();
  if (log.fault && verdict.status === 'passed') verdict = { status: 'error', message: log.fault };
  send({ kind: 'ended', verdict });
}

function leave(): never {
  process.exit(EXIT.interrupted);
}

process.on('message', obey).on('disconnect', leave);
