// Says how two runs of one scenario differ.

import type { Outcome } from '../run/scenario.js';

/** What is compared of a run, and how long it took. */
export interface Result extends Pick<Outcome, 'stop' | 'cycles' | 'ports' | 'seconds'> {
  readonly output: Buffer;
  readonly failed: boolean;
}

const NEWLINE = 10;
/** Bytes of a line shown on each side of its first difference. */
const CONTEXT = 60;

const STOPS: Readonly<Record<Result['stop'], string>> = {
  finish: 'finished',
  idle: 'ran out of events',
  deadlock: 'deadlocked',
  cycles: 'was stopped',
  time: 'was stopped',
  interrupt: 'was interrupted',
};

function sides(what: string, sluice: string, verilator: string): string[] {
  return sluice === verilator ? [] : [`${what}\n  Sluice:    ${sluice}\n  Verilator: ${verilator}`];
}

function outputDifference(sluice: Buffer, verilator: Buffer): string[] {
  if (sluice.equals(verilator)) return [];
  let [at, line, lineStart] = [0, 1, 0];
  for (; sluice[at] === verilator[at]; at++) {
    if (sluice[at] === NEWLINE) [line, lineStart] = [line + 1, at + 1];
  }
  const excerpt = (output: Buffer): string => {
    const text = output.toString('latin1', Math.max(lineStart, at - CONTEXT), at + CONTEXT);
    return text === '' ? '(nothing more)' : JSON.stringify(text.replace(/(?<=\n)[^]*/, ''));
  };
  return sides(
    `the output, at line ${line}, column ${at - lineStart + 1}`,
    excerpt(sluice),
    excerpt(verilator),
  );
}

/** One entry for each thing that differs, the most telling first. Only ports that both have are compared. */
export function differences(sluice: Result, verilator: Result): string[] {
  const verdict = ({ stop, failed }: Result): string =>
    `${STOPS[stop]}, ${failed ? 'with a' : 'with no'} failure`;
  return [
    ...outputDifference(sluice.output, verilator.output),
    ...sides('the verdict', verdict(sluice), verdict(verilator)),
    ...sides('the number of cycles', String(sluice.cycles), String(verilator.cycles)),
    ...[...verilator.ports].flatMap(([name, value]) =>
      sides(
        `the last value of '${name}'`,
        `0x${sluice.ports.get(name)?.toString(16)}`,
        `0x${value.toString(16)}`,
      ),
    ),
  ];
}
