// How a feature adds its options to `sluice run`.

import type { Command } from 'commander';
import type { Scenario } from '../../run/scenario.js';
import type { Flags } from '../flags.js';
import type { Terminal } from '../terminal.js';

/** `Own` has the values of its options. Every command loads an extension, so it imports its heavy code lazily. */
export interface RunExtension<Own = object> {
  define(command: Command): void;
  /** Gives the scenario with the load options and companions that the flags ask for. */
  extend(scenario: Scenario, flags: Flags & Own, terminal: Terminal): Promise<Scenario>;
}
