// Opens a live simulation for a test, and keeps what it says.

import { onTestFinished } from 'vitest';
import { openLive } from '../../src/live/open.js';
import type { LiveEvent, LiveOptions } from '../../src/live/types.js';

export async function open(files: string | string[], options: LiveOptions = {}) {
  const heard = { events: [] as LiveEvent[], output: '', warnings: [] as string[] };
  let onEvent = () => {};
  const live = await openLive(files, {
    watch: false,
    workers: 1,
    lookback: 100,
    checkpointEvery: 100,
    onEvent: (event) => (heard.events.push(event), onEvent()),
    onOutput: (bytes) => (heard.output += bytes.toString()),
    onWarning: (message) => heard.warnings.push(message),
    ...options,
  });
  onTestFinished(() => live.close());
  /** The kinds of the events since the last call. */
  const kinds = () =>
    heard.events
      .splice(0)
      .map(({ kind }) => kind)
      .join(' ');
  const hear = (kind: LiveEvent['kind']) =>
    new Promise<void>((resolve) =>
      (onEvent = () => void (heard.events.some((event) => event.kind === kind) && resolve()))(),
    );
  return { live, heard, kinds, hear };
}
