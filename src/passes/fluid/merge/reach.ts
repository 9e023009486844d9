// Finds the states that a stage's control can reach, whatever its neighbours do and whatever its data is.

import type { NodeId } from '../../../lgraph/graph.js';
import { postOrder } from '../../../lgraph/traverse.js';
import { Valuation } from './abstraction.js';
import { Diagrams, FALSE, TooHard, TRUE, type Bdd } from '../bdd.js';
import type { Control } from './control.js';

/** About a fifth of a second. */
const MAX_STEPS = 1_500_000;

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

function explore(control: Control, hopes: readonly (readonly number[])[]): Reached | undefined {
  const { state, nodes, graph } = control;
  const bdds = new Diagrams(MAX_STEPS);
  for (let count = 0; count < 2 * state.length; count++) bdds.addVariable();
  const free = new Map<string, Bdd>();
  const isWiring = (id: NodeId): boolean => ['slice', 'concat', 'sext'].includes(nodes[id].op);
  const followedFrom = (roots: Iterable<NodeId>): NodeId[] =>
    postOrder(roots, (id) => (isWiring(id) || control.isFollowed(id) ? nodes[id].args : [])).filter((id) =>
      control.isFollowed(id),
    );
  const stepping = followedFrom(state.map(({ next }) => next.node));

  let states = state.reduce((all, { storage, index }, n) => {
    const { init } = graph.storage[storage];
    if (init === undefined) return all;
    return (init >> BigInt(index)) & 1n
      ? bdds.and(bdds.node(2 * n), all)
      : bdds.ite(bdds.node(2 * n), FALSE, all);
  }, TRUE);
  for (let fresh = states; fresh !== FALSE;) {
    hopes = hopes.filter((bits) => bits.every((n) => bdds.and(fresh, bdds.node(2 * n)) === FALSE));
    if (hopes.length === 0) return undefined;
    const values = new Valuation(control, bdds, free, fresh, stepping);
    const next = state.map((bit) => values.bit(bit.next));
    fresh = bdds.ite(states, FALSE, rangeOf(bdds, next));
    states = bdds.or(states, fresh);
  }
  const all = followedFrom(graph.nodes.keys());
  return { bdds, states, values: new Valuation(control, bdds, free, states, all) };
}

/**
 * Each of the `hopes` is some state bits, by number, that may turn out to stay 0. Gives nothing as soon as none of
 * them does, or if the search is too much work.
 */
export function reach<Result>(
  control: Control,
  hopes: readonly (readonly number[])[],
  use: (reached: Reached) => Result,
): Result | undefined {
  try {
    const reached = explore(control, hopes);
    return reached && use(reached);
  } catch (error) {
    if (error instanceof TooHard) return undefined;
    throw error;
  }
}
