// What a user's name stands for.

import type { Graph } from '../lgraph/graph.js';
import { findSignal, lengthOf, lowestIndex, subscriptsOf, type Found } from '../lgraph/names.js';
import { instancesOf, joinPath } from '../lgraph/traverse.js';
import { errorAt, suggestion } from '../support/diagnostics.js';

/** A signal and its hierarchical name, without the top's. */
export interface Named extends Found {
  readonly name: string;
}

/** One value: a scalar, or an array's element. */
export interface Target extends Named {
  readonly element: number;
}

/** The names that are compared with a misspelt one, at most. */
const MAX_CANDIDATES = 200_000;

export function* signalsOf(
  top: Graph,
): Generator<{ readonly name: string; readonly signal: Found['signal'] }> {
  for (const { path, graph } of instancesOf(top)) {
    for (const signal of graph.signals) yield { name: joinPath(path, signal.name), signal };
  }
}

function lookUp(top: Graph, given: string): Named | undefined {
  const prefix = `${top.name}.`;
  for (const name of given.startsWith(prefix) ? [given.slice(prefix.length), given] : [given]) {
    const found = findSignal(top, name);
    if (found) return { ...found, name };
  }
  return undefined;
}

function unknownName(top: Graph, given: string): Error {
  const names: string[] = [];
  const prefix = given.startsWith(`${top.name}.`) ? top.name : '';
  for (const { name } of signalsOf(top)) if (names.push(joinPath(prefix, name)) === MAX_CANDIDATES) break;
  const leaf = `.${given.slice(given.lastIndexOf('.') + 1)}`;
  const elsewhere = names.find((name) => `.${name}`.endsWith(leaf));
  const hint = suggestion(given, names) || (elsewhere === undefined ? '' : `; did you mean '${elsewhere}'?`);
  return errorAt(undefined, `there is no signal '${given}'${hint}`);
}

export function namedSignal(top: Graph, given: string): Named {
  const named = lookUp(top, given);
  if (!named) throw unknownName(top, given);
  return named;
}

function elementOf(named: Named, indices: readonly number[], given: string): number {
  const { dimensions } = named.signal;
  if (dimensions.length === 0 && indices.length > 0) {
    throw errorAt(
      undefined,
      `'${given}' selects a bit, but only whole signals have names; use '${named.name}'`,
    );
  }
  if (indices.length !== dimensions.length) {
    const example = named.name + subscriptsOf(dimensions, 0);
    throw errorAt(undefined, `'${named.name}' is an array; name one element, such as '${example}'`);
  }
  return dimensions.reduce((element, bounds, dimension) => {
    const index = indices[dimension] - lowestIndex(bounds);
    if (index >= 0 && index < lengthOf(bounds)) return element * lengthOf(bounds) + index;
    throw errorAt(undefined, `'${given}' is outside the array's range [${bounds.left}:${bounds.right}]`);
  }, 0);
}

/** The signal that a name means, and the indices that follow it. Else the name without them. */
function split(top: Graph, given: string): { named: Named; indices: number[] } | string {
  const indices: number[] = [];
  for (let name = given; ;) {
    const named = lookUp(top, name);
    if (named) return { named, indices };
    const subscript = /\[(-?\d+)\]$/.exec(name);
    if (!subscript) return name;
    indices.unshift(Number(subscript[1]));
    name = name.slice(0, subscript.index);
  }
}

export function hasSignal(top: Graph, given: string): boolean {
  return typeof split(top, given) !== 'string';
}

export function targetOf(top: Graph, given: string): Target {
  const found = split(top, given);
  if (typeof found === 'string') throw unknownName(top, found);
  return { ...found.named, element: elementOf(found.named, found.indices, given) };
}

/** For names that Sluice made. Those that the design lacks are left out. */
export function scalarsNamed(top: Graph, names: readonly string[]): Target[] {
  return names.flatMap((name) => {
    const found = findSignal(top, name);
    return found ? [{ ...found, name, element: 0 }] : [];
  });
}

/** The name that `targetOf` takes. */
export function labelOf({ name, signal, element }: Target): string {
  return name + subscriptsOf(signal.dimensions, element);
}

/** The path of the instance that a signal is in. */
export function scopeOf({ name, signal }: Named): string {
  return name.slice(0, Math.max(0, name.length - signal.name.length - 1));
}

/** The hierarchical name of the storage that holds a signal. Nothing for a net. */
export function storageNameOf(target: Target): string | undefined {
  const { graph, signal, element } = target;
  if ('memory' in signal) return joinPath(scopeOf(target), graph.storage[signal.memory].name);
  const node = graph.nodes[signal.nodes[element]];
  const storage = node.op === 'read' ? graph.storage[node.storage] : undefined;
  return storage?.kind === 'register' ? joinPath(scopeOf(target), storage.name) : undefined;
}
