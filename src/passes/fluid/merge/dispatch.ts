// Turns merged stages into an emulator's one `switch`. In a pipeline a decoder gives each token a kind, and every
// later stage branches on that again. Here all that follows the decoder is made once for each of its cases, in which
// those branches are decided already. This is only for speed, and would be a waste of hardware.

import { armOf } from '../../../lgraph/evaluate.js';
import type { Graph, Node, NodeId, StorageId, Store } from '../../../lgraph/graph.js';
import { Logic, type Leaf, type Rewrite } from '../../../lgraph/logic.js';
import type { CaseTable } from '../../../lgraph/ops.js';
import { backward, forward } from '../../../lgraph/traverse.js';
import { bitField } from '../../../support/bits.js';
import { simplify } from '../../simplify.js';

/** A decoder is worth it if this many multi-way muxes choose by what it gives. */
const MIN_USERS = 4;
const MAX_CASES = 48;
/** The operations that may be copied, in all cases together. */
const MAX_COPIES = 100_000;
/** How deep a tree of constants is followed. */
const MAX_DEPTH = 7;
/** How many of its branches are followed. Where they share nodes, they are far more than the nodes. */
const MAX_BRANCHES = 4096;

/**
 * For a value that is one of a few constants: a function that makes the same choice among `leaf` of each. `isPart`
 * lets any single bit count as a choice of two.
 */
function asChoice(
  logic: Logic<Leaf>,
  id: NodeId,
  budget = { branches: MAX_BRANCHES },
  depth = 0,
  isPart = false,
): ((leaf: (value: bigint) => NodeId) => NodeId) | undefined {
  const node = logic.operation(id);
  if (node?.op === 'const') return (leaf) => leaf(node.value);
  if (logic.width(id) === 1 && isPart) return (leaf) => logic.mux(id, leaf(1n), leaf(0n));
  if (depth === MAX_DEPTH || !node) return undefined;
  if (node.op === 'mux' || node.op === 'select') {
    if ((budget.branches -= node.args.length) < 0) return undefined;
    const arms = node.args.slice(1).map((arm) => asChoice(logic, arm, budget, depth + 1));
    if (!arms.every((arm) => arm !== undefined)) return undefined;
    return (leaf) => {
      const values = arms.map((arm) => arm(leaf));
      return logic.add({ ...node, width: logic.width(values[0]), args: [node.args[0], ...values] });
    };
  }
  const [low, high, ...rest] = node.op === 'concat' ? node.args : [];
  const padding = high === undefined || rest.length > 0 ? undefined : logic.value(high);
  const inner = padding === undefined ? undefined : asChoice(logic, low, budget, depth + 1, true);
  return (
    inner && ((leaf) => inner((value) => leaf(value | ((padding as bigint) << BigInt(logic.width(low))))))
  );
}

/** Also makes a test of a choice of constants a choice of its results. */
const decide: Rewrite = (logic, node) => {
  const isTest = node.op === 'select' || (node.op === 'eq' && logic.value(node.args[1]) !== undefined);
  const [tested, ...rest] = node.args;
  const choice = isTest && logic.value(tested) === undefined ? asChoice(logic, tested) : undefined;
  if (!choice) return simplify(logic, node);
  return choice((value) =>
    logic.add({ ...node, args: [logic.constant(logic.width(tested), value), ...rest] }),
  );
};

/** The selector of the table of constants that the most multi-way muxes choose by. */
function findDecoded(nodes: readonly Node[], live: readonly NodeId[]): NodeId | undefined {
  const users = new Map<NodeId, number>();
  for (const id of live) {
    if (nodes[id].op !== 'select') continue;
    let table = nodes[nodes[id].args[0]];
    while (table.op === 'concat') table = nodes[table.args[0]];
    if (table.op !== 'select' || !table.args.some((arg) => nodes[arg].op === 'const')) continue;
    users.set(table.args[0], (users.get(table.args[0]) ?? 0) + 1);
  }
  const [[best, count] = [0, 0]] = [...users].sort((a, b) => b[1] - a[1]);
  return count >= MIN_USERS ? best : undefined;
}

