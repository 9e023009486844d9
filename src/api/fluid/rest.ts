// Tells when a cycle has passed in which nothing happened, at next to no cost while something does.

import type { Field } from '../../../runtime/field.js';
import type { Member } from '../../lgraph/links.js';
import { joinPath } from '../../lgraph/traverse.js';
import { CROSSED } from '../../passes/fluid/boundary.js';
import { anyOf } from '../../passes/fluid/extension.js';
import { ACTIVE } from '../../passes/fluid/sleep.js';
import type { Build } from '../build.js';
import type { Session } from '../session.js';
import { scalarsNamed, storageNameOf, type Target } from '../targets.js';
import type { Test } from '../conditions.js';

/** Stages that the compiled test looks at, at most. With more, a cycle costs more than leaving generated code. */
const MAX_SENTINELS = 128;

export class Rest {
  /** Holds when the design may be at rest. It stops at the first stage that is not. */
  readonly test: Test;
  private bound: { readonly build: Build; readonly fields: readonly Field[] } | undefined;

  private constructor(private readonly flags: readonly Target[]) {
    const stride = Math.ceil(flags.length / MAX_SENTINELS);
    const targets = flags.filter((_, index) => index % stride === 0);
    this.test = { key: 'rest', targets, holds: (values, logic) => logic.not(anyOf(logic, values)) };
  }

  /** Nothing if one of the stages never sleeps. */
  static of({ recipe }: Session, members: readonly Member[]): Rest | undefined {
    const stages = members.filter(({ fluid }) => fluid.kind === 'stage');
    const names = [...stages.map(({ path }) => joinPath(path, ACTIVE)), CROSSED];
    const flags = scalarsNamed(recipe.closed, names);
    // Merged stages share one register.
    const distinct = new Map(flags.map((flag) => [storageNameOf(flag), flag]));
    return flags.length === names.length ? new Rest([...distinct.values()]) : undefined;
  }

  /** Looks at every stage. */
  isReached(build: Build): boolean {
    if (this.bound?.build !== build)
      this.bound = {
        build,
        fields: this.flags.map((flag) => build.field(storageNameOf(flag) as string) as Field),
      };
    return this.bound.fields.every((field) => field.readNumber() === 0);
  }
}
