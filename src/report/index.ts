// Goes along with a run, and writes the report on its pipeline at the end, however it ends.

import { writeAtomically } from '../../runtime/atomic-file.js';
import { sessionOf } from '../api/simulation.js';
import type { Simulation } from '../api/types.js';
import type { Companion, Observer, Outcome } from '../run/scenario.js';
import { checkWritable } from '../support/output-file.js';
import { pageOf, verdictOf } from './page.js';
import { cyclesOf } from './pipeline.js';
import { Profiler, type ProfileOptions } from './profiler.js';
import { viewOf } from './view.js';

function remarksOn({ failures }: Simulation, stop: Outcome['stop'], isMerged: boolean): string[] {
  const remarks = isMerged
    ? ['Some stages are merged, so these are not the cycles of the design as written.']
    : [];
  if (stop === 'deadlock') remarks.push('The run ended in a deadlock.');
  else if (stop === 'interrupt') remarks.push('The run was interrupted.');
  else if (failures.length > 0) remarks.push('The run failed.');
  return remarks;
}

export function reporting(
  path: string,
  options: ProfileOptions & { readonly remarks: readonly string[] },
  observer: Observer,
): (sim: Simulation) => Companion {
  checkWritable(path);
  return (sim) => {
    const profiler = new Profiler(sessionOf(sim), options);
    const end = (stop: Outcome['stop']): void => {
      const profile = profiler.finish();
      if (cyclesOf(profile.counted) === 0)
        return observer.onNote?.(`'${path}' is not written, as the run ended before any cycle was counted`);
      const view = viewOf(profile);
      const isMerged = profile.stages.some((stage) => stage.isMerged);
      writeAtomically(path, pageOf(view, [...options.remarks, ...remarksOn(sim, stop, isMerged)]));
      observer.onNote?.(`wrote '${path}'. ${verdictOf(view)}`);
    };
    return { end };
  };
}
