// The definitions of a design: those in its files, and those found in library folders when they are needed.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { errorAt } from '../../../support/diagnostics.js';
import { listIn } from '../../../support/lists.js';
import { formatLocation } from '../../../support/source.js';
import { noSubstitute, type Substitution } from '../../substitution.js';
import type * as ast from '../syntax/ast.js';
import type { SourceParser } from '../syntax/index.js';

export class Library {
  readonly modules = new Map<string, ast.Module | ast.Primitive>();
  readonly packages = new Map<string, ast.Package>();
  /** What stands outside any definition. All files share one `$unit`. */
  readonly unitItems: ast.Item[] = [];
  unitTimescale: ast.Timescale | undefined;
  /** The modules of the files that the user named, in order. */
  readonly given: readonly ast.Module[];
  private readonly searched = new Set<string>();
  private readonly bound = new Map<string, ast.Instance[]>();

  constructor(
    private readonly parser: SourceParser,
    paths: readonly string[],
    private readonly folders: readonly string[],
    top: string | undefined,
    substitution?: Substitution,
  ) {
    for (const path of paths) this.add(parser.parseFile(path));
    this.given = [...this.modules.values()].filter((module) => module.kind !== 'primitive');
    if (top !== undefined) this.search([top]);
    if (substitution) this.substitute(substitution);
    // The map grows as files are found, and the loop reaches what they add.
    for (const module of this.modules.values())
      if (module.kind !== 'primitive') this.search(this.childrenOf(module));
  }

  definition(name: string): ast.Module | ast.Primitive | undefined {
    return this.modules.get(name);
  }

  /** With its header, and with the instances that `bind` puts into it. */
  itemsOf(module: ast.Module): ast.Item[] {
    return [...module.imports, ...(module.parameters ?? []), ...module.items, ...this.boundTo(module)];
  }

  boundTo(module: ast.Module): readonly ast.Instance[] {
    return this.bound.get(module.name) ?? [];
  }

  /** The names of the modules that it may instantiate. */
  childrenOf(module: ast.Module): string[] {
    return [...module.instantiates, ...this.boundTo(module).map((instance) => instance.module)];
  }

  /** What the substitute's file defines counts only where no other file defines it. */
  private substitute({ module, by, file }: Substitution): void {
    const offered = file === undefined ? [] : this.parser.parseFile(file).definitions;
    if (file === undefined) this.search([by]);
    const candidates = file === undefined ? [...this.modules.values()] : offered;
    const substitute = candidates.find(({ name }) => name === by);
    if (!substitute || substitute.kind === 'package') throw noSubstitute(by, file, candidates);
    const isNew = ({ name }: ast.Definition): boolean => !this.modules.has(name) && !this.packages.has(name);
    this.add({ definitions: offered.filter(isNew), items: [] });
    this.modules.set(module, substitute);
  }

  private search(names: readonly string[]): void {
    for (const name of names) {
      if (this.modules.has(name) || /[/\\]/.test(name)) continue;
      const path = this.folders
        .flatMap((folder) => ['.v', '.sv'].map((ending) => join(folder, name + ending)))
        .find(existsSync);
      if (path && !this.searched.has(path)) {
        this.searched.add(path);
        this.add(this.parser.parseFile(path));
      }
    }
  }

  private add({ definitions, items, timescale }: ast.SourceUnit): void {
    for (const definition of definitions) {
      const earlier = (definition.kind === 'package' ? this.packages : this.modules).get(definition.name);
      if (earlier)
        throw errorAt(
          definition.loc,
          `'${definition.name}' is already defined, at ${formatLocation(earlier.loc)}`,
        );
      if (definition.kind === 'package') this.packages.set(definition.name, definition);
      else this.modules.set(definition.name, definition);
      if (definition.kind !== 'primitive') this.addBinds(definition.items);
    }
    this.addBinds(items);
    for (const item of items) this.unitItems.push(item);
    if (items.length > 0) this.unitTimescale ??= timescale;
  }

  private addBinds(items: readonly ast.Item[]): void {
    for (const item of items) {
      if (item.kind !== 'bind') continue;
      if (item.target.kind !== 'identifier' || item.only.length > 0) {
        throw errorAt(item.loc, "'bind' to single instances is not supported; bind to their module");
      }
      for (const instance of item.instances) listIn(this.bound, item.target.name).push(instance);
    }
  }
}
