// What each option of a check may be.

import { SOURCE_OPTIONS } from '../../api/options.js';
import type { OptionKinds } from '../../support/options.js';
import type { EquivalenceOptions, EquivalenceSide } from './types.js';

export const SIDE_OPTIONS: OptionKinds<EquivalenceSide> = { ...SOURCE_OPTIONS, files: ['string', 'strings'] };

export const EQUIVALENCE_OPTIONS: OptionKinds<EquivalenceOptions> = {
  ...SOURCE_OPTIONS,
  clock: ['string', 'boolean'],
  inputs: ['object'],
  reset: ['object'],
  resetCycles: ['number'],
  ignore: ['strings'],
  collapse: ['boolean'],
  transforms: ['string'],
  solver: ['string'],
  timeout: ['number'],
  depth: ['number'],
  vcd: ['string'],
  signal: ['object'],
  onProgress: ['function'],
};
