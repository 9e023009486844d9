// Decides which uses of a word share one computation of it.

import { addTo } from '../../support/lists.js';
import type { Odds } from './odds.js';
import { beforeWrites, commonSlot, REST, slotAtDepth, type Scope, type Slot, type Use } from './scope.js';

/** With a profile, a word may be computed in this many places, if together they have this share of the visits. */
const MAX_COPIES = 10;
const WORTH_COPYING = 0.8;
/** V8 does not merge WebAssembly's loads, so uses up to this many steps apart share one. */
const NEAR = 3;
/** More uses than this are not really close: their steps are long. */
const MAX_SHARERS = 64;

/** Uses that share one computation, and its place. */
export interface Cluster {
  readonly slot: Slot;
  readonly uses: readonly Use[];
}

export function meetingSlot(uses: readonly Use[]): Slot {
  return uses.reduce((slot, use) => commonSlot(slot, use.slot), uses[0].slot);
}

/** Uses in one step, or in steps of one scope that lie close, go together. */
export function nearby(uses: readonly Use[]): Cluster[] {
  const clusters: { slot: Slot; uses: Use[] }[] = [];
  const open = new Map<Scope, (typeof clusters)[number]>();
  for (const use of uses.toSorted((a, b) => a.slot.key - b.slot.key)) {
    const { slot } = use;
    const last = open.get(slot.scope);
    if (last && slot.key - last.slot.key <= NEAR) last.uses.push(use);
    else open.set(slot.scope, clusters[clusters.push({ slot, uses: [use] }) - 1]);
  }
  const apart = ({ uses }: Cluster): Cluster[] => uses.map((use) => ({ slot: use.slot, uses: [use] }));
  return clusters.flatMap((cluster) => (cluster.uses.length > MAX_SHARERS ? apart(cluster) : cluster));
}

/** `whole` is for the function's own scope. */
export function oddsIn(scope: Scope, whole: Odds): Odds {
  const { parent } = scope;
  if (!parent) return whole;
  if (scope.odds) return scope.odds;
  const outer = oddsIn(parent.slot.scope, whole);
  return (scope.odds =
    parent.arm === REST ? outer : outer.within(parent.selector, parent.table, [parent.arm]));
}

/** Copies a word into the arms that need it, where together they run less often than the place where they meet. */
export function spread(
  uses: readonly Use[],
  odds: Odds,
  copies = MAX_COPIES,
): { clusters: Cluster[]; visits: number } {
  const slot = meetingSlot(uses);
  const { scope } = slot;
  const whole = { clusters: [{ slot, uses }], visits: oddsIn(scope, odds).visits };
  if (whole.visits === 0 || uses.some((use) => use.slot.scope === scope)) return whole;
  const groups = new Map<Scope, Use[]>();
  for (const use of uses) {
    const arm = slotAtDepth(use.slot, scope.depth + 1).scope;
    addTo(groups, arm, use);
    if (groups.size > copies) return whole;
  }
  let spare = copies - groups.size;
  const parts = [...groups.values()].map((group) => {
    const part = spread(group, odds, 1 + spare);
    spare -= part.clusters.length - 1;
    return part;
  });
  const visits = parts.reduce((sum, part) => sum + part.visits, 0);
  return visits < WORTH_COPYING * whole.visits
    ? { clusters: parts.flatMap((part) => part.clusters), visits }
    : whole;
}

/** The clusters that would read a resource after a write to it share one read, before the first such write. */
export function aboveWrites(clusters: readonly Cluster[], resource: string): Cluster[] {
  const safe: Cluster[] = [];
  const uses: Use[] = [];
  let slot: Slot | undefined;
  for (const cluster of clusters) {
    const before = beforeWrites(cluster.slot, resource);
    if (before === cluster.slot) safe.push(cluster);
    else {
      slot = commonSlot(slot ?? before, before);
      for (const use of cluster.uses) uses.push(use);
    }
  }
  return slot ? [...safe, { slot: beforeWrites(slot, resource), uses }] : safe;
}
