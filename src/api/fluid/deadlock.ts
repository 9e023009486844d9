// Tells a deadlock from idleness, once nothing moves. docs/pyrope.md has the rule.
//
// The parties are the stages and the top's fluid ports. A party waits for the writer of an empty register that it
// needs a token from, and for the reader of a full one that it needs room in. Any one of its waits may release it.

import { cyclicComponents, cycleThrough } from '../../lgraph/cycles.js';
import type { Route, Terminal } from '../../lgraph/links.js';
import { postOrder, type Edges } from '../../lgraph/traverse.js';
import { CAPACITY } from '../../passes/fluid/register.js';
import { formatDiagnostic } from '../../support/diagnostics.js';
import { nameOf } from './registers.js';

/** The waits that a report lists, at most. */
const MAX_LINES = 20;

/** A design in which nothing moves. */
export interface Standstill {
  readonly routes: readonly Route[];
  /** How many tokens each route holds. */
  readonly counts: readonly number[];
  /** Whether a stage cannot go on because of these ports of its own. */
  waitsOn(ports: readonly Terminal[]): boolean[];
}

interface Wait {
  readonly who: number;
  readonly whom: number;
  readonly route: Route;
  readonly isFull: boolean;
}

class WaitGraph {
  /** The waits of each party. */
  readonly waits: Wait[][] = [];
  /** The parties with a token in front of them. */
  readonly holding = new Set<number>();
  /** The top's ports at which the testbench could move a token. */
  readonly open = new Set<number>();
  private readonly parties = new Map<string, number>();

  constructor(standstill: Standstill) {
    const blocked: (Wait & { readonly at: Terminal })[] = [];
    standstill.routes.forEach((route, index) => {
      const [writer, reader] = [this.partyOf(route.writer), this.partyOf(route.reader)];
      const count = standstill.counts[index];
      if (count === 0) blocked.push({ who: reader, whom: writer, route, isFull: false, at: route.reader });
      else this.holding.add(reader);
      if (count === CAPACITY)
        blocked.push({ who: writer, whom: reader, route, isFull: true, at: route.writer });
    });
    const inside = blocked.filter(({ at }) => !at.isOutside);
    const real = standstill.waitsOn(inside.map(({ at }) => at));
    for (const wait of inside.filter((_, index) => real[index])) this.waits[wait.who].push(wait);
    // An input that one reader stops cannot feed the others.
    for (const wait of blocked.filter(({ at, isFull }) => at.isOutside && isFull)) {
      this.waits[wait.who].push(wait);
      this.open.delete(wait.who);
    }
  }

  /** A cycle of these waits that holds up a token, and that no chain of them leads from to the testbench. */
  stuckCycle(counts: (wait: Wait) => boolean): Wait[] | undefined {
    const waits = this.waits.map((own) => own.filter(counts));
    const waiters = waits.map((): number[] => []);
    for (const { who, whom } of waits.flat()) waiters[whom].push(who);
    const released = new Set(postOrder(this.open, (party) => waiters[party]));
    const edges: Edges = (party) => waits[party].map(({ whom }) => whom);
    const stuck = [...this.holding].filter((party) => !released.has(party));
    const components = cyclicComponents(stuck, edges);
    if (components.length === 0) return undefined;

    // The last component is one that waits for no other, and so is a cause.
    const component = components[components.length - 1];
    const parties = [...component].sort((a, b) => a - b);
    const [start, ...rest] = cycleThrough(
      parties.find((party) => this.holding.has(party)) ?? parties[0],
      component,
      edges,
    );
    const cycle = [start, ...rest.reverse()];
    return cycle.flatMap(
      (who, index) => waits[who].find(({ whom }) => whom === (cycle[index + 1] ?? start)) ?? [],
    );
  }

  private partyOf(terminal: Terminal): number {
    const key = terminal.isOutside ? `port ${terminal.port.name}` : `stage ${terminal.path}`;
    let party = this.parties.get(key);
    if (party === undefined) {
      this.parties.set(key, (party = this.waits.push([]) - 1));
      if (terminal.isOutside) this.open.add(party);
    }
    return party;
  }
}

function describe({ route: { writer, reader, link }, isFull }: Wait): string {
  const party = ({ isOutside, path, port }: Terminal): string =>
    isOutside ? `input '${port.name}'` : `'${path}'`;
  const [who, whom] = isFull ? [writer, reader] : [reader, writer];
  const where = `link '${link?.name}' (${nameOf(writer)} -> ${nameOf(reader)})`;
  return `  ${party(who)} waits for ${party(whom)}: ${where} is ${isFull ? 'full' : 'empty'}`;
}

/** The report of a deadlock. Nothing if the design is merely idle. */
export function findDeadlock(standstill: Standstill, cycle: number): string | undefined {
  if (standstill.counts.every((count) => count === 0)) return undefined;
  const graph = new WaitGraph(standstill);
  // More input makes no room, so it does not excuse a cycle of full registers.
  const waits = graph.stuckCycle(({ isFull }) => isFull) ?? graph.stuckCycle(() => true);
  if (!waits) return undefined;
  const lines = waits.slice(0, MAX_LINES).map(describe);
  if (waits.length > MAX_LINES) lines.push(`  and ${waits.length - MAX_LINES} more, which close the cycle`);
  const headline = `deadlock: nothing can move in cycle ${cycle}, and these waits form a cycle`;
  return [formatDiagnostic('error', waits[0].route.link?.loc, headline), ...lines].join('\n');
}