/** What each node becomes if the selector has this value, or with none if it has a value that no table lists. */
function specialize(
  logic: Logic,
  cone: readonly NodeId[],
  selector: NodeId,
  value: bigint | undefined,
): (id: NodeId) => NodeId {
  const copies = new Map<NodeId, NodeId>();
  const copyOf = (id: NodeId): NodeId => copies.get(id) ?? id;
  const whole = logic.nodes[selector];
  const [word, start] = whole.op === 'slice' ? [whole.args[0], whole.offset] : [selector, 0];
  for (const id of cone) {
    const node = logic.nodes[id];
    const offset =
      id === selector ? 0 : node.op === 'slice' && node.args[0] === word ? node.offset - start : -1;
    logic.loc = node.loc;
    if (value !== undefined && offset >= 0 && offset + node.width <= whole.width) {
      copies.set(id, logic.constant(node.width, bitField(value, offset, node.width)));
    } else if (node.op === 'select' && node.args[0] === selector) {
      const arm = value === undefined ? node.table.labels.length : armOf(node.table, value);
      copies.set(id, copyOf(node.args[node.arms.indexOf(arm) + 2]));
    } else if (node.args.some((arg) => copyOf(arg) !== arg)) {
      copies.set(id, logic.add({ ...node, args: node.args.map(copyOf) }));
    }
  }
  return copyOf;
}

/** The stage has no wires before its stores. One with no decoder is left as it is. */
export function dispatchOnce(stage: Graph): Graph {
  const { nodes, stores } = stage;
  const operandsOf = ({ enable, value, address, mask }: Store): NodeId[] =>
    [enable, value, address, mask].filter((id) => id !== undefined);
  const live = backward(stage, stores.flatMap(operandsOf));
  const selector = findDecoded(nodes, live);
  if (selector === undefined) return stage;
  const tables = live
    .map((id) => nodes[id])
    .filter((node) => node.op === 'select' && node.args[0] === selector);
  const labels = [
    ...new Set(tables.flatMap((node) => (node.op === 'select' ? node.table.labels.flat() : []))),
  ];
  const word = nodes[selector].op === 'slice' ? nodes[selector].args[0] : selector;
  const fed = new Set(forward(stage, [word]));
  const cone = live.filter((id) => fed.has(id));
  if (labels.length > MAX_CASES || cone.length * labels.length > MAX_COPIES) return stage;

  const logic = Logic.extending(nodes, decide);
  // No value picks the first arm, so registers hold in it. The scheduler then stores in each arm, and not before all.
  const table: CaseTable = { labels: [[], ...labels.map((label) => [label])] };
  const cases = [...labels, undefined].map((value) => specialize(logic, cone, selector, value));
  logic.loc = nodes[selector].loc;
  const zero = logic.constant(1, 0);
  const writers = new Map<StorageId, number>();
  for (const { storage } of stores) writers.set(storage, (writers.get(storage) ?? 0) + 1);

  const reads = new Map(
    live.flatMap((id) => (nodes[id].op === 'read' ? [[nodes[id].storage, id] as const] : [])),
  );

  const split = (store: Store): Store[] => {
    const { storage, enable, value, address, mask } = store;
    if (cases.every((inCase) => operandsOf(store).every((id) => inCase(id) === id))) return [store];
    if (address !== undefined || mask !== undefined || writers.get(storage) !== 1) {
      return cases.flatMap((inCase, arm) => {
        if (logic.value(inCase(enable)) === 0n) return [];
        const only = logic.select(selector, table, new Map([[arm + 1, inCase(enable)]]), zero);
        const [at, bits] = [address, mask].map((id) => (id === undefined ? undefined : inCase(id)));
        return [{ ...store, enable: only, value: inCase(value), address: at, mask: bits }];
      });
    }
    const held =
      reads.get(storage) ?? logic.add({ op: 'read', width: logic.width(value), args: [], storage });
    const next = cases.map((inCase) => logic.mux(inCase(enable), inCase(value), held));
    const changes = new Map(next.map((id, arm) => [arm + 1, id]));
    return [{ ...store, enable: logic.constant(1, 1), value: logic.select(selector, table, changes, held) }];
  };
  return { ...stage, stores: stores.flatMap(split), nodes: logic.nodes };
}
