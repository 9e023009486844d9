// What differs between two snapshots. The first may be of an older version of the design.

import { isDeepStrictEqual } from 'node:util';
import { bytesOf, isSameContent, PAGE_BYTES, wordBytes, wordOf } from '../../runtime/pages.js';
import type { SavedCell, Snapshot } from '../../runtime/snapshot.js';
import { FACTS } from './inspect/facts.js';
import { HeapComparison } from './inspect/heaps.js';
import { Selection } from './inspect/selection.js';
import { processText, threadTexts, tokensText, valueText, wordName } from './inspect/wording.js';
import { localsOf } from './inventory/processes.js';
import { isOurs } from './keepers.js';
import {
  correspond,
  isSameShape,
  numberOf,
  startsAlike,
  wordMap,
  type Correspondence,
} from './restore/correspondence.js';
import { matchLinks, tokensOn } from './restore/links.js';
import { familyOf } from './shape.js';
import { TransformHistory } from './transform-history.js';
import { renamed, type Chain } from './transform.js';

export interface Difference {
  /** As in the second snapshot. What is not a signal has a space or a `$` in its name. */
  readonly name: string;
  readonly before: string;
  readonly after: string;
}

/** The words of the second snapshot's cell from `first` up to `end`. */
function* wordDifferences(
  [a, from]: readonly [Snapshot, SavedCell],
  [b, to]: readonly [Snapshot, SavedCell],
  name: string,
  [first, end]: readonly [number, number],
): Generator<Difference> {
  const step = Math.ceil(PAGE_BYTES / wordBytes(to));
  const comparesBytes = startsAlike(from, to) && from.type !== 'string';
  if (comparesBytes && isSameShape(from, to) && isSameContent(a.pages, from, b.pages, to)) return;
  if (comparesBytes) end = Math.min(end, from.depth);
  const sourceOf = wordMap(to, from);
  for (; first < end; first += step) {
    const count = Math.min(step, end - first);
    if (
      comparesBytes &&
      Buffer.compare(bytesOf(a.pages, from, first, count), bytesOf(b.pages, to, first, count)) === 0
    )
      continue;
    for (let word = first; word < first + count; word++) {
      const source = sourceOf(word);
      if (source < 0) continue;
      const [old, now] = [wordOf(a.pages, from, source), wordOf(b.pages, to, word)];
      if (from.type !== 'string' && BigInt.asUintN(to.width, numberOf(old, from)) === now) continue;
      const [before, after] = [valueText(a, from, old), valueText(b, to, now)];
      if (from.type !== 'string' || before !== after) yield { name: wordName(name, to, word), before, after };
    }
  }
}

function* cellDifferences(
  a: Snapshot,
  b: Snapshot,
  match: Correspondence,
  selection: Selection,
): Generator<Difference> {
  // What an edited process left in its temporaries says nothing about how the design behaves.
  const locals = a.design.hash === b.design.hash ? new Set<string>() : localsOf(b.design);
  const heaps = new HeapComparison(a.tasks, b);
  for (const [name, to] of b.design.cells) {
    if (to.role === 'link' || to.role === 'sleep' || locals.has(name)) continue;
    const from = a.design.cells.get(match.isInPlace ? name : (match.sources.get(name) ?? ''));
    if (!from) {
      const namesake = a.design.cells.get(name);
      if (namesake && familyOf(namesake) !== familyOf(to) && selection.covers(name))
        yield { name: `the type of ${name}`, before: namesake.type, after: to.type };
      continue;
    }
    for (const words of selection.wordsOf(name, to)) yield* wordDifferences([a, from], [b, to], name, words);
    if (selection.covers(name) && heaps.differsBehind(to))
      yield { name: `the array or text that ${name} may hold`, before: 'one value', after: 'another' };
  }
}

/** Tokens and loops, each as text, whether it differs or not. */
function* wiringOf(a: Snapshot, b: Snapshot, chain: Chain, selection: Selection): Generator<Difference> {
  for (const [old, link] of matchLinks(a.design, b.design, chain)) {
    if (!link || !(selection.covers(link.writer) || selection.covers(link.reader))) continue;
    const [before, after] = [tokensText(tokensOn(a, old)), tokensText(tokensOn(b, link))];
    yield { name: `the link to ${link.reader}`, before, after };
  }
  for (const [old, value] of a.loops) {
    const name = renamed(chain, old) ?? '';
    if (b.loops.has(name) && selection.covers(name))
      yield { name, before: String(value), after: String(b.loops.get(name)) };
  }
}

/** All that has no hierarchical name, each as text, whether it differs or not. */
function* restOf(a: Snapshot, b: Snapshot, { chain, processes }: Correspondence): Generator<Difference> {
  for (const [name, fact] of Object.entries(FACTS)) {
    const [before, after] = [fact(a, (old) => renamed(chain, old) ?? old), fact(b, (same) => same)];
    yield { name, before: String(before), after: String(after) };
  }
  const [olds, news] = [threadTexts(a), threadTexts(b)];
  for (const [old, now] of processes.entries()) {
    if (now === undefined) continue;
    const name = `the thread of ${processText(b.design.processes[now])}`;
    yield { name, before: olds.get(old) ?? 'not running', after: news.get(now) ?? 'not running' };
  }
  const [dumped, dumps] = [new Set(a.dump.chosen), new Set(b.dump.chosen)];
  const odd = [...dumped, ...dumps].find((signal) => dumped.has(signal) !== dumps.has(signal));
  if (odd !== undefined) {
    const [before, after] = [dumped, dumps].map((chosen) => (chosen.has(odd) ? 'with it' : 'without it'));
    yield { name: `the waveform of ${odd}`, before, after };
  }
  for (const name of new Set([...a.testbench.keys(), ...b.testbench.keys()])) {
    const [old, now] = [a.testbench.get(name), b.testbench.get(name)];
    // Sluice's own keepers save nothing while they are idle.
    if ((isOurs(name) || (old !== undefined && now !== undefined)) && !isDeepStrictEqual(old, now))
      yield { name: `the state of '${name}'`, before: 'one value', after: 'another' };
  }
}

/** What only one of the two designs has is not counted. */
export function* differencesOf(
  a: Snapshot,
  b: Snapshot,
  chain: Chain,
  selection = new Selection(),
): Generator<Difference> {
  const match = correspond(a.design, b.design, chain);
  yield* cellDifferences(a, b, match, selection);
  for (const parts of [wiringOf(a, b, chain, selection), selection.isAll ? restOf(a, b, match) : []])
    for (const part of parts) if (part.before !== part.after) yield part;
}

/** The first differences, through guessed renames. */
export function compareSnapshots(a: Snapshot, b: Snapshot, limit = 100): Difference[] {
  const found: Difference[] = [];
  const { chain } = TransformHistory.open().resolve(a.design, b.design);
  for (const difference of differencesOf(a, b, chain)) if (found.push(difference) >= limit) break;
  return found;
}
