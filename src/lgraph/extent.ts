// Holds a hierarchy to the limits as it is put together, from the bottom up.

import { LIMITS } from '../support/limits.js';

interface Extent {
  /** Both count what is below a module. */
  readonly instances: number;
  readonly depth: number;
}

const extents = new WeakMap<object, Extent>();

/** `children` has the module of each instance, and has been through here. Says which limit is passed, if any. */
export function extentFault(module: object, children: readonly object[]): string | undefined {
  let [instances, depth] = [0, 0];
  for (const child of children) {
    const below = extents.get(child);
    instances += 1 + (below?.instances ?? 0);
    depth = Math.max(depth, 1 + (below?.depth ?? 0));
  }
  extents.set(module, { instances, depth });
  if (depth > LIMITS.recursion) return `instances are nested more than ${LIMITS.recursion} deep`;
  return instances > LIMITS.instances ? `there are more than ${LIMITS.instances} instances` : undefined;
}
