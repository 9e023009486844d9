// One line at the live prompt: performing it, and completing it.

import { readdirSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { errorAt, suggestion } from '../../support/diagnostics.js';
import { COMMANDS, type LiveCommand } from './commands.js';
import type { Desk } from './desk.js';

/** Quotes keep spaces in a word, and a word that starts with `#` starts a comment. `8'hff` is one word. */
function wordsOf(line: string): string[] {
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'(?!\S)|#.*|(\S+)/g)];
  return words.flatMap(([, double, single, bare]) => double ?? single ?? bare ?? []);
}

function commandNamed(name: string): LiveCommand | undefined {
  return Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
}

function slotsOf({ usage }: LiveCommand): string[] {
  return usage.match(/\[.*?\]|\S+/g) ?? [];
}

export async function performLine(desk: Desk, line: string): Promise<void> {
  const [name, ...operands] = wordsOf(line);
  if (name === undefined) return;
  const command = commandNamed(name === 'exit' ? 'quit' : name);
  if (!command)
    throw errorAt(
      undefined,
      `there is no command '${name}'${suggestion(name, Object.keys(COMMANDS)) || "; try 'help'"}`,
    );
  const slots = slotsOf(command);
  const isShort = operands.length < slots.filter((slot) => !slot.startsWith('[')).length;
  if (isShort || (operands.length > slots.length && !command.usage.includes('...')))
    throw errorAt(undefined, `write '${`${name} ${command.usage}`.trim()}'`);
  await desk.current.idle();
  try {
    await command.perform(desk, operands);
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
    throw errorAt(undefined, `${name}: ${error.message[0].toLowerCase()}${error.message.slice(1, -1)}`);
  }
}

function filesFor(start: string): string[] {
  const folder = start.slice(0, start.lastIndexOf('/') + 1);
  try {
    const entries = readdirSync(folder || '.', { withFileTypes: true });
    return entries.map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  } catch {
    return [];
  }
}

function candidatesFor(desk: Desk, slot: string, start: string): Iterable<string> {
  const { current } = desk;
  if (slot.includes('SIGNAL') || slot.includes('GOAL')) return current.signals();
  if (slot.includes('PORT')) return current.fluidInputs;
  if (slot.includes('INSTANCE')) return [...current.instances()].map(({ path }) => path).filter(Boolean);
  if (slot.includes('MODULE')) return [...current.instances()].map(({ module }) => module);
  if (slot.includes('SIMULATION')) return desk.simulations.keys();
  if (slot.includes('COMMAND')) return Object.keys(COMMANDS);
  if (slot === 'until') return [slot];
  return slot.includes('FILE') ? filesFor(start) : [];
}

/** The endings of the line's last word, and that word. A hierarchical name is completed a level at a time. */
export function completeLine(desk: Desk, line: string): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const start = words[words.length - 1];
  const command = commandNamed(words[0]);
  const slots = command ? slotsOf(command) : [];
  let slot = slots[words.length - 2] ?? (command?.usage.includes('...') ? slots[slots.length - 1] : '');
  if (words.length === 1) slot = 'COMMAND';
  else if (words[0] === 'run') slot = words.slice(0, -1).includes('until') ? 'GOAL' : 'until';
  const endings = new Set<string>();
  for (const candidate of candidatesFor(desk, slot, start)) {
    if (!candidate.startsWith(start)) continue;
    const dot = slot.includes('FILE') ? -1 : candidate.indexOf('.', start.length);
    endings.add(dot < 0 ? candidate : candidate.slice(0, dot + 1));
  }
  return [[...endings].sort(), start];
}
