// The options of `sluice run` that switch between the collapsed and the cycle-accurate form, and sample.

import { InvalidArgumentError } from 'commander';
import type { Companion } from '../../run/scenario.js';
import { errorAt } from '../../support/diagnostics.js';
import type { RunExtension } from './extension.js';
import { count, each } from '../values.js';

interface FormFlags {
  readonly switchAt?: number[];
  readonly sample?: boolean;
  readonly sampleRatio?: readonly [string, string];
  readonly sampleWork?: string;
  readonly samplePeriod?: number;
  readonly sampleWarmup?: number;
  readonly sampleWindow?: number;
}

function ratio(text: string): readonly [string, string] {
  const [, numerator, denominator] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  if (denominator) return [numerator.trim(), denominator.trim()];
  throw new InvalidArgumentError("Expected two counters, such as 'cycles/core.instret'.");
}

/** Whether a run with these flags goes from one form to the other. */
export function changesForm(flags: object): boolean {
  return Object.keys(flags).some((key) => key === 'switchAt' || key.startsWith('sample'));
}

export const formOptions: RunExtension<FormFlags> = {
  define(command) {
    command
      .optionsGroup('Switching and sampling:')
      .option('--switch-at <cycle>', 'switch between collapsed and cycle-accurate', each(count(0)))
      .option('--sample', 'run collapsed, and estimate the CPI from cycle-accurate windows')
      .option('--sample-ratio <a/b>', "estimate this ratio of counters instead; one may be 'cycles'", ratio)
      .option('--sample-work <signal>', 'the counter of instructions (default: instret)')
      .option('--sample-period <cycles>', 'one window in so many cycles (default: 200000 at first)', count(1))
      .option('--sample-warmup <cycles>', 'cycle-accurate cycles before a window (default: 100)', count(0))
      .option('--sample-window <n>', 'the instructions in a window (default: 1000)', count(1));
  },

  async extend(scenario, flags, terminal) {
    const { switchAt, sampleRatio: ratio, sampleWork: work } = flags;
    const plan = {
      ratio,
      work,
      period: flags.samplePeriod,
      warmup: flags.sampleWarmup,
      window: flags.sampleWindow,
    };
    const samples = flags.sample ?? Object.values(plan).some((value) => value !== undefined);
    if (!samples && !switchAt) return scenario;
    if (samples && switchAt)
      throw errorAt(undefined, '--sample switches forms by itself, so it takes no --switch-at');
    const { sampler, switcher } = await import('../../run/forms.js');
    const { options } = scenario;
    const join = (sim: Parameters<typeof sampler>[0]): Companion =>
      switchAt ? switcher(sim, switchAt, terminal.observer) : sampler(sim, plan, terminal.observer);
    return {
      ...scenario,
      // The other form may read a register that this one does not. A checkpoint may be of either form.
      options: { ...options, keep: 'all', collapse: options.collapse ?? (samples && !scenario.restore) },
      companions: [...(scenario.companions ?? []), join],
    };
  },
};
