// Decides from the source alone which instances are merged into their parents.
//
// LNAST modules meet only at their inputs and outputs. Wherever Verilog goes around the ports, the instances
// involved become scopes of one module, in which that is a plain look-up. All others share their code.

import { listIn } from '../../../support/lists.js';
import type { Scope } from '../scopes/scope.js';
import type * as ast from '../syntax/ast.js';
import { findBusReaders } from './buses.js';
import type { Library } from './library.js';
import { Mentions, mentionsOf } from './mentions.js';

/** Stands for state that the whole design shares. No module declares it, so its users merge up to the root. */
const GLOBAL = '$root';

export class Survey {
  /** The names that some dotted path goes through. */
  readonly passed = new Set<string>();
  /** The names of the blocks and tasks that are disabled anywhere. */
  readonly disabled = new Set<string>();
  /** Whether Z and 0 differ on any net. */
  readonly pulls: boolean;
  readonly hasDefparams: boolean;
  private readonly overridden = new Set<string>();
  private readonly mentions = new Map<ast.Module, Mentions>();
  /** For each module, the names that it or a module below looks for above it. */
  private readonly open = new Map<ast.Module, Set<string>>();
  private readonly floating = new Set<ast.Module>();
  private readonly busReaders: ReadonlySet<ast.Module>;

  constructor(
    private readonly library: Library,
    tops: readonly ast.Module[],
  ) {
    const reached = new Set(tops);
    for (const module of reached) {
      const items = library.itemsOf(module);
      this.mentions.set(
        module,
        library.boundTo(module).length > 0 ? new Mentions(items) : mentionsOf(module, items),
      );
      for (const child of this.childrenOf(module)) reached.add(child);
    }
    const items = [...library.unitItems, ...[...library.packages.values()].flatMap((source) => source.items)];
    const shared = new Map(items.map((item) => [item, mentionsOf(item)]));
    const all = [...this.mentions.values(), ...shared.values()];
    for (const mentions of all) {
      for (const set of ['passed', 'disabled', 'overridden'] as const)
        for (const name of mentions[set]) this[set].add(name);
    }
    this.pulls =
      all.some((mentions) => mentions.pulls) ||
      [...reached].some(({ defaultNetType }) => /^(tri1|wand|triand)$/.test(defaultNetType));
    this.hasDefparams = all.some((mentions) => mentions.hasDefparams);
    this.findOpenNames(shared);
    const parents = new Map([...reached].map((module) => [module, new Set<ast.Module>()]));
    for (const module of reached)
      for (const child of this.childrenOf(module)) parents.get(child)?.add(module);
    this.spread(parents);
    this.busReaders = findBusReaders(this.mentions, parents, (name) => library.definition(name));
  }

  isMerged(name: string, module: ast.Module): boolean {
    const mentions = this.mentions.get(module);
    if (
      this.passed.has(name) ||
      module.kind === 'interface' ||
      mentions?.sharesPorts ||
      this.open.get(module)?.size
    )
      return true;
    return (
      this.sharesOutputs(module) ||
      [...(mentions?.portTypes ?? [])].some((type) => this.library.definition(type)?.kind === 'interface')
    );
  }

  /** Whether its outputs must carry Z as well as values, or show it the other drivers of their nets. */
  sharesOutputs(module: ast.Module): boolean {
    return (this.pulls && this.floating.has(module)) || this.busReaders.has(module);
  }

  /** The ways in which a signal may be overridden, the weakest first. */
  overridesOf(scope: Scope, name: string): ast.Override['kind'][] {
    if (this.overridden.size === 0) return [];
    const { module } = scope.home;
    const isReachable = scope.prefix !== '' || (module && this.passed.has(module.name));
    return (['proceduralAssign', 'force'] as const).filter((kind) => {
      const isNamed = module
        ? this.mentions.get(module)?.overridden.has(`${kind} ${name}`)
        : this.overridden.has(`${kind} ${name}`);
      return isNamed || (isReachable && this.overridden.has(`${kind} .${name}`));
    });
  }

  /** What it has found that bears on the elaboration of any module, for a key. */
  designFacts(): string {
    return `${this.pulls} ${this.hasDefparams} ${[...this.overridden]}`;
  }

  /** The same for one module. */
  factsOf(module: ast.Module): string {
    const names = [module.name, ...(this.mentions.get(module)?.declared ?? [])];
    return `${this.isMerged('', module)} ${this.sharesOutputs(module)} ${this.factsOfNames(names)}`;
  }

  factsOfNames(names: Iterable<string>): string[] {
    return [...names]
      .filter((name) => this.passed.has(name) || this.disabled.has(name))
      .map((name) => `${name} ${this.passed.has(name)} ${this.disabled.has(name)}`);
  }

  packagesOf(module: ast.Module): Iterable<string> {
    return this.mentions.get(module)?.packages ?? [];
  }

  childrenOf(module: ast.Module): ast.Module[] {
    return this.library.childrenOf(module).flatMap((name) => {
      const child = this.library.definition(name);
      return child && child.kind !== 'primitive' ? [child] : [];
    });
  }

  /** `shared` has the items of packages and of `$unit`. */
  private findOpenNames(shared: ReadonlyMap<ast.Item, Mentions>): void {
    const known = new Set([...shared.keys()].flatMap(namesOf));
    const stateful = statefulNames(shared, known);
    for (const [module, { heads, declared, used, monitors, floats }] of this.mentions) {
      const open = new Set(
        [...heads].filter((name) => !declared.has(name) && !known.has(name) && name !== module.name),
      );
      if (monitors || (stateful.size > 0 && [...used].some((name) => stateful.has(name)))) open.add(GLOBAL);
      this.open.set(module, open);
      if (floats || (this.pulls && this.mentions.get(module)?.passesZ())) this.floating.add(module);
    }
  }

  /** Passes open names and Z up from each module to those that instantiate it. */
  private spread(parents: ReadonlyMap<ast.Module, ReadonlySet<ast.Module>>): void {
    for (const module of this.floating)
      for (const parent of parents.get(module) ?? []) this.floating.add(parent);
    const pending = [...this.open].flatMap(([module, names]) =>
      [...names].map((name) => [module, name] as const),
    );
    for (const [module, name] of pending) {
      for (const parent of parents.get(module) ?? []) {
        const open = this.open.get(parent);
        if (!open || open.has(name) || this.mentions.get(parent)?.declared.has(name) || name === parent.name)
          continue;
        open.add(name);
        pending.push([parent, name]);
      }
    }
  }
}

function namesOf(item: ast.Item): string[] {
  if ('declarators' in item) return item.declarators.map((declarator) => declarator.name);
  return 'name' in item && item.name !== undefined ? [item.name] : [];
}

/** The variables of packages, and the tasks and functions that may reach one or reach into the hierarchy. */
function statefulNames(shared: ReadonlyMap<ast.Item, Mentions>, known: ReadonlySet<string>): Set<string> {
  const holdsState = (item: ast.Item, { monitors, heads, declared }: Mentions): boolean =>
    monitors ||
    [...heads].some((name) => !declared.has(name) && !known.has(name)) ||
    item.kind === 'net' ||
    (item.kind === 'variable' && !item.isConst);
  const names = new Set(
    [...shared].filter(([item, mentions]) => holdsState(item, mentions)).flatMap(([item]) => namesOf(item)),
  );
  const users = new Map<string, string[]>();
  for (const [item, { used }] of shared) {
    if (!('name' in item) || item.name === undefined) continue;
    for (const name of used) listIn(users, name).push(item.name);
  }
  for (const name of names) for (const user of users.get(name) ?? []) names.add(user);
  return names;
}
