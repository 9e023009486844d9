// What a snapshot holds, for people.

import { filledRuns, wordBytes, wordOf } from '../../../runtime/pages.js';
import type { SavedCell, Snapshot } from '../../../runtime/snapshot.js';
import { tokensOn } from '../restore/links.js';
import { isNamed } from '../shape.js';
import type { Selection } from './selection.js';
import {
  fileText,
  openFiles,
  processText,
  threadTexts,
  timeText,
  tokensText,
  valueText,
  wordName,
} from './wording.js';

type Row = readonly [name: string, value: string];

interface Description {
  readonly top: string;
  readonly version: string;
  readonly cycle: number;
  /** In the top's time unit. */
  readonly time: number;
  readonly finished: boolean;
  readonly failures: readonly string[];
  /** Each list has names, and what there is to say of them. */
  readonly sections: Readonly<Record<string, readonly Row[]>>;
}

function visitFilledWords({ pages }: Snapshot, cell: SavedCell, visit: (word: number) => void): void {
  const size = wordBytes(cell);
  for (const [first, bytes] of filledRuns(pages, cell)) {
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === 0) continue;
      const word = Math.floor(at / size);
      visit(first + word);
      at = (word + 1) * size - 1;
    }
  }
}

/** The words of a memory are listed only if it or they were named, and then no more than `limit` and one. */
function cellRows(snapshot: Snapshot, selection: Selection, limit: number): Record<string, Row[]> {
  const [registers, memories, words]: Row[][] = [[], [], []];
  for (const [name, cell] of snapshot.design.cells) {
    if (!isNamed(cell)) continue;
    const valueAt = (word: number): Row => [
      wordName(name, cell, word),
      valueText(snapshot, cell, wordOf(snapshot.pages, cell, word)),
    ];
    if (cell.depth === 1 && cell.dimensions.length === 0) {
      if (selection.covers(name)) registers.push(valueAt(0));
      continue;
    }
    for (const [first, end] of selection.wordsNamed(name, cell))
      for (let word = first; word < end && words.length <= limit; word++) words.push(valueAt(word));
    if (!selection.covers(name)) continue;
    const isListed = selection.names(name);
    let filled = 0;
    visitFilledWords(snapshot, cell, (word) => {
      filled++;
      if (isListed && words.length <= limit) words.push(valueAt(word));
    });
    memories.push([name, `${cell.depth} words of ${cell.width} bits, ${filled} not 0`]);
  }
  return { registers, memories, words };
}

export function describeSnapshot(snapshot: Snapshot, selection: Selection, limit: number): Description {
  const { design, schedule, dump } = snapshot;
  const isChosen = (name: string): boolean => selection.covers(name);
  const whole = <Item>(items: Iterable<Item>): Item[] => (selection.isAll ? [...items] : []);
  const sections: Record<string, Row[]> = {
    ...cellRows(snapshot, selection, limit),
    tokens: design.links
      .filter(({ writer, reader }) => isChosen(writer) || isChosen(reader))
      .map((link) => ({ link, tokens: tokensOn(snapshot, link) }))
      .flatMap(({ link, tokens }): Row[] =>
        tokens.length > 0 ? [[`${link.writer} -> ${link.reader}`, tokensText(tokens)]] : [],
      ),
    'poked nets': [...snapshot.pokes]
      .filter(([net]) => isChosen(net))
      .map(([net, bits]) => [net, `0x${bits.toString(16)}`]),
    'delayed writes': schedule.events.flatMap((event) =>
      ('writes' in event ? event.writes : [])
        .filter(({ cell }) => isChosen(cell))
        .map(({ cell, word, value, mask }): Row => [
          wordName(cell, design.cells.get(cell) as SavedCell, word),
          `0x${(value & mask).toString(16)} at time ${timeText(snapshot, event.time)}`,
        ]),
    ),
    threads: whole(threadTexts(snapshot)).map(([process, text]) => [
      processText(design.processes[process]),
      text,
    ]),
    files: [
      ...whole(openFiles(snapshot)).map((file): Row => [file.path, fileText(file)]),
      ...whole(dump.beganAt === undefined ? [] : [dump]).map(({ path }): Row => [path, 'the waveform']),
    ],
    testbench: whole(snapshot.testbench.keys()).map((name) => [name, 'declared state']),
    'not simulated': [...design.absent]
      .filter(([name, { role }]) => role === 'declared' && isChosen(name))
      .map(([name]) => [name, 'no value']),
  };
  const { cycle, finished, failures } = snapshot;
  const time = Number(timeText(snapshot, snapshot.time));
  const filled = Object.fromEntries(Object.entries(sections).filter(([, rows]) => rows.length > 0));
  return { top: design.top, version: design.version, cycle, time, finished, failures, sections: filled };
}
