// All in a snapshot that decides its future and is not in a cell, each as one line of text.

import type { Snapshot } from '../../../runtime/snapshot.js';
import { fileText, openFiles, timeText } from './wording.js';

/** `rename` gives a signal the name that it has in the design that this one is compared with. */
type Fact = (snapshot: Snapshot, rename: (name: string) => string) => unknown;

function listOf(items: readonly string[]): string {
  return items.join(', ') || 'none';
}

const delayedWrites: Fact = (snapshot, rename) => {
  const writes = snapshot.schedule.events.flatMap((event) =>
    ('writes' in event ? event.writes : []).map(({ cell, word, value, mask }) => {
      const isWhole = mask + 1n === 1n << BigInt(snapshot.design.cells.get(cell)?.width ?? 0);
      const target = `${rename(cell)}${word > 0 ? `[${word}]` : ''}${isWhole ? '' : ` & 0x${mask.toString(16)}`}`;
      return `${target} <= ${value & mask} at ${timeText(snapshot, event.time)}`;
    }),
  );
  return listOf(writes.sort());
};

export const FACTS: Readonly<Record<string, Fact>> = {
  'the cycle': ({ cycle }) => cycle,
  'the time': (snapshot) => timeText(snapshot, snapshot.time),
  'the run': ({ finished, failures }) =>
    `${finished ? 'finished' : 'going on'}, failures: ${failures.length}`,
  'the delayed writes': delayedWrites,
  'the poked nets': ({ pokes }, rename) =>
    listOf([...pokes].map(([net, bits]) => `${rename(net)} = ${bits}`).sort()),
  'the plusargs': ({ plusargs }) => listOf(plusargs.map((arg) => `+${arg}`)),
  'the seed of $random': ({ tasks }) => tasks.randomSeed,
  'the seed of $urandom': ({ tasks }) => tasks.urandomSeed,
  'the $timeformat': ({ tasks: { timeFormat } }) =>
    `(${timeFormat.unit}, ${timeFormat.precision}, ${JSON.stringify(timeFormat.suffix)}, ${timeFormat.width})`,
  'the open files': (snapshot) =>
    listOf(openFiles(snapshot).map((file) => `${file.path} (${fileText(file)})`)),
  'the last file error': ({ tasks }) => tasks.fileError.text || 'none',
  'the waveform': ({ dump: { path, beganAt, on, limit } }) =>
    `${path}, ${beganAt === undefined ? 'not begun' : on ? 'on' : 'off'}${limit < Infinity ? `, up to ${limit} bytes` : ''}`,
  'the busy devices': ({ busyDevices }) => listOf(busyDevices),
};
