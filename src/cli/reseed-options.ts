// `sluice run --reseed`, with which runs from one checkpoint draw different random numbers.

import type { Simulation } from '../api/types.js';
import type { Companion } from '../run/scenario.js';
import { errorAt } from '../support/diagnostics.js';
import type { CheckpointFlags } from './checkpoint-options.js';
import type { RunExtension } from './extension.js';
import { count } from './flags.js';

async function reseedRandom(sim: Simulation, seed: number): Promise<Companion> {
  const session = (await import('../api/simulation.js')).Simulation.sessionOf(sim);
  const { initialState } = await import('../../runtime/tasks/state.js');
  const { urandomSeed } = initialState(Object.create(session, { seed: { value: seed } }));
  const saved = session.tasks.save();
  session.tasks.prepare({ ...saved, tasks: { ...saved.tasks, urandomSeed } }, () => undefined)();
  return {};
}

export const reseedOptions: RunExtension<CheckpointFlags & { readonly reseed?: number }> = {
  define(command) {
    command
      .optionsGroup('Checkpoints:')
      .option('--reseed <n>', 'after --restore, start $urandom anew from this seed', count(0));
  },
  async extend(scenario, { reseed, restore }) {
    if (reseed === undefined) return scenario;
    if (restore === undefined) throw errorAt(undefined, '--reseed needs --restore; without it, use --seed');
    // It is the first companion, so that any history starts after it.
    return { ...scenario, companions: [(sim) => reseedRandom(sim, reseed), ...(scenario.companions ?? [])] };
  },
};
