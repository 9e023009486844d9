// Finds the states that a stage's control can reach, whatever its neighbours do and whatever its data is.

import type { NodeId } from '../../../lgraph/graph.js';
import { postOrder } from '../../../lgraph/traverse.js';
import { Valuation } from './abstraction.js';
import { Diagrams, FALSE, TooHard, TRUE, type Bdd } from '../bdd.js';
import { isWiring, type Control } from './control.js';

/** About a fifth of a second. A core of six stages needs a quarter of them. */
const MAX_STEPS = 800_000;
/** The cycles of the random run. */
const WALK = 64;

/** Each is some state bits, by number, that may turn out to stay 0. */
export type Hopes = readonly (readonly number[])[];

export interface Reached {
  readonly bdds: Diagrams;
  /** Over the variables `2 * n`, which are the state bits. */
  readonly states: Bdd;
  /** In those states. */
  readonly values: Valuation;
}

/** The values that the functions can take together, with that of function `n` as variable `2 * n`. */
function rangeOf(bdds: Diagrams, functions: readonly Bdd[]): Bdd {
  const lastUse = new Map<number, number>();
  functions.forEach((f, n) => bdds.nodesOf(f).forEach((node) => lastUse.set(bdds.tests[node], n)));
  const done = functions.map(() => TRUE);
  for (const [variable, n] of lastUse) done[n] = bdds.and(done[n], bdds.node(variable));
  const range = functions.reduce((relation, f, n) => {
    const follows = bdds.ite(bdds.node(2 * n + 1), f, bdds.not(f));
    return bdds.exists(bdds.and(relation, follows), done[n]);
  }, TRUE);
  return bdds.translate(range, [FALSE, TRUE], (variable, low, high) => bdds.node(variable - 1, low, high));
}

/** Makes each value once for its key. */
function keyed(make: () => Bdd): (key: string) => Bdd {
  const made = new Map<string, Bdd>();
  return (key) => made.get(key) ?? (made.set(key, make()).get(key) as Bdd);
}

class Search {
  private readonly bdds = new Diagrams(MAX_STEPS);
  /** The nodes that the next state is worked out from, operands first. */
  private readonly stepping: readonly NodeId[];
  /** Each is its state bit's first value, or nothing where that is unknown. */
  private readonly start: readonly (Bdd | undefined)[];

  constructor(
    private readonly control: Control,
    private hopes: Hopes,
  ) {
    const { state, graph } = control;
    for (let count = 0; count < 2 * state.length; count++) this.bdds.addVariable();
    this.stepping = this.followedFrom(state.map(({ next }) => next.node));
    this.start = state.map(({ storage, index }) => {
      const { init } = graph.storage[storage];
      return init === undefined ? undefined : (init >> BigInt(index)) & 1n ? TRUE : FALSE;
    });
  }

  /** One run with random data. Where stalls can fill the buffers, this finds out far sooner than a search. */
  walk(): boolean {
    let random = 1;
    const coin = (): Bdd => ((random = Math.imul(random, 0x2c9277b5) + 1) < 0 ? TRUE : FALSE);
    let bits = this.start;
    for (let step = 0; step < WALK && this.hopes.some(({ length }) => length > 0); step++) {
      bits = this.stepFrom(this.setOf(bits.map((bit) => bit ?? FALSE)), keyed(coin));
      this.hopes = this.hopes.filter((hope) => hope.every((n) => bits[n] === FALSE));
    }
    return this.hopes.length > 0;
  }

  explore(): Reached | undefined {
    const { bdds, control } = this;
    const free = keyed(() => bdds.node(bdds.addVariable()));
    let states = this.setOf(this.start);
    for (let fresh = states; fresh !== FALSE;) {
      this.hopes = this.hopes.filter((hope) =>
        hope.every((n) => bdds.and(fresh, bdds.node(2 * n)) === FALSE),
      );
      if (this.hopes.length === 0) return undefined;
      fresh = bdds.ite(states, FALSE, rangeOf(bdds, this.stepFrom(fresh, free)));
      states = bdds.or(states, fresh);
    }
    const all = this.followedFrom(control.graph.nodes.keys());
    return { bdds, states, values: new Valuation(control, bdds, free, states, all) };
  }

  private setOf(bits: readonly (Bdd | undefined)[]): Bdd {
    return bits.reduceRight(
      (rest: Bdd, bit, n) => this.bdds.node(2 * n, bit === TRUE ? FALSE : rest, bit === FALSE ? FALSE : rest),
      TRUE,
    );
  }

  private stepFrom(states: Bdd, free: (key: string) => Bdd): Bdd[] {
    const values = new Valuation(this.control, this.bdds, free, states, this.stepping);
    const next = this.control.state.map((bit) => values.bit(bit.next));
    // What is left of a token that has gone may be anything, as it is when a run comes from another form.
    return this.control.state.map((bit, n) => {
      const isThere = this.control
        .presenceOf(bit)
        ?.reduce((any, count) => this.bdds.or(any, next[count]), FALSE);
      return isThere === undefined ? next[n] : this.bdds.ite(isThere, next[n], free(`stale ${n}`));
    });
  }

  private followedFrom(roots: Iterable<NodeId>): NodeId[] {
    const { control } = this;
    const operands = (id: NodeId): readonly NodeId[] =>
      isWiring(control.nodes[id]) || control.isFollowed(id) ? control.nodes[id].args : [];
    return postOrder(roots, operands).filter((id) => control.isFollowed(id));
  }
}

/** Gives nothing as soon as every hope has failed, or if the search is too much work. */
export function reach<Result>(
  control: Control,
  hopes: Hopes,
  use: (reached: Reached) => Result,
): Result | undefined {
  try {
    const search = new Search(control, hopes);
    const reached = search.walk() ? search.explore() : undefined;
    return reached && use(reached);
  } catch (error) {
    if (error instanceof TooHard) return undefined;
    throw error;
  }
}
