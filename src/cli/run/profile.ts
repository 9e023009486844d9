// `sluice run --profile`.

import type { RunExtension } from './extension.js';

export const profileOptions: RunExtension<{ readonly profile?: boolean }> = {
  define(command) {
    command.optionsGroup('Running:').option('--profile', "at the end, show each module's time and activity");
  },
  async extend(scenario, { profile }, terminal) {
    if (!profile) return scenario;
    const { profileRun } = await import('../../run/profile.js');
    const companion = profileRun((table) => terminal.tell(table));
    return { ...scenario, companions: [companion, ...(scenario.companions ?? [])] };
  },
};
