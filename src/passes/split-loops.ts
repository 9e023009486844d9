// Takes apart loops that exist only at the level of words, such as `carry = {carry[6:0] & p, in}`.
//
// Each wire in a loop gives way to one wire for each range of its bits that is asked for, and ranges are
// pushed through the operations that keep bits apart. What still loops after that is a true loop.

import { copyNode } from '../lgraph/copy-node.js';
import { fold } from '../lgraph/fold.js';
import type { Graph, Node, NodeId } from '../lgraph/graph.js';
import { Logic } from '../lgraph/logic.js';
import { piecesWithin } from '../lgraph/parts.js';
import { postOrder } from '../lgraph/traverse.js';

interface Range {
  readonly id: NodeId;
  readonly offset: number;
  readonly width: number;
}

const BITWISE: ReadonlySet<string> = new Set(['not', 'and', 'or', 'xor']);
const CARRYING: ReadonlySet<string> = new Set(['add', 'sub', 'mul']);

/** The ranges that a range is made from, and how. */
interface Recipe {
  readonly from: readonly Range[];
  build(parts: NodeId[]): NodeId;
}

function recipeFor(logic: Logic, node: Node, { id, offset, width }: Range): Recipe {
  const whole = (arg: NodeId): Range => ({ id: arg, offset: 0, width: logic.width(arg) });
  const same = (arg: NodeId): Range => ({ id: arg, offset, width });
  const narrowed = (args: NodeId[]): NodeId => logic.add(copyNode(node, args, node.loc, width));
  const end = offset + width;
  if (BITWISE.has(node.op)) return { from: node.args.map(same), build: narrowed };
  if (node.op === 'mux' || node.op === 'select') {
    return { from: node.args.map((arg, index) => (index === 0 ? whole(arg) : same(arg))), build: narrowed };
  }
  if (node.op === 'slice') {
    return { from: [{ id: node.args[0], offset: node.offset + offset, width }], build: ([part]) => part };
  }
  if (node.op === 'sext') {
    const available = logic.width(node.args[0]);
    const start = Math.min(offset, available - 1);
    const from = [{ id: node.args[0], offset: start, width: Math.min(width, available - start) }];
    return { from, build: ([part]) => logic.resize(part, width, true) };
  }
  if (node.op === 'concat') {
    const pieces = piecesWithin(node.args, (part) => logic.width(part), offset, width);
    const from = pieces.map((piece) => ({ id: piece.part, offset: piece.offset, width: piece.width }));
    return { from, build: (parts) => logic.concat(parts) };
  }
  if (CARRYING.has(node.op) && offset === 0) return { from: node.args.map(same), build: narrowed };
  if (width === node.width) return { from: node.args.map(whole), build: narrowed };
  const from = [CARRYING.has(node.op) ? { id, offset: 0, width: end } : whole(id)];
  return { from, build: ([part]) => logic.slice(part, offset, width) };
}

/** Bits of sums and products in one loop that are still split, though each bit gets an adder of its own. */
const MAX_CARRYING_BITS = 512;

/** Whether it is cheap to split a loop into single bits, which opens one that only constant masks keep open. */
export function splitsCheaply({ nodes }: Graph, loop: ReadonlySet<NodeId>): boolean {
  let bits = 0;
  for (const id of loop) if (CARRYING.has(nodes[id].op)) bits += nodes[id].width - 1;
  return bits <= MAX_CARRYING_BITS;
}

/** Past this many ranges for each node in loops, wires are split into single bits, of which there are fewer. */
const RANGES_PER_NODE = 64;

/** `looping` has the nodes in loops. With `toBits`, every new wire has one bit. */
export function splitLoops(graph: Graph, looping: ReadonlySet<NodeId>, toBits: boolean): Graph {
  const logic = Logic.extending(graph.nodes, fold);
  const numbers = new Map<string, number>();
  const ranges: Range[] = [];
  const recipes: Recipe[] = [];
  const built: NodeId[] = [];
  const undriven: { wire: NodeId; driver: Range }[] = [];

  const numberOf = (range: Range): number => {
    const key = `${range.id} ${range.offset} ${range.width}`;
    let number = numbers.get(key);
    if (number === undefined) numbers.set(key, (number = ranges.push(range) - 1));
    return number;
  };
  const recipeOf = (range: Range): Recipe => {
    const { id, offset, width } = range;
    const node = graph.nodes[id];
    if (!looping.has(id)) return { from: [], build: () => logic.slice(id, offset, width) };
    if (node.op !== 'wire') return recipeFor(logic, node, range);
    if (width > 1 && (toBits || ranges.length > RANGES_PER_NODE * looping.size)) {
      const from = Array.from({ length: width }, (_, bit) => ({ id, offset: offset + bit, width: 1 }));
      return { from, build: (bits) => logic.concat(bits) };
    }
    const build = (): NodeId => {
      const wire = logic.append({ op: 'wire', width, args: [] });
      undriven.push({ wire, driver: { id: node.args[0], offset, width } });
      return wire;
    };
    return { from: [], build };
  };
  const resolve = (range: Range): NodeId => {
    const sources = (number: number): number[] =>
      number in built ? [] : (recipes[number] = recipeOf(ranges[number])).from.map(numberOf);
    for (const number of postOrder([numberOf(range)], sources)) {
      logic.loc = graph.nodes[ranges[number].id].loc;
      built[number] ??= recipes[number].build(recipes[number].from.map((from) => built[numberOf(from)]));
    }
    return built[numberOf(range)];
  };

  for (const id of looping) {
    if (graph.nodes[id].op === 'wire') logic.connect(id, resolve({ id, offset: 0, width: logic.width(id) }));
  }
  for (const { wire, driver } of undriven) logic.connect(wire, resolve(driver));
  return { ...graph, nodes: logic.nodes };
}
