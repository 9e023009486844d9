// The fluid ports of a run without a testbench: tokens from the scenario go in, and those that come out are printed.

import { sessionOf } from '../api/simulation.js';
import type { Simulation } from '../api/types.js';
import { bitsOf } from '../api/values.js';
import { errorAt } from '../support/diagnostics.js';
import { formatCount } from './figures.js';
import type { Observer, Scenario } from './scenario.js';

/** The plain inputs that are part of a fluid port, each with that port's name. */
export function handshakeInputs({ fluidInputs, fluidOutputs }: Simulation): Map<string, string> {
  return new Map([
    ...fluidInputs.flatMap(({ name, data, valid }) => [[data, name] as const, [valid, name] as const]),
    ...fluidOutputs.map(({ name, stop }) => [stop, name] as const),
  ]);
}

/** Also checks the tokens to send, which go in only after reset. */
export function printTokens(sim: Simulation, { tokens, restore }: Scenario, observer: Observer): void {
  for (const [name, values] of tokens ?? []) {
    sim.send(name, []);
    const { width } = sim.fluidInputs.filter((port) => port.name === name)[0];
    for (const value of values) bitsOf(value, width, name);
  }
  const session = sessionOf(sim);
  for (const { name } of sim.fluidOutputs) {
    const label = Buffer.from(name).toString('latin1');
    sim.receive(name, { onToken: (token) => session.print(`${label}=${token}\n`) });
  }
  const unfed = sim.fluidInputs.filter(({ name }) => !tokens?.has(name)).map(({ name }) => name);
  if (unfed.length > 0 && !restore)
    observer.onNote?.(`fluid inputs that get no tokens: ${unfed.join(', ')} (see --send)`);
}

export function refuseHandshake(sim: Simulation, input: string): void {
  const port = handshakeInputs(sim).get(input);
  if (port !== undefined)
    throw errorAt(undefined, `'${input}' belongs to the fluid port '${port}'; see --send`);
}

/** An idle design has passed, but tokens that never came out are worth a word. */
export function noteLeftTokens(sim: Simulation, observer: Observer): void {
  const holding = sim.links().flatMap((link) => link.tokens().map(() => link.to));
  if (holding.length === 0) return;
  observer.onNote?.(
    `${formatCount(holding.length, 'token')} left in links, the first in front of '${holding[0]}'`,
  );
}
