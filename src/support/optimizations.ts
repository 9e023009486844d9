// The optimizations that can be turned off, to measure one or to rule it out.

export const OPTIMIZATIONS = [
  'inline',
  'narrow',
  'switches',
  'words',
  'order',
  'native64',
  'simd',
  'speculate',
  'idle',
  'odds',
] as const;

export type Optimization = (typeof OPTIMIZATIONS)[number];

/** Those that are on. */
export type Optimizations = ReadonlySet<Optimization>;

export const ALL_OPTIMIZATIONS: Optimizations = new Set(OPTIMIZATIONS);
