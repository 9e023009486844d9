// The options of `sluice run` that write a report on a fluid pipeline.

import { errorAt } from '../../support/diagnostics.js';
import { checkDestination } from '../destination.js';
import { flagOf } from '../flags.js';
import { count } from '../values.js';
import type { RunExtension } from './extension.js';
import { changesForm } from './forms.js';

interface ReportFlags {
  readonly report?: string;
  readonly reportFrom?: number;
  readonly reportTo?: number;
  readonly reportTimeline?: number;
}

export const reportOptions: RunExtension<ReportFlags> = {
  define(command) {
    command
      .optionsGroup('Pipeline report:')
      .option('--report <file>', 'write an HTML page on the throughput and stalls of a fluid design')
      .option('--report-from <cycle>', 'the first cycle to count', count(0))
      .option('--report-to <cycle>', 'the last cycle to count', count(1))
      .option('--report-timeline <cycle>', 'where the timeline starts (default: it shows the end)', count(0));
  },

  async extend(scenario, flags, terminal) {
    const { report: path, reportFrom: from, reportTo: to, reportTimeline: timeline } = flags;
    if (path === undefined) {
      const stray = (['reportFrom', 'reportTo', 'reportTimeline'] as const).find((key) => key in flags);
      if (stray) throw errorAt(undefined, `${flagOf(stray)} needs --report`);
      return scenario;
    }
    if ((from ?? 0) > (to ?? Infinity)) throw errorAt(undefined, '--report-from is after --report-to');
    if (timeline !== undefined && (timeline < (from ?? 0) || timeline > (to ?? Infinity)))
      throw errorAt(undefined, '--report-timeline is outside the cycles that are counted');
    if (changesForm(flags))
      throw errorAt(
        undefined,
        '--report needs one form of the pipeline, so it takes no --sample or --switch-at',
      );
    checkDestination(path, [...scenario.files, scenario.elf?.path, flags.restore]);
    const { reporting } = await import('../../report/index.js');
    const remarks =
      'jitter' in flags ? ['The stalls of --jitter count against the stage that they hit.'] : [];
    const companion = reporting(path, { from, to, timeline, remarks }, terminal.observer);
    return { ...scenario, companions: [...(scenario.companions ?? []), companion] };
  },
};
