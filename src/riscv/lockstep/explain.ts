// The report of a mismatch: what is wrong, the instructions that led to it, and a likely cause.

import { formatCount } from '../../run/figures.js';
import { disassemble, hex, REGISTER_NAMES } from '../model/disassemble.js';
import type { Hart } from '../model/hart.js';
import { describeWrite, differenceOf, type Checker, type Entry, type Mismatch } from './checker.js';

function placeOf(pc: bigint, symbols: ReadonlyMap<string, bigint>): string {
  let nearest: readonly [string, bigint] | undefined;
  for (const symbol of symbols) {
    // Assemblers mark runs of code and data with symbols such as `$x`.
    if (!symbol[0].startsWith('$') && symbol[1] <= pc && symbol[1] >= (nearest?.[1] ?? 0n)) nearest = symbol;
  }
  return nearest ? `${hex(pc)} <${nearest[0].replace(/\p{Cc}/gu, '?')}+${hex(pc - nearest[1])}>` : hex(pc);
}

function resultOf({ seen: { trapped, rd, value, write } }: Entry, digits: number): string {
  if (trapped) return 'trapped';
  const results = rd === 0 ? [] : [`${REGISTER_NAMES[rd]} = ${hex(value, digits)}`];
  if (write?.mask) results.push(`stored ${describeWrite(write)}`);
  return results.join(', ');
}

function listing(entries: readonly Entry[], { isa: { xlen } }: Hart): string[] {
  const rows = entries.map((entry) => {
    const { seen, word } = entry;
    const text = word === undefined ? ['', '?'] : [hex(word, 8).slice(2), disassemble(word, xlen, seen.pc)];
    return [String(seen.cycle), hex(seen.pc), ...text, resultOf(entry, xlen / 4)];
  });
  rows.unshift(['cycle', 'pc', 'word', 'instruction', 'the core']);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row, index) => {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]));
    return `${index === entries.length ? '>' : ' '} ${cells.join('  ')}`.trimEnd();
  });
}

/** Tries the instruction again with the value that a register had before each of its last writes. */
function staleOperand({ hart, tally }: Checker, { seen, word }: Entry, register: number): string | undefined {
  const right = hart.x[register];
  for (const [age, { seen: writer, old }] of tally.recent.toReversed().entries()) {
    if (writer.rd !== register || old === undefined || word === undefined) continue;
    hart.x[register] = old;
    const effect = hart.plan(seen.pc, word);
    hart.x[register] = right;
    // Any result would fit a load from memory that the model does not know.
    if ((seen.rd !== 0 && effect.value === undefined) || differenceOf(seen, effect, 0) !== undefined)
      continue;
    const when = `${formatCount(age + 1, 'instruction')} earlier`;
    return `The core's result fits the value that ${REGISTER_NAMES[register]} had before it was written ${when}.`;
  }
  return undefined;
}

function hints(checker: Checker, { entry, effect }: Mismatch): string[] {
  if (!effect?.instruction) return [];
  const { x, isa } = checker.hart;
  const registers = [...new Set([effect.instruction.rs1, effect.instruction.rs2])].filter(Boolean);
  const values = registers.flatMap((register) => {
    const value = x[register];
    return value === undefined ? [] : `${REGISTER_NAMES[register]} = ${hex(value, isa.xlen / 4)}`;
  });
  const lines = values.length > 0 ? [`In the model, ${values.join(' and ')}.`] : [];
  const stale = registers.flatMap((register) => staleOperand(checker, entry, register) ?? []);
  if (effect.loads === undefined) return [...lines, ...stale];
  return [
    ...lines,
    ...stale,
    `It loads from ${hex(effect.loads)}. If that is a device or shared memory, say so with --lockstep-device.`,
  ];
}

export function explain(checker: Checker, mismatch: Mismatch, symbols: ReadonlyMap<string, bigint>): string {
  const { entry, problem } = mismatch;
  const { retired, recent } = checker.tally;
  const where = `instruction ${formatCount(retired + 1)}, at ${placeOf(entry.seen.pc, symbols)}`;
  const details = [...listing([...recent, entry], checker.hart), ...hints(checker, mismatch)];
  return [`lockstep mismatch in ${where}: ${problem}`, ...details].join('\n  ');
}
