// Stalls both ends of every link at random. No register is added, so a design has no more room than it had.
//
// Each port counts down a wait of its own before each token, and only while the token could move. So a design that
// has nothing to do still comes to rest, and the waits depend on the seed, the port and the token's number alone.

import { fold } from '../../../lgraph/fold.js';
import type { Graph, NodeId } from '../../../lgraph/graph.js';
import { Logic } from '../../../lgraph/logic.js';
import type { Extension } from '../extension.js';
import { withStalls, type Stallable } from './stalls.js';

/** The plain input through which each instance gets a seed of its own, so that modules stay shared. */
const SEED = '$seed';
const WIDTH = 32;
const WAIT_WIDTH = 5;

/** Spreads each bit of a word, and a number, over the whole word. */
function scrambled(logic: Logic, word: NodeId, salt: number): NodeId {
  const constant = (value: number): NodeId => logic.constant(WIDTH, value);
  return [0x85ebca6b, 0xc2b2ae35].reduce(
    (bits, factor) =>
      logic.binary(
        'mul',
        logic.binary('xor', bits, logic.binary('lshr', bits, constant(15))),
        constant(factor),
      ),
    logic.binary('add', word, constant(Math.imul(salt + 1, 0x9e3779b9))),
  );
}

function randomStall(draft: Extension, seed: NodeId, { port, index, isReady, moves }: Stallable): NodeId {
  const { logic } = draft;
  const tokens = draft.register(`${port.name}$tokens`, WIDTH);
  const waited = draft.register(`${port.name}$waited`, WAIT_WIDTH);
  const next = (value: NodeId): NodeId => logic.binary('add', value, logic.constant(logic.width(value), 1));

  // Three tokens in four pass at once. One in 32 may wait for long enough to fill the links behind it.
  const random = scrambled(logic, logic.binary('add', scrambled(logic, seed, index), tokens.value), 0);
  const luck = logic.slice(random, 27, 5);
  const short = logic.resize(next(logic.resize(logic.slice(random, 21, 1), 2)), WAIT_WIDTH);
  const isLucky = logic.binary('ult', logic.constant(5, 7), luck);
  const long = logic.mux(logic.equals(luck, 0), logic.slice(random, 22, WAIT_WIDTH), short);
  const stall = logic.binary('ult', waited.value, logic.mux(isLucky, logic.constant(WAIT_WIDTH, 0), long));

  draft.store(waited.storage, next(waited.value), draft.and(stall, isReady));
  draft.store(waited.storage, logic.constant(WAIT_WIDTH, 0), moves);
  draft.store(tokens.storage, next(tokens.value), moves);
  return stall;
}

export function jitter(top: Graph, seed: number): Graph {
  const results = [new Map<Graph, Graph>(), new Map<Graph, Graph>()];
  const root = (seed ^ Math.floor(seed / 2 ** WIDTH)) >>> 0;

  /** What a pipe holds gets its seed from the pipe. The depth of instances is limited, so this may recurse. */
  const visit = (graph: Graph, isInPipe: boolean): Graph => {
    const known = results[Number(isInPipe)].get(graph);
    if (known) return known;
    const logic = Logic.extending(graph.nodes, fold);
    const inputs = isInPipe ? [...graph.inputs, { name: SEED, width: WIDTH }] : graph.inputs;
    const own = isInPipe
      ? logic.add({ op: 'input', width: WIDTH, args: [], port: graph.inputs.length })
      : logic.constant(WIDTH, root);
    const instances = graph.instances.map((instance, index) =>
      graph.fluid?.kind === 'pipe' && instance.graph.fluid
        ? {
            ...instance,
            graph: visit(instance.graph, true),
            inputs: [...instance.inputs, scrambled(logic, own, index)],
          }
        : { ...instance, graph: visit(instance.graph, false) },
    );
    const seeded = { ...graph, inputs, instances, nodes: logic.nodes };
    // A stage in a plain module has no links.
    const isLinked = graph.fluid?.kind === 'stage' && (isInPipe || graph === top);
    const result = isLinked ? withStalls(seeded, (draft, port) => randomStall(draft, own, port)) : seeded;
    results[Number(isInPipe)].set(graph, result);
    return result;
  };
  return visit(top, false);
}
