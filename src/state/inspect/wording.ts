// The parts of a snapshot as text.

import type { SavedCell, SavedProcess, Snapshot } from '../../../runtime/snapshot.js';
import { decodeUtf8, realFromBits } from '../../../runtime/tasks/conversions.js';
import type { OpenFile } from '../../../runtime/tasks/state.js';
import { subscriptsOf } from '../../lgraph/names.js';
import { formatLocation } from '../../support/source.js';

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
    const text = `at wait ${at + 1}, ${joining ? `for ${joining.left} of its branches` : (reasons.get(number) ?? 'ready')}`;
    texts.set(process, texts.has(process) ? `${texts.get(process)}; ${text}` : text);
  });
  return texts;
}

/** Without the standard streams. */
export function openFiles({ tasks }: Snapshot): OpenFile[] {
  return [...tasks.files.values()].filter(({ path }) => !path.startsWith('/dev/std'));
}

export function fileText({ mode, position, pushedBack, ended }: OpenFile): string {
  const more = pushedBack.length > 0 ? `, ${pushedBack.join(' ')} pushed back` : '';
  return `mode ${mode}, at byte ${position}${more}${ended ? ', past its end' : ''}`;
}
