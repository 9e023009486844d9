// The part of a pipeline that a page draws, and the words for its stages.

import { findBottleneck, stagesAround, type Bottleneck } from './bottleneck.js';
import { cyclesOf, STAGE_STATES, type Link, type Profile, type Stage, type StageState } from './pipeline.js';

/** A drawing of more stages than this cannot be read. */
const MAX_DRAWN = 12;

export interface View {
  readonly profile: Profile;
  readonly cycles: number;
  readonly bottleneck: Bottleneck;
  readonly stages: readonly Stage[];
  readonly links: readonly Link[];
  /** What the names of all drawn stages start with. */
  readonly scope: string;
  /** Without `scope`. */
  nameOf(stage: Stage): string;
}

export interface Cause {
  readonly state: StageState;
  readonly text: string;
  readonly cycles: number;
}

/** Why a stage did not flow, the most frequent first. One cycle may have several causes. */
export function causesOf({ inputs, outputs }: Stage): Cause[] {
  const causes = [...inputs, ...outputs].flatMap(({ name, causes }) =>
    STAGE_STATES.map((state, index): Cause => {
      const text = state === 'busy' ? `keeps ${name}` : `${name} ${state === 'blocked' ? 'full' : 'empty'}`;
      return { state, text, cycles: causes[index] };
    }),
  );
  return causes.filter(({ cycles }) => cycles > 0).sort((a, b) => b.cycles - a.cycles);
}

function commonScope(paths: readonly string[]): string {
  let scope = paths[0]?.replace(/[^.]*$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(scope))) scope = scope.replace(/[^.]*\.$/, '');
  return scope;
}

export function viewOf(profile: Profile): View {
  const bottleneck = findBottleneck(profile);
  const stages = stagesAround(bottleneck, profile, MAX_DRAWN);
  const scope = commonScope(stages.flatMap(({ path }) => path ?? []));
  return {
    profile,
    cycles: cyclesOf(profile.counted),
    bottleneck,
    stages,
    links: profile.links.filter(({ from, to }) => stages.includes(from) && stages.includes(to)),
    scope,
    nameOf: ({ name, path }) => (path?.startsWith(scope) ? name.slice(scope.length) : name),
  };
}
