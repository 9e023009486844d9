// Finds signals by their hierarchical names.

import { splitsOf } from '../../runtime/state.js';
import type { Bounds, Graph, Signal } from './graph.js';

export interface Found {
  /** The number of each instance on the way down. */
  readonly path: readonly number[];
  readonly graph: Graph;
  readonly signal: Signal;
}

interface Directory {
  readonly signals: ReadonlyMap<string, Signal>;
  readonly instances: ReadonlyMap<string, number>;
}

const directories = new WeakMap<Graph, Directory>();

function directoryOf(graph: Graph): Directory {
  let directory = directories.get(graph);
  if (!directory) {
    const signals = new Map(graph.signals.map((signal) => [signal.name, signal]));
    directory = { signals, instances: new Map(graph.instances.map(({ name }, index) => [name, index])) };
    directories.set(graph, directory);
  }
  return directory;
}

export function findSignal(graph: Graph, name: string): Found | undefined {
  const { signals, instances } = directoryOf(graph);
  const signal = signals.get(name);
  if (signal) return { path: [], graph, signal };
  for (const [head, rest] of splitsOf(name)) {
    const instance = instances.get(head);
    if (instance === undefined) continue;
    const found = findSignal(graph.instances[instance].graph, rest);
    if (found) return { ...found, path: [instance, ...found.path] };
  }
  return undefined;
}

const storageNames = new WeakMap<Graph, ReadonlySet<string>>();

/** Whether this is the hierarchical name of storage in a graph or below it. */
export function hasStorage(graph: Graph, name: string): boolean {
  let own = storageNames.get(graph);
  if (!own) storageNames.set(graph, (own = new Set(graph.storage.map((storage) => storage.name))));
  if (own.has(name)) return true;
  return [...splitsOf(name)].some(([head, rest]) => {
    const instance = directoryOf(graph).instances.get(head);
    return instance !== undefined && hasStorage(graph.instances[instance].graph, rest);
  });
}

export function lowestIndex({ left, right }: Bounds): number {
  return Math.min(left, right);
}

export function lengthOf({ left, right }: Bounds): number {
  return Math.abs(left - right) + 1;
}

export function elementCount(dimensions: readonly Bounds[]): number {
  return dimensions.reduce((count, bounds) => count * lengthOf(bounds), 1);
}

/** The subscripts of an array's element, such as `[2][0]`. */
export function subscriptsOf(dimensions: readonly Bounds[], element: number): string {
  return dimensions.reduceRight((text, bounds) => {
    const index = lowestIndex(bounds) + (element % lengthOf(bounds));
    element = Math.floor(element / lengthOf(bounds));
    return `[${index}]${text}`;
  }, '');
}
