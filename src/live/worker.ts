// A thread that replays intervals of a history on an edited design. See `check.ts`.

import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { parentPort } from 'node:worker_threads';
import { sessionOf, type Simulator } from '../api/simulation.js';
import { capture } from '../state/capture.js';
import { compareSnapshots } from '../state/compare.js';
import { historyOf, Travel } from '../state/history.js';
import type { HistoryRecord } from '../state/history/navigator.js';
import { timeText } from '../state/inspect/wording.js';
import { restore } from '../state/restore.js';
import { TransformHistory } from '../state/transform-history.js';
import { answerDifferences } from './answers.js';
import { assemble, type Blueprint } from './assemble.js';
import { runSlice, timeOf } from './course.js';
import { blame } from './testbench.js';
import type { Divergence } from './types.js';

export interface Job {
  readonly blueprint: Blueprint;
  readonly transforms: string;
  /** Shared: a run of this number or a later one is to be given up. */
  readonly limit: Int32Array;
}

export type Request =
  | { readonly kind: 'run'; readonly run: number; readonly record: HistoryRecord; readonly job?: Job }
  | { readonly kind: 'rest' };

export interface Answer {
  /** The first interval of the run that diverges, and how. */
  readonly divergence?: Pick<Divergence, 'differences'> & { readonly at: number };
  readonly fault?: string;
}

const SHOWN_DIFFERENCES = 8;

/** The one from checkpoint `at` to the next. */
function intervalOf({ checkpoints, log }: HistoryRecord, at: number): HistoryRecord {
  const [from, to] = [checkpoints[at], checkpoints[at + 1]];
  const { time, cycle } = to.snapshot;
  return {
    checkpoints: [from],
    log: { ...log, start: from.mark, end: to.mark },
    pending: [],
    end: { time, cycle },
  };
}

class Replayer {
  private readonly transforms: TransformHistory;

  constructor(
    private readonly sim: Simulator,
    private readonly job: Job,
  ) {
    this.transforms = TransformHistory.parse(job.transforms, 'the transform history');
  }

  replay(record: HistoryRecord, run: number): Answer {
    const isWanted = (): boolean => run < Atomics.load(this.job.limit, 0);
    for (let at = 0; at + 1 < record.checkpoints.length && isWanted(); at++) {
      const differences = this.differencesIn(record, at, isWanted);
      if (differences.length > 0) return { divergence: { at, differences } };
    }
    return {};
  }

  close(): void {
    sessionOf(this.sim).close(false);
  }

  private differencesIn(
    record: HistoryRecord,
    at: number,
    isWanted: () => boolean,
  ): Divergence['differences'] {
    const { sim, transforms } = this;
    const session = sessionOf(sim);
    const interval = intervalOf(record, at);
    const { snapshot: end, readiness } = record.checkpoints[at + 1];
    try {
      // The checkpoint as the edited design would load it, so that a register which the edit has made counts too.
      restore(session, end, { transforms });
      const expected = capture(session, end);
      const history = new Travel(sim, {
        record: interval,
        transforms,
        checkpointEvery: Number.MAX_SAFE_INTEGER,
        budget: Infinity,
      });
      history.rewind(history.checkpoints[0]);
      while (runSlice(sim, { time: timeOf(end) }) === 'timeout') if (!isWanted()) return [];
      const differences = compareSnapshots(expected, capture(session, expected), SHOWN_DIFFERENCES);
      if (differences.length > 0) return differences;
      if (!isDeepStrictEqual(readiness, session.tokens.readiness()))
        return [{ name: 'when the testbench takes tokens', before: 'one rule', after: 'another' }];
      return answerDifferences(interval.log, history.record().log, (ticks) => timeText(expected, ticks));
    } catch (error) {
      const { message } = blame(this.job.blueprint.testbench, error) as Error;
      return [{ name: 'the run', before: 'going on', after: message.split('\n')[0] }];
    } finally {
      historyOf(sim)?.stop();
    }
  }
}

let replayer: Replayer | undefined;

async function serve(request: Request): Promise<Answer | undefined> {
  if (request.kind === 'rest') {
    replayer?.close();
    return (replayer = undefined);
  }
  const { job, record, run } = request;
  const ignore = (): void => undefined;
  if (job && run < Atomics.load(job.limit, 0))
    replayer = new Replayer(
      await assemble(job.blueprint, { onOutput: ignore, onWarning: ignore, isolated: true }),
      job,
    );
  return replayer?.replay(record, run) ?? {};
}

// What a testbench logs, it has logged before.
globalThis.console = new Console(new Writable({ write: (_bytes, _encoding, done): void => done() }));
parentPort?.on('message', async (request: Request) => {
  const answer = await serve(request).catch((error: Error): Answer => ({ fault: error.message }));
  if (answer) parentPort?.postMessage(answer);
});
