// Finds the modules that read an output which others may drive too, so that it is an inout in all but name.
// Like the mentions that it starts from, it goes by names alone, and errs on the side of finding too many.

import type * as ast from '../syntax/ast.js';
import { passedOn, type Mentions } from './mentions.js';

/** The names behind a module's ports. */
interface Buses {
  readonly tristate: ReadonlySet<string>;
  /** Those of them that it, or an instance in it, reads. */
  readonly read: ReadonlySet<string>;
}

/** The names on the two sides of a port. */
interface Joint {
  readonly child: ast.Module;
  readonly inner: readonly string[];
  readonly outer: readonly string[];
  readonly isWildcard: boolean;
}

const namesIn = (value: ast.Expression | undefined): string[] => (value ? passedOn(value) : []);

function jointsOf({ connections, wildcard }: ast.Instance, child: ast.Module): Joint[] {
  const given = new Map(connections.map(({ name, value }, at) => [name ?? at, value]));
  return child.ports.map(({ name = '', value }, at) => {
    const isWildcard = wildcard !== undefined && !given.has(name);
    const outer = isWildcard ? [name] : namesIn(given.get(name) ?? given.get(at));
    return { child, inner: namesIn(value), outer, isWildcard };
  });
}

function busesOf(mentions: Mentions, joints: readonly Joint[], known: ReadonlyMap<ast.Module, Buses>): Buses {
  const fromBelow = (kind: keyof Buses): string[] =>
    joints.flatMap(({ child, inner, outer }) =>
      inner.some((name) => known.get(child)?.[kind].has(name)) ? outer : [],
    );
  const { inout, output } = mentions.ports;
  const reached = mentions.copiesOf([...mentions.tristate, ...inout, ...fromBelow('tristate')]);
  const tristate = output.filter((name) => reached.has(name) && mentions.mayBeNet(name));
  const used = new Set(mentions.used);
  const read = new Set([...mentions.usedAgain, ...fromBelow('read')]);
  for (const { outer, isWildcard } of joints)
    if (isWildcard) (used.has(outer[0]) ? read : used).add(outer[0]);
  return {
    tristate: new Set([...inout, ...output.filter((name) => reached.has(name))]),
    read: new Set([...inout, ...tristate.filter((name) => read.has(name))]),
  };
}

const sizeOf = (buses: Buses | undefined): number => (buses ? buses.tristate.size + buses.read.size : 0);

/** `modules` has those near the top first. */
export function findBusReaders(
  modules: ReadonlyMap<ast.Module, Mentions>,
  parents: ReadonlyMap<ast.Module, ReadonlySet<ast.Module>>,
  definition: (name: string) => ast.Module | ast.Primitive | undefined,
): Set<ast.Module> {
  const known = new Map<ast.Module, Buses>();
  const pending = new Set(
    [...modules]
      .filter(([, { tristate, ports }]) => tristate.size + ports.inout.length > 0)
      .map(([module]) => module)
      .reverse(),
  );
  for (const module of pending) {
    pending.delete(module);
    const mentions = modules.get(module);
    if (!mentions) continue;
    const joints = mentions.instances.flatMap((instance) => {
      const child = definition(instance.module);
      return child && child.kind !== 'primitive' ? jointsOf(instance, child) : [];
    });
    const buses = busesOf(mentions, joints, known);
    if (sizeOf(buses) === sizeOf(known.get(module))) continue;
    known.set(module, buses);
    for (const parent of parents.get(module) ?? []) pending.add(parent);
  }
  const readsOutput = (module: ast.Module): boolean =>
    modules.get(module)?.ports.output.some((name) => known.get(module)?.read.has(name)) === true;
  return new Set([...known.keys()].filter(readsOutput));
}
