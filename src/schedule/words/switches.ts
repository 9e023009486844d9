// Recovers `switch` from the forms that compare one word with many constants: `else if` chains, AND-OR muxes, lists
// of alternatives, and registers that each test an address.

import type { NodeId } from '../../lgraph/graph.js';
import type { CaseTable } from '../../lgraph/ops.js';
import { addTo } from '../../support/lists.js';
import { rewriteJob } from './rewrite.js';
import { usersIn, type Job, type Words } from './word.js';

/** Fewer comparisons than this cost less than a jump through a table. */
const MIN_LABELS = 5;
const MAX_ALTERNATIVES = 256;

/** A bit that is 1 when a word has one of some values. */
interface Match {
  readonly selector: NodeId;
  readonly labels: readonly bigint[];
}

/** A word as a `select`, in the old graph. With `enable`, it is `otherwise` while that is 0. */
interface Recovered {
  readonly selector: NodeId;
  readonly table: CaseTable;
  readonly values: ReadonlyMap<number, NodeId | 'one'>;
  readonly otherwise: NodeId | 'zero';
  readonly enable?: NodeId;
}

class Finder {
  readonly found = new Map<NodeId, Recovered>();
  private readonly words: Words;
  private readonly users: Int32Array;
  private readonly matches = new Map<NodeId, Match>();
  /** Words that are part of one already recovered. */
  private readonly taken = new Set<NodeId>();

  constructor(job: Job) {
    this.words = job.words;
    this.users = usersIn(job);
    const { nodes } = this.words;
    for (const id of nodes.keys()) if (this.users[id] > 0) this.noteMatch(id);
    this.findDecoders(job);
    for (let id = nodes.length - 1; id >= 0; id--) {
      if (this.users[id] === 0 || this.taken.has(id) || this.found.has(id)) continue;
      if (nodes[id].op === 'mux') this.findChain(id);
      else if (nodes[id].op === 'or') this.findAlternatives(id);
    }
  }

  private noteMatch(id: NodeId): void {
    const { op, args } = this.words.nodes[id];
    const label = op === 'eq' && this.words.width(args[0]) <= 32 ? this.words.value(args[1]) : undefined;
    if (label !== undefined) this.matches.set(id, { selector: args[0], labels: [label] });
    const [a, b] = op === 'or' ? args.map((arg) => this.matches.get(arg)) : [];
    if (a && b && a.selector === b.selector && a.labels.length + b.labels.length <= MAX_ALTERNATIVES)
      this.matches.set(id, { selector: a.selector, labels: [...new Set([...a.labels, ...b.labels])] });
  }

  /** Registers of the form `if (enable && address == n) r <= value` share one switch on the address. */
  private findDecoders({ registers }: Job): void {
    const families = new Map<string, { id: NodeId; match: Match; enable?: NodeId }[]>();
    const { nodes } = this.words;
    for (const { value, held } of registers) {
      // Resets and clock enables lie around the write.
      let id = value;
      for (let depth = 0; depth < 4 && nodes[id].op === 'mux'; depth++) {
        const [test, yes, no] = nodes[id].args;
        const sides = nodes[test].op === 'and' ? nodes[test].args : [test];
        const side = sides.findIndex((bit) => this.matches.get(bit)?.labels.length === 1);
        if (no === held && side >= 0) {
          const [match, enable] = [this.matches.get(sides[side]) as Match, sides.at(1 - side)];
          addTo(families, `${match.selector} ${enable}`, { id, match, enable });
          break;
        }
        id = nodes[yes].op === 'mux' ? yes : no;
      }
    }
    for (const family of families.values()) {
      const arms = new Map(
        [...new Set(family.map(({ match }) => match.labels[0]))].map((label, arm) => [label, arm]),
      );
      if (arms.size < MIN_LABELS) continue;
      const table = { labels: [...arms.keys()].map((label) => [label]) };
      for (const { id, match, enable } of family) {
        const values = new Map([[arms.get(match.labels[0]) ?? 0, nodes[id].args[1]]]);
        this.found.set(id, { selector: match.selector, table, values, otherwise: nodes[id].args[2], enable });
      }
    }
  }

  private findChain(head: NodeId): void {
    const { nodes } = this.words;
    const selector = this.matches.get(nodes[head].args[0])?.selector;
    const links: NodeId[] = [];
    let rest = head;
    while (
      selector !== undefined &&
      nodes[rest].op === 'mux' &&
      this.matches.get(nodes[rest].args[0])?.selector === selector
    ) {
      if (rest !== head && (this.users[rest] > 1 || this.found.has(rest))) break;
      links.push(rest);
      rest = nodes[rest].args[2];
    }
    if (selector !== undefined) this.recover(head, selector, links, rest);
  }

  private findAlternatives(head: NodeId): void {
    const { nodes } = this.words;
    const inner = [head];
    const terms: NodeId[] = [];
    for (const id of inner)
      for (const arg of nodes[id].args)
        (nodes[arg].op === 'or' && this.users[arg] === 1 ? inner : terms).push(arg);
    for (const id of inner) this.taken.add(id);
    const match = this.matches.get(head);
    if (match && match.labels.length >= MIN_LABELS) {
      const values = new Map([[0, 'one' as const]]);
      return void this.found.set(head, {
        selector: match.selector,
        table: { labels: [match.labels] },
        values,
        otherwise: 'zero',
      });
    }
    const tests = terms.map((id) =>
      nodes[id].op === 'mux' && this.words.value(nodes[id].args[2]) === 0n
        ? this.matches.get(nodes[id].args[0])
        : undefined,
    );
    const selector = tests[0]?.selector;
    const labels = tests.flatMap((test) => test?.labels ?? []);
    const isOneHot =
      tests.every((test) => test?.selector === selector) && new Set(labels).size === labels.length;
    if (selector !== undefined && isOneHot) this.recover(head, selector, terms, 'zero');
  }

  /** The first of the muxes whose test matches gives its value. */
  private recover(
    head: NodeId,
    selector: NodeId,
    muxes: readonly NodeId[],
    otherwise: Recovered['otherwise'],
  ): void {
    const seen = new Set<bigint>();
    const labels: bigint[][] = [];
    const values = new Map<number, NodeId>();
    for (const id of muxes) {
      const [test, value] = this.words.nodes[id].args;
      const own = this.matches.get(test)?.labels.filter((label) => !seen.has(label)) ?? [];
      for (const label of own) seen.add(label);
      if (own.length > 0) values.set(labels.push(own) - 1, value);
    }
    if (labels.length < MIN_LABELS) return;
    for (const id of muxes) this.taken.add(id);
    this.found.set(head, { selector, table: { labels }, values, otherwise });
  }
}

export function recoverSwitches(job: Job): Job {
  const { found } = new Finder(job);
  if (found.size === 0) return job;
  return rewriteJob(job, (id, copy, words, copies) => {
    const recovered = found.get(id);
    if (!recovered) return copy();
    const { selector, table, values, otherwise, enable } = recovered;
    const wordOf = (value: NodeId | 'one' | 'zero'): NodeId =>
      typeof value === 'number'
        ? copies[value]
        : words.constant(job.words.width(id), Number(value === 'one'));
    const arms = new Map([...values].map(([arm, value]) => [arm, wordOf(value)]));
    const select = words.select(copies[selector], table, arms, wordOf(otherwise));
    return enable === undefined ? select : words.mux(copies[enable], select, wordOf(otherwise));
  }).job;
}
