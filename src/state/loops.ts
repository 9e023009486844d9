// A true combinational loop may hold state, as two crossed gates do. Each build cuts its loops in places of its own,
// so that state is saved as the values of the named nets in them.

import { Field } from '../../runtime/field.js';
import type { Build } from '../api/build.js';
import type { Target } from '../api/targets.js';
import type { Graph, NodeId } from '../lgraph/graph.js';
import { subscriptsOf } from '../lgraph/names.js';
import { piecesWithin } from '../lgraph/parts.js';
import { backward, forward, instancesOf, joinPath } from '../lgraph/traverse.js';
import { operandCells } from '../schedule/plan/layout.js';
import { ones } from '../support/bits.js';

/** `width` bits of a node from bit `from` on, which are the bits of a net from `at` on. */
interface Piece {
  readonly node: NodeId;
  readonly from: number;
  readonly at: number;
  readonly width: number;
}

interface LoopNet extends Pick<Target, 'name' | 'element'> {
  readonly label: string;
  readonly width: number;
  /** The pieces of it that are cuts, each with its storage's hierarchical name. */
  readonly cuts: readonly (Piece & { readonly storage: string })[];
}

const readers = new WeakMap<Build, () => Map<string, bigint>>();

/** Takes a net apart as far as it is only wired together. */
function piecesOf({ nodes }: Graph, net: NodeId): Piece[] {
  const pieces: Piece[] = [];
  const stack: Piece[] = [{ node: net, from: 0, at: 0, width: nodes[net].width }];
  for (let piece = stack.pop(); piece; piece = stack.pop()) {
    const node = nodes[piece.node];
    if (node.op === 'wire') stack.push({ ...piece, node: node.args[0] });
    else if (node.op === 'slice')
      stack.push({ ...piece, node: node.args[0], from: piece.from + node.offset });
    else if (node.op !== 'concat') pieces.push(piece);
    else {
      let { at } = piece;
      for (const part of piecesWithin(node.args, (arg) => nodes[arg].width, piece.from, piece.width)) {
        stack.push({ node: part.part, from: part.offset, at, width: part.width });
        at += part.width;
      }
    }
  }
  return pieces;
}

function netsIn(graph: Graph, path: string): LoopNet[] {
  const drivers = graph.storage.flatMap(({ kind, driver }) => (kind === 'loop' ? (driver ?? []) : []));
  if (drivers.length === 0) return [];
  const cutOf = (id: NodeId): string | undefined => {
    const node = graph.nodes[id];
    const storage = node.op === 'read' ? graph.storage[node.storage] : undefined;
    return storage?.kind === 'loop' ? joinPath(path, storage.name) : undefined;
  };
  const feeding = backward(graph, drivers);
  const fed = new Set(
    forward(
      graph,
      feeding.filter((id) => cutOf(id) !== undefined),
    ),
  );
  const looping = new Set(feeding.filter((id) => fed.has(id)));
  return graph.signals.flatMap((signal) =>
    ('nodes' in signal ? signal.nodes : []).flatMap((net, element): LoopNet[] => {
      const pieces = fed.has(net) ? piecesOf(graph, net) : [];
      if (!pieces.some(({ node }) => looping.has(node))) return [];
      const name = joinPath(path, signal.name);
      const cuts = pieces.flatMap((piece) => {
        const storage = cutOf(piece.node);
        return storage === undefined ? [] : [{ ...piece, storage }];
      });
      return [
        { name, element, label: name + subscriptsOf(signal.dimensions, element), width: signal.width, cuts },
      ];
    }),
  );
}

function netsOf(build: Build): LoopNet[] {
  if (build.machine.model.loops.length === 0) return [];
  return [...instancesOf(build.named)].flatMap(({ graph, path }) => netsIn(graph, path));
}

export function saveLoops(build: Build): Map<string, bigint> {
  let read = readers.get(build);
  if (!read) {
    const nets = netsOf(build);
    const probe = nets.length > 0 ? build.probe(nets) : undefined;
    const cells = operandCells(nets.map(({ width }) => width));
    read = (): Map<string, bigint> => {
      probe?.run();
      return new Map(
        probe && nets.map(({ label }, index) => [label, new Field(probe.scratch, cells[index]).read()]),
      );
    };
    readers.set(build, read);
  }
  return read();
}

export function restoreLoops(build: Build, values: ReadonlyMap<string, bigint>): void {
  for (const { label, cuts } of values.size > 0 ? netsOf(build) : []) {
    const value = values.get(label);
    if (value === undefined) continue;
    for (const { storage, from, at, width } of cuts) {
      const field = build.field(storage);
      const mask = ones(width) << BigInt(from);
      field?.write((field.read() & ~mask) | (((value >> BigInt(at)) << BigInt(from)) & mask));
    }
  }
}
