// Starts a scenario from a checkpoint.

import type { Simulation } from '../api/types.js';
import { restoreCheckpoint } from '../state/checkpoints.js';
import { formatCount } from './figures.js';
import type { Observer, Scenario } from './scenario.js';

export function resume(
  sim: Simulation,
  scenario: Scenario,
  { path, transforms }: NonNullable<Scenario['restore']>,
  observer: Observer,
): void {
  const notes = restoreCheckpoint(sim, path, { transforms });
  if (notes.some((note) => note.endsWith('(a guess)')))
    observer.onNote?.(
      transforms
        ? `correct a wrong guess in '${transforms}'`
        : 'to keep or correct the guesses, give --transforms FILE',
    );
  if (sim.finished) observer.onNote?.(`the run in '${path}' had already finished`);
  if (sim.failures.length > 0) observer.onNote?.(`it had failed before the checkpoint: ${sim.failures[0]}`);
  const { reset, constants } = scenario;
  if (
    reset &&
    sim.cycle > reset.cycles &&
    [...reset.levels].some(([name, level]) => sim.peek(name) === level)
  )
    observer.onNote?.(`--reset has no effect, as the checkpoint is of cycle ${formatCount(sim.cycle)}`);
  for (const [name, level] of reset && sim.cycle < reset.cycles ? reset.levels : []) sim.poke(name, level);
  for (const [name, value] of constants ?? []) sim.poke(name, value);
}
