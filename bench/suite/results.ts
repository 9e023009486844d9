// What a benchmark run measured. Its JSON form is the one source of the tables and the chart.

import { median } from '../../src/compare/index.js';
import type { Workload } from './workloads.js';

export interface Runs {
  /** Of each round, from time 0 to the end. */
  readonly seconds: readonly number[];
  /** The largest resident size in any round. */
  readonly peakBytes: number;
}

export interface BuildTime {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  /** Other programs took over a tenth of the machine meanwhile. */
  readonly wasDisturbed: boolean;
}

export interface Baseline extends Runs {
  readonly variant: string;
  readonly build: BuildTime;
  /** One run's seconds for each variant that was built. */
  readonly trials: Readonly<Record<string, number>>;
}

export interface Measurement extends Pick<Workload, 'name' | 'title' | 'kind' | 'cores'> {
  readonly cycles: number;
  /** The default back end. */
  readonly sluice: Runs;
  readonly javascript?: Runs;
  /** A whole `sluice run` process that stops after one cycle. */
  readonly startSeconds: number;
  readonly verilator?: Baseline;
  /** Why there is no baseline. */
  readonly remark?: string;
}

export interface Host {
  readonly processor: string;
  readonly cores: number;
  readonly node: string;
}

export interface Machine extends Host {
  readonly verilator: string;
  readonly compiler: string;
}

export interface Results {
  readonly machine: Machine;
  readonly measurements: readonly Measurement[];
}

export const rateOf = ({ cycles }: Measurement, { seconds }: Runs): number => cycles / median(seconds);

/** Half the range of the rounds, as a fraction of their median. */
export const spreadOf = ({ seconds }: Runs): number =>
  (Math.max(...seconds) - Math.min(...seconds)) / 2 / median(seconds);

export function speedUp({ verilator }: Measurement, runs: Runs | undefined): number | undefined {
  return verilator && runs && median(verilator.seconds) / median(runs.seconds);
}

/** A build that was disturbed counts as the least that it could have taken, with every core at work throughout. */
export function buildSeconds(
  { wallSeconds, cpuSeconds, wasDisturbed }: BuildTime,
  { cores }: Machine,
): number {
  return wasDisturbed ? cpuSeconds / cores : wallSeconds;
}

/** Of two measurements of one workload, the later stands in the place of the earlier. */
export function merge(all: readonly Results[]): Results {
  const [{ machine }] = all;
  if (all.some((results) => JSON.stringify(results.machine) !== JSON.stringify(machine)))
    throw new Error('the results are from different machines or tools');
  const byName = new Map(
    all.flatMap(({ measurements }) => measurements.map((each) => [each.name, each] as const)),
  );
  return { machine, measurements: [...byName.values()] };
}
