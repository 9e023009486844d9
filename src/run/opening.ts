// What a scenario does before it just runs: it holds its resets for some cycles, and then sends its tokens.

import { sessionOf } from '../api/simulation.js';
import type { Simulation } from '../api/types.js';
import { errorAt } from '../support/diagnostics.js';
import type { Scenario } from './scenario.js';

type Tokens = readonly (readonly [port: string, tokens: readonly bigint[]])[];

const areBigints = (values: unknown): boolean =>
  Array.isArray(values) && values.every((value) => typeof value === 'bigint');

function areTokens(tokens: Tokens): boolean {
  return (
    Array.isArray(tokens) && tokens.every((entry) => typeof entry?.[0] === 'string' && areBigints(entry[1]))
  );
}

function isReset({ levels, cycles }: NonNullable<Scenario['reset']>): boolean {
  return (
    levels instanceof Map &&
    areTokens([...levels].map(([name, level]) => [name, [level]])) &&
    Number.isSafeInteger(cycles)
  );
}

/** A checkpoint from the middle of it has the rest, in place of the scenario's own reset. */
export class Opening {
  reset: Scenario['reset'];
  private tokens: Tokens;
  private isSent = false;

  constructor(
    private readonly sim: Simulation,
    scenario: Scenario,
  ) {
    const given = [...(scenario.tokens ?? [])];
    [this.reset, this.tokens] = [scenario.reset, given];
    // A replay from inside the reset repeats the pokes that ended it, and leaves this as it was.
    const save = (): unknown =>
      this.reset && sim.cycle <= this.reset.cycles ? { reset: this.reset, tokens: this.tokens } : undefined;
    const restore = (saved: { reset?: Scenario['reset']; tokens?: Tokens } | undefined): void => {
      const { reset, tokens = [] } = saved ?? {};
      if (!areTokens(tokens) || (reset && !isReset(reset)))
        throw errorAt(undefined, 'the checkpoint is damaged: it does not say how its reset ends');
      const isOwnReset = !reset && scenario.reset !== undefined && sim.cycle < scenario.reset.cycles;
      [this.reset, this.tokens] = [
        isOwnReset ? scenario.reset : reset,
        this.isSent ? tokens : [...tokens, ...given],
      ];
    };
    sessionOf(sim).keepers.add({ name: '$reset', save, restore }, true);
  }

  finish(): void {
    const { sim, reset, tokens } = this;
    [this.reset, this.tokens, this.isSent] = [undefined, [], true];
    for (const [name, level] of reset?.levels ?? []) sim.poke(name, 1n - level);
    for (const [port, values] of tokens) sim.send(port, values);
  }
}
