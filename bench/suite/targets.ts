// The project's goals for speed and size, each computed from the measurements that bear on it.

import { buildSeconds, rateOf, speedUp, type Measurement, type Results } from './results.js';

export interface Verdict {
  readonly what: string;
  readonly goal: string;
  /** Both are missing if nothing that bears on it was measured. */
  readonly measured?: string;
  readonly isMet?: boolean;
}

interface Unit {
  show(value: number): string;
  readonly isCeiling?: boolean;
}

const TIMES: Unit = { show: (value) => `${value.toFixed(2)}x` };
const SOONER: Unit = { show: (value) => `${value.toFixed(1)}x sooner` };
const PERCENT: Unit = { show: (value) => `${(100 * value).toFixed(0)}%` };
const MEGABYTES: Unit = { show: (value) => `${(value / 1e6).toFixed(0)} MB`, isCeiling: true };

type Figure = (measurement: Measurement) => number | undefined;

const known = (measurements: readonly Measurement[], figure: Figure): number[] =>
  measurements.flatMap((each) => figure(each) ?? []);

function least(measurements: readonly Measurement[], figure: Figure): number | undefined {
  const values = known(measurements, figure);
  return values.length === 0 ? undefined : Math.min(...values);
}

function geometricMean(measurements: readonly Measurement[], figure: Figure): number | undefined {
  const values = known(measurements, figure);
  return values.length === 0
    ? undefined
    : values.reduce((product, value) => product * value) ** (1 / values.length);
}

function judge(what: string, goal: number, unit: Unit, value: number | undefined): Verdict {
  const shown = {
    what,
    goal: `${unit.isCeiling ? 'at most' : 'at least'} ${unit.show(goal).replace(/\.0+(?=x)|(?<=\.\d)0/, '')}`,
  };
  if (value === undefined) return shown;
  return { ...shown, measured: unit.show(value), isMet: unit.isCeiling ? value <= goal : value >= goal };
}

export function verdicts({ machine, measurements }: Results): Verdict[] {
  const of = (kind: Measurement['kind'], cores?: number): Measurement[] =>
    measurements.filter((each) => each.kind === kind && (cores === undefined || each.cores === cores));
  const speed: Figure = (each) => speedUp(each, each.sluice);
  const javascript: Figure = (each) => speedUp(each, each.javascript);
  const start: Figure = (each) =>
    each.verilator && buildSeconds(each.verilator.build, machine) / each.startSeconds;
  const coreRate = (cores: number): number | undefined =>
    least(of('mesh', cores), (each) => cores * rateOf(each, each.sluice));
  const [alone, among256] = [coreRate(1), coreRate(256)];
  return [
    judge('one core, geometric mean', 1.5, TIMES, geometricMean(of('core'), speed)),
    judge('one core, the lowest', 1.1, TIMES, least(of('core'), speed)),
    judge('16 cores, cluster', 2, TIMES, least(of('cluster', 16), speed)),
    judge('16 cores, mesh', 2, TIMES, least(of('mesh', 16), speed)),
    judge('64 cores, cluster', 3, TIMES, least(of('cluster', 64), speed)),
    judge('64 cores, mesh', 3, TIMES, least(of('mesh', 64), speed)),
    judge('mostly idle SoC', 5, TIMES, least(of('idle'), speed)),
    judge('always-busy datapath', 0.9, TIMES, least(of('datapath'), speed)),
    judge('JavaScript back end, one core, geometric mean', 0.9, TIMES, geometricMean(of('core'), javascript)),
    judge('first cycle, one core, geometric mean', 10, SOONER, geometricMean(of('core'), start)),
    judge('first cycle, 64 cores, cluster', 100, SOONER, least(of('cluster', 64), start)),
    judge('first cycle, 64 cores, mesh', 100, SOONER, least(of('mesh', 64), start)),
    judge(
      'core-cycles a second on 256 cores, of those on one',
      0.6,
      PERCENT,
      alone && among256 && among256 / alone,
    ),
    judge(
      'peak memory on 256 cores',
      500e6,
      MEGABYTES,
      least(of('mesh', 256), (each) => each.sluice.peakBytes),
    ),
  ];
}
