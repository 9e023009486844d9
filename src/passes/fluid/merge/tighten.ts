// Simplifies merged stages by what their control can really do. A buffer that stays empty goes, with its handshake;
// so does a hazard that can no longer arise, with the forwarding that served it.

import type { Fluid, Graph, Node, NodeId, Signal, StorageId } from '../../../lgraph/graph.js';
import { renumber } from '../../../lgraph/renumber.js';
import { isRestless } from '../../../lgraph/restless.js';
import { joinPath } from '../../../lgraph/traverse.js';
import { flatten } from '../../inline.js';
import { loopsOf } from '../../loops.js';
import { rebuild } from '../../rebuild.js';
import { simplify } from '../../simplify.js';
import { Extension } from '../extension.js';
import { isSmallEnoughToFlatten } from '../sleep.js';
import { FALSE, TRUE, type Bdd } from '../bdd.js';
import { Control, MAX_WIDTH } from './control.js';
import { bufferNames, EXPECTED, mergedScope } from './names.js';
import { reach, type Reached } from './reach.js';

/** The first removes buffers, which lets the second follow the fields of the tokens that are left. */
const ROUNDS = 2;

const NET_IS_GONE = 'it is a net of merged stages, whose logic has been rewritten';
const RELIED_ON = 'the logic of merged stages has been simplified by what this register can hold';

/** Makes constants of the nodes that are, and gives bits that are always equal the one cheapest node. */
function substitute(nodes: Node[], control: Control, { bdds, values }: Reached): void {
  const costs: number[] = [];
  const cheapest = new Map<Bdd, NodeId>();
  const functions = new Map<NodeId, Bdd>();
  const isState = new Set(control.state.map(({ now }) => now.node));
  control.graph.nodes.forEach(({ op, width, args }, id) => {
    costs.push(
      Math.min(
        2 ** 50,
        args.reduce((sum, arg) => sum + costs[arg], 1),
      ),
    );
    const isKnown = control.isFollowed(id) || isState.has(op === 'slice' ? args[0] : id);
    if (!isKnown || width > MAX_WIDTH) return;
    const bits = values.bits(id);
    if (bits.every((bit) => bit === FALSE || bit === TRUE)) {
      const value = bits.reduceRight((high, bit) => 2n * high + (bit === TRUE ? 1n : 0n), 0n);
      nodes[id] = { op: 'const', width, args: [], value };
    } else if (width === 1) {
      functions.set(id, bits[0]);
      if (costs[id] < (costs[cheapest.get(bits[0]) ?? -1] ?? Infinity)) cheapest.set(bits[0], id);
    }
  });
  // A node costs more than any that it depends on, or as much and comes later, so these make no loop.
  for (const [id, f] of functions) {
    const [same, opposite] = [cheapest.get(f) as NodeId, cheapest.get(bdds.not(f))];
    if (opposite !== undefined && costs[opposite] < costs[same])
      nodes[id] = { op: 'not', width: 1, args: [opposite] };
    else if (same !== id) nodes[id] = { op: 'wire', width: 1, args: [same] };
  }
}

/** What read the storage reads 0. */
function without(graph: Graph, names: ReadonlySet<string>): Graph {
  const numbers = new Map<StorageId, StorageId>();
  const storage = graph.storage.filter(({ name }, id) => !names.has(name) && numbers.set(id, numbers.size));
  const stores = graph.stores.filter((store) => numbers.has(store.storage));
  const nodes = graph.nodes.map((node): Node => {
    if (node.op !== 'read') return node;
    const kept = numbers.get(node.storage);
    return kept === undefined
      ? { op: 'const', width: node.width, args: [], value: 0n }
      : { ...node, storage: kept };
  });
  const rest = renumber(
    { ...graph, storage, stores },
    { node: (id) => id, storage: (id) => numbers.get(id) ?? -1 },
  );
  return { ...rest, nodes };
}

