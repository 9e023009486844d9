// Lockstep in a run without a testbench: a verdict at the end, or a checkpoint from before the mismatch.

import type { Simulation } from '../../api/types.js';
import { formatCount } from '../../run/figures.js';
import type { Companion, Observer } from '../../run/scenario.js';
import { saveCheckpoint } from '../../state/checkpoints.js';
import { historyOf, recordHistory } from '../../state/history.js';
import type { History } from '../../state/types.js';
import { SluiceError } from '../../support/diagnostics.js';
import { lockstep, type Lockstep, type LockstepOptions } from './index.js';

/** Only the last few cycles of the history are needed. */
const HISTORY_BYTES = 64 * 2 ** 20;

function summaryOf(
  { port, retired, trusted, unchecked, checksStores }: Lockstep,
  { elf }: LockstepOptions,
): string {
  const remarks = [
    `lockstep: ${formatCount(retired, 'instruction')} on '${port}' agreed with the model`,
    trusted > 0 && `${formatCount(trusted)} had a result that only the core could know`,
    unchecked > 0 && `${formatCount(unchecked)} more were not checked, after a gap in the port's order`,
    !checksStores && 'stores were not checked, as the port has no mem_wmask',
    elf === undefined && 'fetches and initial data were not checked, as there is no --elf',
  ];
  return remarks.filter(Boolean).join('; ');
}

/** Gives the note. The simulation is at its end again afterwards. */
function saveEarlier(sim: Simulation, history: History, since: number, path: string): string {
  const cycle = Math.max(history.first, since);
  history.goTo(cycle);
  try {
    saveCheckpoint(sim, path);
    return `saved cycle ${formatCount(cycle)} in '${path}'; add --restore with it to go on from there`;
  } catch (error) {
    // The mismatch is the result of the run, and must not turn into bad input.
    if (error instanceof SluiceError) return error.message.replace('error: ', '');
    throw error;
  } finally {
    history.goTo(history.last);
  }
}

/** Without `checkpoint`, none is saved. */
export function inLockstep(
  sim: Simulation,
  options: LockstepOptions,
  checkpoint: string | undefined,
  observer: Observer,
): Companion {
  const check = lockstep(sim, options);
  const history =
    checkpoint === undefined ? undefined : (historyOf(sim) ?? recordHistory(sim, { budget: HISTORY_BYTES }));
  return {
    end(stop): void {
      if (check.mismatch) {
        if (!history || checkpoint === undefined) return;
        const note = saveEarlier(sim, history, check.mismatch.since, checkpoint);
        observer.onNote?.(note);
      } else if (check.retired > 0) observer.onNote?.(summaryOf(check, options));
      else if (stop !== 'interrupt') sim.finish(`lockstep checked nothing: '${check.port}' was never 1`);
    },
  };
}
