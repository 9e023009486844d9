// Simplifies bits that are only looked at while another is 0. What that decides no longer needs its operands, which
// the scheduler is then free to compute only on the paths where something else does.

import type { NodeId } from '../../lgraph/graph.js';
import type { Logic } from '../../lgraph/logic.js';
import { postOrder } from '../../lgraph/traverse.js';
import { Diagrams, FALSE, TooHard, TRUE, type Bdd } from './bdd.js';

const MAX_STEPS = 100_000;
const GATES: ReadonlySet<string> = new Set(['wire', 'not', 'and', 'or', 'xor', 'mux', 'select']);

function simplified(logic: Logic, bits: readonly NodeId[], assumed: NodeId): NodeId[] {
  const bdds = new Diagrams(MAX_STEPS);
  const functions = new Map<NodeId, Bdd>();
  const variables = new Map<string, Bdd>();
  const tables = new Map<string, number>();
  const variable = (key: string): Bdd => {
    if (!variables.has(key)) variables.set(key, bdds.node(bdds.addVariable()));
    return variables.get(key) as Bdd;
  };
  const operandsOf = (id: NodeId): readonly NodeId[] => {
    const { op, args } = logic.nodes[id];
    return GATES.has(op) ? args.slice(op === 'select' ? 1 : 0) : [];
  };
  const evaluate = (id: NodeId): Bdd => {
    const node = logic.nodes[id];
    const [a, b, c] = operandsOf(id).map((arg) => functions.get(arg) as Bdd);
    if (node.op === 'const') return node.value ? TRUE : FALSE;
    if (node.op === 'wire') return a;
    if (node.op === 'not') return bdds.not(a);
    if (node.op === 'and' || node.op === 'or' || node.op === 'xor') return bdds[node.op](a, b);
    if (node.op === 'mux') return bdds.ite(a, b, c);
    if (node.op !== 'select') return variable(String(id));
    bdds.spend(node.table.labels.length);
    const labels = node.table.labels.join(';');
    const table = tables.get(labels) ?? tables.size;
    tables.set(labels, table);
    return node.arms.reduceRight((rest, arm, at) => {
      const picked = variable(`${node.args[0]} ${table} ${arm}`);
      return bdds.ite(picked, functions.get(node.args[at + 2]) as Bdd, rest);
    }, a);
  };
  for (const id of postOrder([assumed, ...bits], operandsOf)) functions.set(id, evaluate(id));

  const care = bdds.not(functions.get(assumed) as Bdd);
  const copies = new Map<NodeId, NodeId>();
  const decided = (id: NodeId): Bdd =>
    care === FALSE ? FALSE : bdds.constrain(functions.get(id) as Bdd, care);
  for (const id of postOrder(bits, (id) => (decided(id) <= TRUE ? [] : operandsOf(id)))) {
    const node = logic.nodes[id];
    const args = node.args.map((arg) => copies.get(arg) ?? arg);
    if (decided(id) <= TRUE) copies.set(id, logic.constant(1, decided(id)));
    else if (args.every((arg, at) => arg === node.args[at])) copies.set(id, id);
    else copies.set(id, node.op === 'wire' ? args[0] : logic.add({ ...node, args }));
  }
  return bits.map((bit) => copies.get(bit) as NodeId);
}

/** Each result equals its bit whenever `assumed` is 0. The logic has no loop. */
export function givenZero(logic: Logic, bits: readonly NodeId[], assumed: NodeId): readonly NodeId[] {
  try {
    return simplified(logic, bits, assumed);
  } catch (error) {
    if (error instanceof TooHard) return bits;
    throw error;
  }
}
