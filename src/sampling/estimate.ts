// The statistics of sampling: a ratio of two counters over a whole run, from windows of it.

/** One measured window. */
export interface Sample {
  /** How far each counter advanced in it. */
  readonly numerator: number;
  readonly denominator: number;
  readonly work: number;
  /** The work of the part of the run that it stands for. */
  readonly weight: number;
}

export interface Estimate {
  readonly ratio: number;
  /** Half the width of the 95% confidence interval. `Infinity` with one sample. */
  readonly margin: number;
  readonly samples: number;
}

/** Student's t for a two-sided 95%, for 1, 2, ... degrees of freedom. */
const FEW = [12.706, 4.303, 3.182, 2.776];

/** Past the table, by the Cornish-Fisher expansion around the normal quantile. */
export function studentQuantile(degrees: number): number {
  const z = 1.959964;
  const terms = [
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
  ];
  return FEW[degrees - 1] ?? terms.reduce((sum, term, at) => sum + term / degrees ** (at + 1), z);
}

/**
 * Each window's counts are scaled up to the part of the run that it stands for. The variance is that of a ratio
 * estimator with independent samples, which is on the safe side for a program with phases. Nothing if the
 * denominator never advanced.
 */
export function estimateRatio(samples: readonly Sample[]): Estimate | undefined {
  const scaled = samples.map(({ numerator, denominator, work, weight }) => ({
    above: (numerator * weight) / work,
    below: (denominator * weight) / work,
  }));
  const total = (term: (sample: (typeof scaled)[number]) => number): number =>
    scaled.reduce((sum, sample) => sum + term(sample), 0);
  const [count, denominator] = [samples.length, total(({ below }) => below)];
  if (denominator === 0) return undefined;
  const ratio = total(({ above }) => above) / denominator;
  if (count === 1) return { ratio, margin: Infinity, samples: count };
  const variance = (total(({ above, below }) => (above - ratio * below) ** 2) * count) / (count - 1);
  return { ratio, margin: (studentQuantile(count - 1) * Math.sqrt(variance)) / denominator, samples: count };
}
