// Names what holds a pipeline back. A blocked or starved stage suffers from another, so the search starts at the stage
// that most often holds tokens up itself, and follows what that waits for.

import { splitsOf } from '../../runtime/state.js';
import {
  holdsUp,
  shareOf,
  STAGE_STATES,
  tokensOf,
  type Link,
  type Port,
  type Profile,
  type Stage,
} from './pipeline.js';

/** A stage that holds tokens up in fewer of the cycles than this is no bottleneck. */
const NOTABLE = 0.05;

/** `links` lead from the cause to the stage that waits. */
export type Bottleneck =
  | { readonly kind: 'none' }
  /** It is slow, or it leaves tokens for reasons of its own. */
  | { readonly kind: 'stage'; readonly stage: Stage; readonly links: readonly Link[] }
  /** It waits for what it has sent itself to come round. */
  | { readonly kind: 'loop'; readonly stage: Stage; readonly links: readonly Link[] }
  /** It waits for tokens that come seldom, by a path on which no stage is slow. */
  | { readonly kind: 'supply'; readonly stage: Stage; readonly links: readonly Link[] };

function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (top, item) => (top && score(top) >= score(item) ? top : item),
    undefined,
  );
}

/** An input that is polled and seldom has a token is always empty, but that is not what the stage waits for. */
function awaitedLink({ inputs }: Stage): Link | undefined {
  const aborts = ({ causes }: Port): number =>
    causes[STAGE_STATES.indexOf('waiting')] + causes[STAGE_STATES.indexOf('starved')];
  return best(inputs.filter(aborts), (port) => aborts(port) * (tokensOf(port.links[0]) + 1))?.links[0];
}

export function findBottleneck(profile: Profile): Bottleneck {
  const busy = (stage: Stage): number => shareOf(stage, 'busy', profile);
  const start = best(profile.stages, (stage) => holdsUp(stage, profile));
  if (!start || holdsUp(start, profile) < NOTABLE) return { kind: 'none' };
  const waiting = shareOf(start, 'waiting', profile);
  if (busy(start) >= 2 * waiting || !awaitedLink(start)) return { kind: 'stage', stage: start, links: [] };

  const links: Link[] = [];
  const passed = new Set<Stage>();
  for (let link = awaitedLink(start); link && !passed.has(link.from); link = awaitedLink(link.from)) {
    links.unshift(link);
    passed.add(link.from);
    if (link.from === start) return { kind: 'loop', stage: start, links };
    if (busy(link.from) >= waiting / 2) return { kind: 'stage', stage: link.from, links };
  }
  return { kind: 'supply', stage: start, links };
}

/** At most `limit` stages: the largest pipe around the bottleneck that fits, or else its nearest neighbours. */
export function stagesAround(bottleneck: Bottleneck, { stages, links }: Profile, limit: number): Stage[] {
  if (stages.length <= limit) return [...stages];
  const centre = bottleneck.kind === 'none' ? (best(links, tokensOf)?.to ?? stages[0]) : bottleneck.stage;
  for (const [scope] of splitsOf(centre.path ?? '')) {
    const inside = stages.filter(({ path }) => path?.startsWith(`${scope}.`));
    if (inside.length > 1 && inside.length <= limit) return inside;
  }
  const near = new Set([centre]);
  for (const { inputs, outputs } of near) {
    const own = [...inputs, ...outputs]
      .flatMap((port) => port.links)
      .sort((a, b) => tokensOf(b) - tokensOf(a));
    for (const stage of own.flatMap(({ from, to }) => [from, to])) if (near.size < limit) near.add(stage);
  }
  return stages.filter((stage) => near.has(stage));
}
