// The names and sizes of a design's state, which no back end or optimization changes.

import type { CellShape } from '../../runtime/snapshot.js';
import type { Graph } from '../lgraph/graph.js';
import { graphsOf, instancesOf } from '../lgraph/traverse.js';
import { Fingerprint, hexOf } from './inventory/fingerprint.js';

export type Shapes = ReadonlyMap<string, CellShape>;

/** The endings of the parts of a fluid register, and of what lets a stage sleep. */
export const LINK_PART = /\$(token|sent|held|taken|count|first|second|hold)$/;
const SLEEP_PART = /\$(active|seen)$/;

const ownShapes = new WeakMap<Graph, Shapes>();
const hashes = new WeakMap<Graph, string>();

/** The state of a module, without that of its instances. Samples and the cuts of loops follow from the rest. */
export function shapesIn(graph: Graph): Shapes {
  let shapes = ownShapes.get(graph);
  if (shapes) return shapes;
  const signals = new Map(graph.signals.map((signal) => [signal.name, signal]));
  const stored = graph.storage.filter(({ kind }) => kind !== 'sample' && kind !== 'loop');
  shapes = new Map(
    stored.map(({ name, kind, width, depth }): [string, CellShape] => {
      const signal = signals.get(name);
      const made = LINK_PART.test(name) ? 'link' : SLEEP_PART.test(name) ? 'sleep' : undefined;
      const role = made ?? (name.includes('$') && (!signal || name.includes('$$')) ? 'hidden' : 'declared');
      const dimensions = kind === 'memory' ? (signal?.dimensions ?? []) : [];
      return [name, { width, depth, type: signal?.type ?? 'unsigned', dimensions, role }];
    }),
  );
  ownShapes.set(graph, shapes);
  return shapes;
}

/** Text, reals and bits do not convert to each other. */
export function familyOf({ type }: CellShape): string {
  return type === 'signed' ? 'unsigned' : type;
}

/** Whether its name is that of a signal. */
export function isNamed({ role }: CellShape): boolean {
  return role === 'declared' || role === 'input';
}

/** Whether a user can name it, and so whether a transform history speaks of it. */
export function isPublic(cell: CellShape): boolean {
  return isNamed(cell) || cell.role === 'link';
}

/** It does not depend on the order of the cells. */
export function versionOf(...groups: Shapes[]): string {
  let [high, low] = [0, 0];
  for (const cells of groups) {
    for (const [name, cell] of cells) {
      if (!isPublic(cell)) continue;
      const hash = new Fingerprint().add(name).add(cell.width).add(cell.depth);
      [high, low] = [(high + hash.high) | 0, (low + hash.low) | 0];
    }
  }
  return hexOf(high, low).slice(0, 12);
}

/** For the version that a checkpoint has, give it the closed graph of a recipe. */
export function shapeOf(top: Graph): { version: string; cells: Shapes } {
  const cells = new Map<string, CellShape>();
  for (const { path, graph } of instancesOf(top)) {
    for (const [name, shape] of shapesIn(graph)) cells.set(path ? `${path}.${name}` : name, shape);
  }
  return { version: versionOf(cells), cells };
}

/** Of all that a design does, and of nothing about where its text is. */
export function hashOf(top: Graph): string {
  for (const graph of graphsOf(top)) {
    if (hashes.has(graph)) continue;
    const below = graph.instances.map((instance) => hashes.get(instance.graph));
    hashes.set(
      graph,
      new Fingerprint()
        .add({ ...graph, signals: undefined })
        .add(below)
        .toString(),
    );
  }
  return hashes.get(top) as string;
}
