// Says what a module is elaborated from, apart from its parameters, so that a later compilation can reuse it.

import type { Reuse } from '../../../support/reuse.js';
import type * as ast from '../syntax/ast.js';
import type { Library } from './library.js';
import { mentionsOf } from './mentions.js';
import type { Survey } from './survey.js';

export class Ingredients {
  private readonly keys = new Map<ast.Module, string>();
  private readonly ownKeys = new Map<ast.Module | string, string>();

  constructor(
    private readonly reuse: Reuse,
    private readonly library: Library,
    private readonly survey: Survey,
    private readonly precision: number,
  ) {}

  /** Covers the modules below it, and the packages that any of them names. */
  keyOf(module: ast.Module): string {
    let key = this.keys.get(module);
    if (key !== undefined) return key;
    const reached = new Set<ast.Module | string>([module, '$unit']);
    for (const source of reached) for (const needed of this.needsOf(source)) reached.add(needed);
    const parts = [...reached].map((source) => this.ownKey(source));
    this.keys.set(module, (key = [this.precision, this.survey.designFacts(), ...parts].join('\n')));
    return key;
  }

  /** A string is the name of a package. */
  private needsOf(source: ast.Module | string): (ast.Module | string)[] {
    if (typeof source === 'string')
      return this.itemsOf(source).flatMap((item) => [...mentionsOf(item).packages]);
    return [...this.survey.childrenOf(source), ...this.survey.packagesOf(source)];
  }

  private itemsOf(name: string): readonly ast.Item[] {
    return name === '$unit' ? this.library.unitItems : (this.library.packages.get(name)?.items ?? []);
  }

  private ownKey(source: ast.Module | string): string {
    let key = this.ownKeys.get(source);
    if (key !== undefined) return key;
    const { library, survey } = this;
    const identify = (syntax: object | undefined): number => (syntax ? this.reuse.identity(syntax) : 0);
    if (typeof source === 'string') {
      const items = this.itemsOf(source);
      const own =
        source === '$unit' ? JSON.stringify(library.unitTimescale) : identify(library.packages.get(source));
      key = `${own} ${items.map(identify)} ${items.flatMap((item) => survey.factsOfNames(mentionsOf(item).declared))}`;
    } else {
      const children = library.childrenOf(source).map((name) => library.definition(name));
      key = `${[source, ...library.boundTo(source), ...children].map(identify)} ${survey.factsOf(source)}`;
    }
    this.ownKeys.set(source, key);
    return key;
  }
}
