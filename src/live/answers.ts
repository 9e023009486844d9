// What devices and imported functions did in one interval of a history, before and after an edit. Going to a past cycle
// repeats that from the log, so the log must hold for the new version even where the state at the end is the same.

import { isDeepStrictEqual } from 'node:util';
import { FLUID_DEVICE } from '../api/watch.js';
import type { Difference } from '../state/compare.js';
import { StimulusLog, type Excerpt, type Stimulus } from '../state/history/stimulus-log.js';

/** The fluid ports are also served at both ends of each run, so how often that was tells nothing. */
function* answersIn(excerpt: Excerpt): Generator<Stimulus, undefined> {
  const log = new StimulusLog(excerpt);
  for (let mark = log.start; mark < log.end; mark++) {
    const entry = log.at(mark);
    if (entry.isResponse && !(entry.kind === 'call' && entry.name === FLUID_DEVICE)) yield entry;
  }
}

function isSame(a: Stimulus, b: Stimulus): boolean {
  const isAlike = a.time === b.time && a.kind === b.kind && a.name === b.name && a.word === b.word;
  return isAlike && (a.value === b.value || isDeepStrictEqual(a.value, b.value));
}

/** The first answer that differs. `timeText` writes a number of ticks. */
export function answerDifferences(
  before: Excerpt,
  after: Excerpt,
  timeText: (ticks: number) => string,
): Difference[] {
  const describe = (entry: Stimulus | undefined): string => {
    if (!entry) return 'nothing more';
    const { kind, name, word, value, time } = entry;
    const operands = kind === 'write' ? [name, word, value] : kind === 'call' ? [name] : [name, value];
    const words = [kind, ...operands].filter((part) => part !== '' && part !== undefined);
    return `${words.join(' ')} at time ${timeText(time)}`;
  };
  for (const [olds, news] = [answersIn(before), answersIn(after)]; ;) {
    const [old, now] = [olds.next().value, news.next().value];
    if (!old && !now) return [];
    if (!old || !now || !isSame(old, now))
      return [{ name: 'what the testbench does', before: describe(old), after: describe(now) }];
  }
}
