// Makes a simulation, with its program and its testbench, from plain data. A worker makes the same one.

import { recipeFor } from '../api/recipe.js';
import { Session, type SessionOptions } from '../api/session.js';
import { Simulator } from '../api/simulation.js';
import type { LoadOptions } from '../api/types.js';
import type { Design } from '../lgraph/graph.js';
import { equip, loadProgram } from '../run/perform.js';
import type { Observer, Scenario } from '../run/scenario.js';
import { entryPoint } from '../support/package.js';
import { blame, instantiate, type Bundle } from './testbench.js';

export interface Blueprint {
  readonly design: Design;
  readonly options: Pick<LoadOptions, 'clock' | 'backend' | 'disable' | 'xInit' | 'seed' | 'plusargs'>;
  readonly scenario: Pick<Scenario, 'elf' | 'constants' | 'reset' | 'tokens'>;
  readonly testbench: Bundle | undefined;
}

export interface Surroundings
  extends Pick<SessionOptions, 'onOutput' | 'onWarning' | 'isolated'>, Pick<Observer, 'onNote'> {
  /** Whatever the setting up prints or writes is left out, as a checkpoint is about to replace its state. */
  readonly silent?: boolean;
}

/** A device ends reset, so that this happens again whenever its cycle is replayed. */
function holdReset(sim: Simulator, { reset, tokens = new Map() }: Blueprint['scenario']): void {
  const send = (): void => tokens.forEach((values, port) => sim.send(port, values));
  const [first] = reset?.levels ?? [];
  if (!reset || !first) return send();
  sim.attach({
    when: { signal: first[0], equals: first[1] },
    onCycle(): void {
      if (sim.cycle !== reset.cycles) return;
      for (const [name, level] of reset.levels) sim.poke(name, 1n - level);
      send();
    },
  });
}

export async function assemble(blueprint: Blueprint, surroundings: Surroundings): Promise<Simulator> {
  const { design, options, scenario, testbench } = blueprint;
  // A testbench module gets the whole public API, of which this is a part.
  const library: object = testbench ? await import(entryPoint('index').href) : {};
  let session: Session | undefined;
  try {
    const bench = testbench && instantiate(testbench, library);
    session = new Session(recipeFor(design, options), {
      ...options,
      ...surroundings,
      imports: bench?.imports,
    });
    session.silent = surroundings.silent ?? false;
    const sim = new Simulator(session);
    // Which inputs stay 0 is for the testbench to say, if there is one.
    equip(sim, { ...scenario, files: [], options }, bench ? {} : surroundings);
    if (scenario.elf) loadProgram(sim, scenario.elf, surroundings);
    holdReset(sim, scenario);
    await bench?.equip(sim);
    session.silent = false;
    return sim;
  } catch (error) {
    session?.close(false);
    throw blame(testbench, error);
  }
}
