// What differs between two snapshots. The first may be of an older version of the design.

import { isDeepStrictEqual } from 'node:util';
import { bytesOf, isSameContent, PAGE_BYTES, wordBytes, wordOf } from '../../runtime/pages.js';
import type { SavedCell, SavedProcess, Snapshot } from '../../runtime/snapshot.js';
import { decodeUtf8, realFromBits } from '../../runtime/tasks/conversions.js';
import { toList } from '../../runtime/tasks/entries.js';
import { subscriptsOf } from '../lgraph/names.js';
import { formatLocation } from '../support/source.js';
import { correspond, isSameShape, numberOf, wordMap, type Correspondence } from './restore/correspondence.js';
import { matchLinks, tokensOn } from './restore/links.js';
import { localsOf } from './inventory/processes.js';
import { TransformHistory } from './transform-history.js';
import { renamed } from './transform.js';

export interface Difference {
  /** As in the second snapshot. What is not a signal has a space or a `$` in its name. */
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

export interface CompareOptions {
  readonly transforms?: TransformHistory;
  /** The most differences to give. */
  readonly limit?: number;
}

export function valueText({ tasks }: Snapshot, { type }: SavedCell, bits: bigint): string {
  if (type === 'string') return JSON.stringify(decodeUtf8(tasks.strings.get(Number(bits)) ?? ''));
  return type === 'real' ? String(realFromBits(bits)) : bits < 10n ? String(bits) : `0x${bits.toString(16)}`;
}

export function wordName(name: string, { depth, dimensions }: SavedCell, word: number): string {
  return dimensions.length > 0
    ? name + subscriptsOf(dimensions, word)
    : depth > 1
      ? `${name}[${word}]`
      : name;
}

export function tokensText(tokens: readonly bigint[]): string {
  return tokens.length > 0 ? tokens.map((token) => `0x${token.toString(16)}`).join(', ') : 'empty';
}

function* cellDifferences(
  a: Snapshot,
  from: SavedCell,
  b: Snapshot,
  to: SavedCell,
  name: string,
): Generator<Difference> {
  const step = Math.ceil(PAGE_BYTES / wordBytes(from));
  const comparesBytes = isSameShape(from, to) && from.type !== 'string';
  if (comparesBytes && isSameContent(a.pages, from, b.pages, to)) return;
  const wordIn = wordMap(from, to);
  for (let first = 0; first < from.depth; first += step) {
    const count = Math.min(step, from.depth - first);
    if (
      comparesBytes &&
      Buffer.compare(bytesOf(a.pages, from, first, count), bytesOf(b.pages, to, first, count)) === 0
    )
      continue;
    for (let word = first; word < first + count; word++) {
      const at = wordIn(word);
      if (at < 0) continue;
      const [old, now] = [wordOf(a.pages, from, word), wordOf(b.pages, to, at)];
      const carried = BigInt.asUintN(to.width, numberOf(old, from));
      const [before, after] = [valueText(a, from, old), valueText(b, to, now)];
      if (from.type === 'string' ? before !== after : carried !== now)
        yield { name: wordName(name, to, at), before, after };
    }
  }
}

/** In the top's time unit. */
export function timeText({ design }: Snapshot, ticks: number): string {
  return String(ticks / 10 ** (design.timescale.unit - design.timescale.precision));
}

export function processText({ scope, where }: SavedProcess): string {
  return where === formatLocation(undefined) && !scope ? 'the clock' : `${where}${scope && ` in ${scope}`}`;
}

/** What each thread waits for, by the number of its process. */
export function threadTexts(snapshot: Snapshot): Map<number, string> {
  const { threads, waiting, events } = snapshot.schedule;
  const reasons = new Map<number, string>();
  for (const { thread, times } of waiting)
    reasons.set(thread, times > 1 ? `for ${times} more events` : 'for an event');
  for (const event of events)
    if ('thread' in event) reasons.set(event.thread, `until time ${timeText(snapshot, event.time)}`);
  const texts = new Map<number, string>();
  threads.forEach(({ process, at, joining }, number) => {
    if (typeof at !== 'number') return;
    const text = `at wait ${at + 1}, ${joining ? `for ${joining.left} of its branches` : reasons.get(number)}`;
    texts.set(process, texts.has(process) ? `${texts.get(process)}; ${text}` : text);
  });
  return texts;
}

function* threadDifferences(a: Snapshot, b: Snapshot, { processes }: Correspondence): Generator<Difference> {
  const [olds, news] = [threadTexts(a), threadTexts(b)];
  for (const [old, now] of processes.entries()) {
    if (now === undefined) continue;
    const name = `the thread of ${processText(b.design.processes[now])}`;
    yield { name, before: olds.get(old) ?? 'not running', after: news.get(now) ?? 'not running' };
  }
}

/** All but the cells, each as text, whether it differs or not. */
function* otherParts(a: Snapshot, b: Snapshot, match: Correspondence): Generator<Difference> {
  const { chain } = match;
  const both = (
    name: string,
    text: (snapshot: Snapshot, rename: (name: string) => string) => unknown,
  ): Difference => ({
    name,
    before: String(text(a, (old) => renamed(chain, old) ?? old)),
    after: String(text(b, (same) => same)),
  });
  for (const [old, link] of matchLinks(a.design, b.design, chain)) {
    if (link)
      yield {
        name: `the link to ${link.reader}`,
        before: tokensText(tokensOn(a, old)),
        after: tokensText(tokensOn(b, link)),
      };
  }
  for (const [old, value] of a.loops) {
    const name = renamed(chain, old) ?? '';
    if (b.loops.has(name)) yield { name, before: String(value), after: String(b.loops.get(name)) };
  }
  yield both('the cycle', ({ cycle }) => cycle);
  yield both('the time', (snapshot) => timeText(snapshot, snapshot.time));
  yield both(
    'the run',
    ({ finished, failures }) => `${finished ? 'finished' : 'going on'}, failures: ${failures.length}`,
  );
  yield* threadDifferences(a, b, match);
  yield both('the delayed writes', (snapshot, rename) => {
    const writes = snapshot.schedule.events.flatMap((event) =>
      ('writes' in event ? event.writes : []).map(
        ({ cell, word, value, mask }) =>
          `${rename(cell)}${word > 0 ? `[${word}]` : ''} <= ${value & mask} at ${timeText(snapshot, event.time)}`,
      ),
    );
    return writes.sort().join(', ') || 'none';
  });
  yield both(
    'the poked nets',
    ({ pokes }, rename) =>
      [...pokes]
        .map(([net, bits]) => `${rename(net)} = ${bits}`)
        .sort()
        .join(', ') || 'none',
  );
  yield both('the seed of $random', ({ tasks }) => tasks.randomSeed);
  yield both('the seed of $urandom', ({ tasks }) => tasks.urandomSeed);
  yield both(
    'the open files',
    ({ tasks }) =>
      [...tasks.files.values()]
        .filter(({ path }) => !path.startsWith('/dev/std'))
        .map(({ path, position }) => `${path} at byte ${position}`)
        .join(', ') || 'none',
  );
}

export function* differencesOf(a: Snapshot, b: Snapshot, match: Correspondence): Generator<Difference> {
  const isEdited = a.design.hash !== b.design.hash;
  // What an edited process left in its temporaries says nothing about how the design behaves.
  const locals = isEdited ? localsOf(b.design) : new Set<string>();
  for (const [name, to] of b.design.cells) {
    const from = a.design.cells.get(match.isInPlace ? name : (match.sources.get(name) ?? ''));
    if (!from || to.role === 'link' || to.role === 'sleep' || locals.has(name)) continue;
    yield* cellDifferences(a, from, b, to, name);
    if (to.width !== 32 || to.depth > 1 || b.tasks.collections.size === 1) continue;
    const [old, now] = [
      a.tasks.collections.get(Number(wordOf(a.pages, from))),
      b.tasks.collections.get(Number(wordOf(b.pages, to))),
    ];
    if (!old || !now || old === now || isDeepStrictEqual(toList(old.entries), toList(now.entries))) continue;
    yield {
      name: `the array that ${name} may hold`,
      before: `${old.entries?.size ?? 0} entries`,
      after: `${now.entries?.size ?? 0} others`,
    };
  }
  for (const part of otherParts(a, b, match)) if (part.before !== part.after) yield part;
  for (const [name, data] of a.testbench) {
    if (b.testbench.has(name) && !isDeepStrictEqual(data, b.testbench.get(name)))
      yield { name: `the state of '${name}'`, before: 'one value', after: 'another' };
  }
}

/** What only one of the two designs has is not counted. */
export function compareSnapshots(
  a: Snapshot,
  b: Snapshot,
  { transforms = TransformHistory.open(), limit = 100 }: CompareOptions = {},
): Difference[] {
  const found: Difference[] = [];
  const match = correspond(a.design, b.design, transforms.resolve(a.design, b.design).chain);
  for (const difference of differencesOf(a, b, match)) if (found.push(difference) >= limit) break;
  return found;
}
