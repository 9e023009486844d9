// Checks the options of a live simulation, and turns them into what its parts take.

import { LOAD_OPTIONS } from '../api/options.js';
import { checkChoice } from '../api/recipe.js';
import type { Value } from '../api/types.js';
import { checkCount } from '../api/values.js';
import { checkCadence, type TravelOptions } from '../state/history.js';
import type { TransformHistory } from '../state/transform-history.js';
import { errorAt } from '../support/diagnostics.js';
import { checkKind, checkOptions, type OptionKinds } from '../support/options.js';
import type { Blueprint, Surroundings } from './assemble.js';
import type { LiveListeners, LiveOptions } from './types.js';

const DEFAULT_RESET_CYCLES = 10;

const { top, includeDirs, libraryDirs, defines, parameters, clock, backend, disable, xInit, seed, plusargs } =
  LOAD_OPTIONS;

export const LISTENERS: OptionKinds<LiveListeners> = {
  onEvent: ['function'],
  onOutput: ['function'],
  onWarning: ['function'],
};

const LIVE_OPTIONS: OptionKinds<LiveOptions> = {
  ...{ top, includeDirs, libraryDirs, defines, parameters, clock, backend, disable, xInit, seed, plusargs },
  ...LISTENERS,
  testbench: ['string'],
  elf: ['object'],
  inputs: ['object'],
  reset: ['object'],
  resetCycles: ['number'],
  tokens: ['object'],
  watch: ['boolean'],
  lookback: ['number'],
  workers: ['number'],
  checkpointEvery: ['number'],
  budget: ['number'],
  transforms: ['string'],
};

export function checkLiveOptions(options: LiveOptions): void {
  checkOptions('openLive', options, LIVE_OPTIONS);
  const { xInit, seed = 0, lookback = 0, workers = 1, resetCycles = 1, elf } = options;
  checkChoice('xInit', xInit, ['zero', 'random']);
  checkCount('the seed', seed);
  checkCount('lookback', lookback);
  checkCadence(options);
  if (elf) checkKind("the path of the option 'elf' of openLive", elf.path, 'string');
  for (const [name, count] of Object.entries({ workers, resetCycles })) {
    if (!Number.isSafeInteger(count) || count < 1)
      throw errorAt(undefined, `${name} must be a whole number, 1 or more, not ${count}`);
  }
}

function numberFor(name: string, value: Value): bigint {
  checkKind(`the value for '${name}'`, value, 'number', 'bigint', 'boolean');
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    throw errorAt(undefined, `the value for '${name}' must be a whole number below 2 ** 53, not ${value}`);
  return BigInt(value);
}

export function scenarioOf(options: LiveOptions): Blueprint['scenario'] {
  const { elf, inputs = {}, reset = {}, resetCycles: cycles = DEFAULT_RESET_CYCLES, tokens = {} } = options;
  const numbers = (values: Readonly<Record<string, Value>>): Map<string, bigint> =>
    new Map(Object.entries(values).map(([name, value]) => [name, numberFor(name, value)]));
  const levels = numbers(reset);
  const queues = Object.entries(tokens).map(
    ([port, values]) => [port, [values].flat().map((value) => numberFor(port, value))] as const,
  );
  return {
    elf,
    constants: numbers(inputs),
    reset: levels.size > 0 ? { levels, cycles } : undefined,
    tokens: new Map(queues),
  };
}

/** How each version of a simulation is made. */
export interface Making {
  readonly surroundings: Surroundings;
  readonly keeping: TravelOptions;
}

export function makingOf(options: LiveOptions, transforms: TransformHistory, isolated = false): Making {
  const { onOutput, onWarning, onEvent, checkpointEvery, budget } = options;
  const onNote = (message: string): void => onEvent?.({ kind: 'note', message });
  return {
    surroundings: { onOutput, onWarning, onNote, isolated },
    keeping: { checkpointEvery, budget, transforms },
  };
}
