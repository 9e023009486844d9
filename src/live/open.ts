// The way into live simulation, whose code is loaded only when it is used.

import { checkKind } from '../support/options.js';
import type { LiveOptions, LiveSimulation } from './types.js';

/** Compiles a design and follows its sources. It keeps the process alive until it is closed, unless `watch` is off. */
export async function openLive(
  files: string | readonly string[],
  options: LiveOptions = {},
): Promise<LiveSimulation> {
  checkKind('the files of openLive', files, 'string', 'strings');
  return (await import('./live.js')).Live.open([files].flat(), options);
}
