// Saves, restores and forks a simulation.

import { readCheckpoint, writeCheckpoint } from '../../runtime/checkpoint/file.js';
import type { Snapshot } from '../../runtime/snapshot.js';
import { initialState } from '../../runtime/tasks/state.js';
import { Session } from '../api/session.js';
import { sessionOf, Simulator } from '../api/simulation.js';
import type { PortWidths, Simulation } from '../api/types.js';
import { FLUID_DEVICE } from '../api/watch.js';
import { keepHosts } from '../riscv/htif.js';
import { SluiceError } from '../support/diagnostics.js';
import { checkKind, checkOptions } from '../support/options.js';
import { capture } from './capture.js';
import { historyOf } from './history.js';
import { restore } from './restore.js';
import { TransformHistory } from './transform-history.js';
import type { ForkOptions, RestoreOptions } from './types.js';

/** The file is replaced at once, or not at all. */
export function saveCheckpoint(sim: Simulation, path: string): void {
  const session = sessionOf(sim);
  checkKind('the path of saveCheckpoint', path, 'string');
  session.checkPaused('save a checkpoint');
  session.flush();
  writeCheckpoint(path, capture(session));
}

/** A seed that was given, and is not the checkpoint's, starts `$urandom` anew. */
function reseeded(saved: Snapshot, session: Session): Snapshot {
  const { options, seed } = session;
  if (options.seed === undefined || seed === saved.seed) return saved;
  return { ...saved, seed, tasks: { ...saved.tasks, urandomSeed: initialState(session).urandomSeed } };
}

/**
 * The checkpoint may be of an earlier version of the design. Gives the notes of what was guessed or did not carry
 * over, which also go to `onWarning`. If it throws, the simulation is as it was.
 */
export function restoreCheckpoint(
  sim: Simulation,
  path: string,
  options: RestoreOptions = {},
): readonly string[] {
  const session = sessionOf(sim);
  checkKind('the path of restoreCheckpoint', path, 'string');
  checkOptions('restoreCheckpoint', options, { transforms: ['string'] });
  session.checkPaused('restore a checkpoint');
  const saved = readCheckpoint(path);
  const snapshot = reseeded(saved, session);
  const transforms = TransformHistory.open(options.transforms);
  keepHosts(sim);
  const notes = [...restore(session, snapshot, { transforms }).notes];
  if (snapshot !== saved)
    notes.push(`$urandom starts anew from seed ${snapshot.seed}; the checkpoint's was ${saved.seed}`);
  historyOf(sim)?.restart();
  for (const note of notes) session.warn(`${path}: note: ${note}`);
  try {
    transforms.save();
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    session.warn(error.message.replace('error:', 'warning:'));
  }
  return notes;
}

/** A second simulation that goes on from here by itself. It reads the design's files, but writes none. */
export function fork<Ports extends PortWidths>(
  sim: Simulation<Ports>,
  options: ForkOptions = {},
): Simulation<Ports> {
  const session = sessionOf(sim as Simulation);
  checkOptions('fork', options, { onOutput: ['function'], onWarning: ['function'], imports: ['object'] });
  session.checkPaused('fork the simulation');
  const inner = new Session(session.recipe, { ...session.options, ...options, isolated: true });
  const copy = new Simulator(inner);
  const snapshot = capture(session);
  const devices = session.watch.attached().filter(({ key }) => key !== FLUID_DEVICE);
  inner.renames = session.renames;
  restore(inner, snapshot);
  inner.tokens.resetReadiness(session.tokens.readiness());
  for (const { device } of devices) device.onFork?.(copy);
  const left = devices.filter(({ device }) => !device.onFork).length;
  if (left > 0)
    inner.warn(
      `warning: the fork lacks ${left} of the simulation's devices; attach them to it, or give them onFork()`,
    );
  return copy;
}
