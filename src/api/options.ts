// What each option of loading and running may be.

import type { OptionKinds } from '../support/options.js';
import type { LoadOptions, ReceiveOptions, RunOptions, SourceOptions, TraceOptions } from './types.js';

export const SOURCE_OPTIONS: OptionKinds<SourceOptions> = {
  top: ['string'],
  includeDirs: ['strings'],
  libraryDirs: ['strings'],
  defines: ['object'],
  parameters: ['object'],
  onWarning: ['function'],
  repipe: ['string'],
  collapse: ['boolean', 'string', 'strings'],
  jitter: ['number'],
};

export const LOAD_OPTIONS: OptionKinds<LoadOptions> = {
  ...SOURCE_OPTIONS,
  clock: ['string', 'boolean'],
  backend: ['string'],
  keep: ['string'],
  disable: ['strings'],
  xInit: ['string'],
  seed: ['number'],
  plusargs: ['strings'],
  imports: ['object'],
  onOutput: ['function'],
};

export const RUN_OPTIONS: OptionKinds<RunOptions> = {
  cycles: ['number'],
  // A function is refused later, with advice.
  until: ['string', 'object', 'function'],
  time: ['string', 'number'],
  timeout: ['number'],
};

export const RECEIVE_OPTIONS: OptionKinds<ReceiveOptions> = {
  ready: ['boolean', 'list', 'object'],
  onToken: ['function'],
};

export const TRACE_OPTIONS: OptionKinds<TraceOptions> = {
  scopes: ['strings'],
  from: ['number'],
  to: ['number'],
};
