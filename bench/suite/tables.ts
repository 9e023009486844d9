// The results as Markdown.

import { format } from 'prettier';
import { formatCount, formatSpeed } from '../../src/run/figures.js';
import {
  buildSeconds,
  rateOf,
  speedUp,
  spreadOf,
  type Host,
  type Machine,
  type Measurement,
  type Results,
  type Runs,
} from './results.js';
import { table } from './script.js';
import { verdicts } from './targets.js';

function speedRow(measurement: Measurement): string[] {
  const { title, cycles, sluice, javascript, verilator, remark = '' } = measurement;
  const speed = (runs?: Runs): string =>
    runs === undefined
      ? ''
      : `${formatSpeed(rateOf(measurement, runs), 1)} ±${(100 * spreadOf(runs)).toFixed(0)}%`;
  const times = (runs?: Runs): string => speedUp(measurement, runs)?.toFixed(2).concat('x') ?? '';
  return [
    ...[title, formatCount(cycles), verilator ? speed(verilator) : remark],
    ...[speed(sluice), verilator ? `**${times(sluice)}**` : '', speed(javascript), times(javascript)],
  ];
}

function costRow({ title, startSeconds, sluice, verilator }: Measurement, machine: Machine): string[] {
  const megabytes = ({ peakBytes }: Runs): string => `${(peakBytes / 1e6).toFixed(0)} MB`;
  const ours = [title, `${startSeconds.toFixed(2)} s`, megabytes(sluice)];
  if (!verilator) return [...ours, '', '', '', ''];
  const { build, variant, trials } = verilator;
  const beaten = Object.keys(trials).filter((name) => name !== variant);
  const wall = `${build.wasDisturbed ? '≥ ' : ''}${buildSeconds(build, machine).toFixed(1)} s`;
  return [
    ...ours,
    wall,
    `${build.cpuSeconds.toFixed(0)} s`,
    megabytes(verilator),
    [variant, ...beaten].join(' > '),
  ];
}

export function describeHost({ cores, processor, node }: Host): string {
  return `${cores} cores, ${processor}, Node ${node}`;
}

export function markdownOf(results: Results): Promise<string> {
  const { machine, measurements } = results;
  const rounds = Math.min(...measurements.map(({ sluice }) => sluice.seconds.length));
  const targets = verdicts(results).map(({ what, goal, measured = 'not measured', isMet }) => [
    ...[what, goal, measured],
    isMet === undefined ? '' : isMet ? 'met' : '**missed**',
  ]);
  const parts = [
    `${describeHost(machine)}, Verilator ${machine.verilator}, ${machine.compiler}.\n` +
      `Speeds are medians of ${formatCount(rounds, 'round')}, ± half their range. Results were equal in every round.`,
    table(
      ['workload', 'cycles', 'Verilator', 'Sluice', 'speed-up', 'JavaScript back end', 'speed-up'],
      measurements.map(speedRow),
    ),
    table(
      [
        'workload',
        'Sluice start',
        'Sluice memory',
        'Verilator build',
        'its CPU time',
        'its memory',
        'its variant',
      ],
      measurements.map((each) => costRow(each, machine)),
    ),
    table(['target', 'goal', 'measured', ''], targets),
  ];
  return format(parts.join('\n\n'), { parser: 'markdown' });
}
