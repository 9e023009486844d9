// The result of `sluice lec`, for people and as JSON.

import type { Counterexample, Difference, Equivalence } from '../../formal/lec/types.js';
import { formatCount, formatTable } from '../../run/figures.js';

/** With more inputs than this, each cycle gets a line with those that are not 0. */
const MAX_COLUMNS = 8;
const MAX_DIFFERENCES = 20;

const REASONS: Readonly<Record<(Equivalence & { verdict: 'undecided' })['reason'], string>> = {
  timeout: 'the time ran out (see --timeout)',
  depth: 'no induction succeeded, and the search ended (see --depth)',
  interrupted: 'the check was stopped',
  size: 'no induction succeeded, and a longer search would not fit in memory',
  reals: 'it depends on arithmetic on reals, of which the solver knows nothing',
  unsettled: 'a loop may change, or flops trigger each other, for longer than the formula follows them',
};

function hex(value: bigint): string {
  return value < 10n ? `${value}` : `0x${value.toString(16)}`;
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

function contrast({ name, a, b }: Difference): string {
  return `${name} is ${hex(a)} in A, but ${hex(b)} in B`;
}

function inputTable({ inputs }: Counterexample): string {
  const names = Object.keys(inputs[0]);
  if (names.length === 0) return '';
  if (names.length <= MAX_COLUMNS) {
    const rows = inputs.map((values, cycle) => [`${cycle + 1}`, ...names.map((name) => hex(values[name]))]);
    return `inputs:\n${indented(formatTable([['cycle', ...names], ...rows]))}`;
  }
  const lines = inputs.map((values, cycle) => {
    const set = names.filter((name) => values[name] !== 0n).map((name) => `${name}=${hex(values[name])}`);
    return `  cycle ${cycle + 1}: ${set.join(' ') || 'none'}\n`;
  });
  return `inputs that are not 0:\n${lines.join('')}`;
}

function story(counterexample: Counterexample): string {
  const { inputs, afterEdge, differences, memories, instructions } = counterexample;
  const section = (title: string, lines: readonly string[]): string =>
    lines.length > 0 ? `${title}\n${indented(lines.join('\n'))}\n` : '';
  const more = differences.length - MAX_DIFFERENCES;
  const retired = instructions.flatMap(({ cycle, pc, text, differences: disputes }) => [
    `cycle ${cycle}, pc ${hex(pc)}: ${text}`,
    ...disputes.map((dispute) => `  ${contrast(dispute)}`),
  ]);
  return [
    section(`DIFFERENT in cycle ${inputs.length}${afterEdge ? ', after the clock edge' : ''}:`, [
      ...differences.slice(0, MAX_DIFFERENCES).map(contrast),
      ...(more > 0 ? [`and ${more} more`] : []),
    ]),
    section('instructions:', retired),
    section(
      'both start with:',
      memories.map(({ name, value }) => `${name} = ${hex(value)}`),
    ),
    inputTable(counterexample),
  ].join('');
}

export function reportText(result: Equivalence): string {
  if (result.verdict === 'different') return story(result.counterexample);
  if (result.verdict === 'undecided') {
    const searched =
      result.depth > 0
        ? `There is no difference within ${formatCount(result.depth, 'cycle')}, which is not a proof.`
        : 'Not even the first cycle was searched in full.';
    return `UNDECIDED at depth ${result.depth}: ${REASONS[result.reason]}\n${searched}\n`;
  }
  const proofs = {
    structure: 'the logic is identical',
    miter: 'proved for all inputs',
    induction: `proved for every cycle, by ${result.steps}-induction`,
  };
  return `equivalent: ${proofs[result.proof]} (${formatCount(result.compared.length, 'signal')} compared)\n`;
}

/** Values are strings of decimal digits, as they may be past 2 ** 53. */
export function reportJson(result: Equivalence, seconds: number): string {
  const digits = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);
  return `${JSON.stringify({ ...result, seconds }, digits)}\n`;
}
