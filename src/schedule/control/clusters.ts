// Decides how many times to compute a node. Once, where all its uses meet, is the least code; but a value that two
// rare arms need would then be computed on every run.

import { commonSlot, slotAtDepth, type Scope, type Slot, type Use } from './scope.js';

export interface Cluster {
  readonly slot: Slot;
  readonly uses: readonly Use[];
}

/** Copies must save at least this share of the runs. */
const MIN_SAVING = Number(process.env.X_SAVE ?? 0.2);

export function meetingSlot(uses: readonly Use[]): Slot {
  return uses.reduce((slot, use) => commonSlot(slot, use.slot), uses[0].slot);
}

/** At most `most` places that between them serve all the uses. */
export function clusterUses(uses: readonly Use[], most: number): Cluster[] {
  const slot = meetingSlot(uses);
  const whole = [{ slot, uses }];
  if (most < 2 || uses.some((use) => use.slot.scope === slot.scope)) return whole;

  const byArm = new Map<Scope, Use[]>();
  for (const use of uses) {
    const { scope } = slotAtDepth(use.slot, slot.scope.depth + 1);
    const group = byArm.get(scope);
    if (group) group.push(use);
    else byArm.set(scope, [use]);
  }
  let spare = most - byArm.size;
  if (spare < 0) return whole;
  const clusters = [...byArm.values()].flatMap((group) => {
    const inner = clusterUses(group, spare + 1);
    spare -= inner.length - 1;
    return inner;
  });
  const runs = clusters.reduce((sum, cluster) => sum + cluster.slot.scope.weight, 0);
  return runs <= (1 - MIN_SAVING) * slot.scope.weight ? clusters : whole;
}
