// Yosys JSON netlists to LGraph, one graph for each module.

import type { Design } from '../../lgraph/graph.js';
import { SluiceError, suggestion, type Warn } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { Cell } from './cell.js';
import { translateModule, type Child } from './module.js';
import { isSet, readNetlist, type NetlistModule } from './netlist.js';
import { netlistError, sourceName } from './places.js';

export interface YosysOptions {
  /** By default, the module that Yosys marked as the top, or else the only one that nothing instantiates. */
  readonly top?: string;
  readonly warn: Warn;
}

function topCandidates(modules: readonly NetlistModule[], name: string | undefined): NetlistModule[] {
  if (name !== undefined) {
    const exact = modules.filter((module) => module.name === name);
    return exact.length > 0 ? exact : modules.filter((module) => sourceName(module) === name);
  }
  const marked = modules.filter((module) => isSet(module, 'top'));
  const used = new Set(modules.flatMap(({ cells }) => cells.map(({ type }) => type)));
  return marked.length > 0
    ? marked
    : modules.filter((module) => !used.has(module.name) && !isSet(module, 'blackbox'));
}

function chooseTop(path: string, modules: readonly NetlistModule[], name: string | undefined): NetlistModule {
  const candidates = topCandidates(modules, name);
  if (candidates.length === 1) return candidates[0];
  let fault = `choose the top module with --top: ${candidates.map((module) => module.name).join(', ')}`;
  if (candidates.length === 0) {
    const hint = name && suggestion(name, modules.map(sourceName));
    fault = name === undefined ? 'the netlist has no top module' : `there is no module '${name}'${hint}`;
  }
  throw new SluiceError(`${path}: error: ${fault}`);
}

interface Built extends Child {
  /** Its instances, and their depth, itself included. */
  readonly instances: number;
  readonly depth: number;
}

class Hierarchy {
  private readonly byName: ReadonlyMap<string, NetlistModule>;
  private readonly built = new Map<NetlistModule, Built>();
  private readonly open = new Set<NetlistModule>();

  constructor(modules: readonly NetlistModule[]) {
    this.byName = new Map(modules.map((module) => [module.name, module]));
  }

  build(module: NetlistModule): Built {
    let [instances, depth] = [1, 1];
    this.open.add(module);
    const graph = translateModule(module, (cell) => {
      const child = this.childOf(cell);
      instances += child?.instances ?? 0;
      depth = Math.max(depth, 1 + (child?.depth ?? 0));
      if (instances > LIMITS.instances) throw cell.error(`there are more than ${LIMITS.instances} instances`);
      return child;
    });
    this.open.delete(module);
    const built = { module, graph, instances, depth };
    this.built.set(module, built);
    return built;
  }

  private childOf(cell: Cell): Built | undefined {
    const module = this.byName.get(cell.source.type);
    if (!module) return undefined;
    const known = this.built.get(module);
    if (isSet(module, 'blackbox')) throw cell.error(blackBox(module));
    if (this.open.has(module)) throw cell.error(`module '${sourceName(module)}' contains itself`);
    if (this.open.size + (known?.depth ?? 1) > LIMITS.recursion) {
      throw cell.error(`instances are nested more than ${LIMITS.recursion} deep`);
    }
    return known ?? this.build(module);
  }
}

function blackBox(module: NetlistModule): string {
  return `module '${sourceName(module)}' is a black box; read a model of it into Yosys`;
}

export function readYosys(path: string, options: YosysOptions): Design {
  const modules = readNetlist(path);
  const top = chooseTop(path, modules, options.top);
  if (isSet(top, 'blackbox')) throw netlistError(top, top, blackBox(top));
  return { top: new Hierarchy(modules).build(top).graph, timescale: { unit: 0, precision: 0 } };
}
