// Holds what a page shows of a command against what the command printed.
//
// A page shows all of standard output. Of standard error it may leave out anything but warnings and errors.
// `...` stands for any text, or on a line of its own for any lines. What depends on the machine need not agree.

import { expect } from 'vitest';
import type { CommandResult } from '../support/command.js';

export const linesOf = (text: string): string[] =>
  text.match(/.*\n|.+/g)?.map((line) => line.trimEnd()) ?? [];

/** Times and speeds, and what follows from them or from the number of processors. */
const UNSTEADY = /\b[\d.]+ (m?s|[kM]?Hz|compilations?|intervals?)\b|(?<=replaying from cycle )[\d,]+/g;

export const steady = (line: string): string => line.replace(UNSTEADY, '_');

function matches(shown: readonly string[], printed: readonly string[]): boolean {
  const escape = (text: string) => steady(text).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const patterns = shown.map((line) =>
    line === '...' ? '(.*\n)*' : `${line.split('...').map(escape).join('.*')}\n`,
  );
  return new RegExp(`^${patterns.join('')}$`).test(printed.map((line) => `${steady(line)}\n`).join(''));
}

/** With no `shown`, any standard output will do. */
export function expectTranscript(
  { stdout, stderr }: CommandResult,
  shown: readonly string[] = ['...'],
): void {
  const untold = linesOf(stderr);
  const output = shown.filter((line) => {
    const index = line === '...' ? -1 : untold.findIndex((told) => matches([line], [told]));
    if (index >= 0) untold.splice(index, 1);
    return index < 0;
  });
  if (!matches(output, linesOf(stdout)))
    expect.fail(`these lines are shown:\n${shown.join('\n')}\n\nbut it printed:\n${stdout}${stderr}`);
  const hidden = untold.filter((line) => /\b(warning|error|fatal):/i.test(line));
  if (hidden.length > 0) expect.fail(`the page leaves out:\n${hidden.join('\n')}`);
}
