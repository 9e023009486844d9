// `sluice compare`.

import { compare, type Comparison, type Side } from '../../compare/index.js';
import { formatCount, formatSeconds, formatSpeed, formatTable } from '../../run/figures.js';
import { EXIT } from '../exit-status.js';
import { scenarioOf } from '../scenario.js';
import { describeProgress, type Terminal } from '../terminal.js';
import type { CompareFlags } from './define.js';

/** What `--json` prints for each simulator. */
interface SideReport {
  readonly passed: boolean;
  readonly stop: string;
  readonly cycles: number;
  readonly buildSeconds: number;
  readonly runSeconds: number;
  readonly cyclesPerSecond: number;
}

/** What `--json` prints. */
export interface ComparisonReport {
  readonly equal: boolean;
  readonly differences: readonly string[];
  readonly sluice: SideReport;
  readonly verilator: SideReport & { readonly version: string };
}

function sideReport({ result: { failed, stop, cycles }, buildSeconds, runSeconds }: Side): SideReport {
  return { passed: !failed, stop, cycles, buildSeconds, runSeconds, cyclesPerSecond: cycles / runSeconds };
}

function toJson({ differences, sluice, verilator, verilatorVersion }: Comparison): string {
  const report: ComparisonReport = {
    equal: differences.length === 0,
    differences,
    sluice: sideReport(sluice),
    verilator: { ...sideReport(verilator), version: verilatorVersion },
  };
  return `${JSON.stringify(report)}\n`;
}

function verdict({ differences, registers, verilator: { result } }: Comparison): string {
  if (differences.length > 0) return `DIFFERENT\n${differences.join('\n')}\n`;
  const compared = [
    `${formatCount(result.output.length, 'byte')} of output`,
    formatCount(result.cycles, 'cycle'),
    formatCount(result.ports.size, 'output port'),
    ...(registers > 0 ? [`${formatCount(registers, 'register')} after each cycle`] : []),
  ];
  return `equal: ${compared.join(', ')}${result.failed ? '; the design FAILED under both' : ''}\n`;
}

function figures({ sluice, verilator, verilatorVersion }: Comparison): string {
  const row = (name: string, seconds: (side: Side) => number): string[] => [
    name,
    formatSeconds(seconds(sluice)),
    formatSeconds(seconds(verilator)),
    `${(seconds(verilator) / seconds(sluice)).toFixed(2)}x`,
  ];
  const speeds = [sluice, verilator].map((side) => formatSpeed(side.result.cycles, side.runSeconds));
  return formatTable([
    ['', 'Sluice', `Verilator ${verilatorVersion}`, 'speed-up'],
    row('build', (side) => side.buildSeconds),
    row('run', (side) => side.runSeconds),
    row('both', (side) => side.buildSeconds + side.runSeconds),
    ...(sluice.result.cycles > 0 ? [['speed', ...speeds, '']] : []),
  ]);
}

export async function compareCommand(
  operands: readonly string[],
  flags: CompareFlags,
  terminal: Terminal,
): Promise<number> {
  const scenario = scenarioOf(operands, flags, terminal);
  let status = '';
  const comparing = compare(scenario, {
    ...terminal.observer,
    onProgress: (cycles, seconds) => (status = describeProgress(cycles, seconds)),
    onStep: (step) => (status = step),
    rounds: flags.rounds,
    eachCycle: flags.eachCycle,
    verilatorArguments: flags.verilatorArg,
  });
  const comparison = await terminal.follow(comparing, () => status);
  const table = flags.eachCycle ? '' : `\n${figures(comparison)}`;
  terminal.print(flags.json ? toJson(comparison) : verdict(comparison) + table);
  return comparison.differences.length > 0 || comparison.sluice.result.failed ? EXIT.failed : EXIT.passed;
}