/** `relied` gets the names of the registers that the result relies on. */
function simplifyBy(control: Control, reached: Reached, expected: string, relied: Set<string>): Graph {
  const { graph, state } = control;
  const { bdds, states } = reached;
  const nodes = [...graph.nodes];
  substitute(nodes, control, reached);

  const draft = new Extension({ ...graph, nodes }, (graph.fluid as Fluid).clock);
  const { logic } = draft;
  const holds = bdds.translate(states, [draft.zero, draft.one], (variable, low, high) => {
    const { storage, index } = state[variable / 2];
    relied.add(graph.storage[storage].name);
    return logic.mux(logic.slice(draft.read(storage), index, 1), high, low);
  });
  const at = draft.signals.findIndex(({ name }) => name === expected);
  const [earlier] = at < 0 ? [] : draft.signals.splice(at, 1);
  const before = earlier && 'nodes' in earlier ? earlier.nodes : [draft.one];
  draft.name(expected, logic.append({ op: 'and', width: 1, args: [before[0], holds] }));

  const unused = new Set<string>();
  for (const [port, bits] of control.counts) {
    const { count, first, second } = bufferNames(port);
    const [one, two] = bits.map((n) => bdds.and(states, bdds.node(2 * n)) !== FALSE);
    for (const name of two ? [] : one ? [second] : [count, first, second]) unused.add(name);
  }
  return rebuild(without(draft.graph(), unused), simplify);
}

/** Gives each name a node that only it has: a register's reads the register, and a net's is a wire. */
function withNames(graph: Graph, registers: ReadonlyMap<string, string>, relied: ReadonlySet<string>): Graph {
  const nodes = [...graph.nodes];
  const storageIds = new Map(graph.storage.map(({ name }, id) => [name, id]));
  const signals = graph.signals.map((signal): Signal => {
    if ('memory' in signal) return signal;
    const { width } = signal;
    let readOnly: string | undefined;
    const own = signal.nodes.map((id, element) => {
      const register = registers.get(`${element} ${signal.name}`) ?? '';
      const storage = storageIds.get(register);
      if (storage === undefined) readOnly = NET_IS_GONE;
      else if (relied.has(register)) readOnly = RELIED_ON;
      const node: Node =
        storage === undefined ? { op: 'wire', width, args: [id] } : { op: 'read', width, args: [], storage };
      return nodes.push(node) - 1;
    });
    return { ...signal, nodes: own, readOnly };
  });
  return { ...graph, nodes, signals };
}

/** The register behind each signal that is one, by the number of the element and the signal's name. */
function registersOf({ signals, nodes, storage }: Graph): Map<string, string> {
  const registers = new Map<string, string>();
  for (const signal of signals) {
    ('nodes' in signal ? signal.nodes : []).forEach((id, element) => {
      const node = nodes[id];
      if (node.op === 'read' && storage[node.storage].kind === 'register')
        registers.set(`${element} ${signal.name}`, storage[node.storage].name);
    });
  }
  return registers;
}

/** A stage of which nothing useful can be proved is left as it is. */
export function tighten(stage: Graph): Graph {
  if (!isSmallEnoughToFlatten(stage)) return stage;
  const flat = flatten(stage);
  if (isRestless(flat) || loopsOf(flat).length > 0) return stage;

  const expected = joinPath(mergedScope(stage.fluid?.merged ?? []), EXPECTED);
  const relied = new Set<string>();
  let graph = rebuild(flat, simplify);
  for (let round = 0; round < ROUNDS; round++) {
    const control = new Control(graph);
    // It is worth going on only while some buffer may stay empty.
    const hopes = round === 0 ? [...control.counts.values()] : [[]];
    const simpler = reach(control, hopes, (reached) => simplifyBy(control, reached, expected, relied));
    if (!simpler && round === 0) return stage;
    graph = simpler ?? graph;
  }
  return withNames(graph, registersOf(flat), relied);
}
