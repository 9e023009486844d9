// What a snapshot holds, for people.

import { filledRuns, wordBytes, wordOf } from '../../../runtime/pages.js';
import type { SavedCell, Snapshot } from '../../../runtime/snapshot.js';
import { processText, threadTexts, timeText, tokensText, valueText, wordName } from '../compare.js';
import { tokensOn } from '../restore/links.js';
import { isNamed } from '../shape.js';

export interface Description {
  readonly top: string;
  readonly version: string;
  readonly cycle: number;
  /** In the top's time unit. */
  readonly time: number;
  readonly finished: boolean;
  readonly failures: readonly string[];
  /** Each list has names, and what there is to say of them. */
  readonly sections: Readonly<Record<string, readonly (readonly [name: string, value: string])[]>>;
}

/** Whether a name is one of these, or is below one. With none, any name is. */
export function nameFilter(top: string, given: readonly string[]): (name: string) => boolean {
  const heads = given.flatMap((name) =>
    name.startsWith(`${top}.`) ? [name, name.slice(top.length + 1)] : name === top ? [name, ''] : [name],
  );
  return (name) =>
    heads.length === 0 ||
    heads.some((head) => head === '' || (name.startsWith(head) && '.[$'.includes(name.charAt(head.length))));
}

function* filledWords({ pages }: Snapshot, cell: SavedCell): Generator<number> {
  const size = wordBytes(cell);
  for (const [first, bytes] of filledRuns(pages, cell)) {
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === 0) continue;
      const word = Math.floor(at / size);
      yield first + word;
      at = (word + 1) * size - 1;
    }
  }
}

/** The words of a memory are listed only if `only` names it or them, and then no more than `limit` and one. */
export function describeSnapshot(snapshot: Snapshot, only: readonly string[], limit: number): Description {
  const { design, pages, tasks, schedule } = snapshot;
  const isChosen = nameFilter(design.top, only);
  type Row = [string, string];
  const [registers, memories, words]: Row[][] = [[], [], []];
  for (const [name, cell] of design.cells) {
    if (!isNamed(cell)) continue;
    const valueAt = (word: number): Row => [
      wordName(name, cell, word),
      valueText(snapshot, cell, wordOf(pages, cell, word)),
    ];
    if (cell.depth === 1 && cell.dimensions.length === 0) {
      if (isChosen(name)) registers.push(valueAt(0));
      continue;
    }
    const asked = only.map((given) =>
      given.startsWith(`${design.top}.`) ? given.slice(design.top.length + 1) : given,
    );
    if (asked.some((given) => given.startsWith(`${name}[`)))
      for (let word = 0; word < cell.depth && words.length <= limit; word++)
        if (isChosen(wordName(name, cell, word))) words.push(valueAt(word));
    if (!isChosen(name)) continue;
    let filled = 0;
    for (const word of filledWords(snapshot, cell))
      if (++filled && asked.includes(name) && words.length <= limit) words.push(valueAt(word));
    memories.push([name, `${cell.depth} words of ${cell.width} bits, ${filled} not 0`]);
  }
  const whole = <Item>(items: Iterable<Item>): Item[] => (only.length === 0 ? [...items] : []);
  const sections: Record<string, Row[]> = {
    registers,
    memories,
    words,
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
    files: whole(tasks.files.values())
      .filter(({ path }) => !path.startsWith('/dev/std'))
      .map(({ path, mode, position }) => [path, `mode ${mode}, at byte ${position}`]),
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
