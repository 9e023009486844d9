// Elaborates a design from its top modules down.

import type { Callee } from '../../../lnast/evaluate.js';
import type { Call, Module, Tree } from '../../../lnast/tree.js';
import { errorAt, suggestion, type Warn } from '../../../support/diagnostics.js';
import { Reuse } from '../../../support/reuse.js';
import { formatLocation, type Location } from '../../../support/source.js';
import { bind } from '../expressions/bind.js';
import type { Operand } from '../expressions/operand.js';
import { constant } from '../../../lnast/build.js';
import type { Effort } from '../scopes/effort.js';
import type { Elaboration } from '../scopes/elaboration.js';
import { override, parametersOf } from '../scopes/parameters.js';
import { EMPTY_TABLE, Scope, type Table } from '../scopes/scope.js';
import { tableOfCode, tableOfItems } from '../scopes/table.js';
import { Unit } from '../scopes/unit.js';
import { execute } from '../statements/execute.js';
import type * as ast from '../syntax/ast.js';
import { ConstantTasks } from '../system/constant-tasks.js';
import type { Type } from '../types/types.js';
import { tie } from './drivers.js';
import { Ingredients } from './ingredients.js';
import { applyDefparams, DEFAULT_TIMESCALE, elaborateModule, moduleScope } from './instances.js';
import { elaborateItems } from './items.js';
import type { Library } from './library.js';
import { moduleOf, portsOf } from './ports.js';
import { Survey } from './survey.js';

function warnOnce(warn: Warn): Warn {
  const given = new Set<string>();
  return (loc, message) => {
    if (given.size < given.add(`${loc?.file.path} ${loc?.offset} ${message}`).size) warn(loc, message);
  };
}

export class DesignElaboration implements Elaboration {
  readonly survey: Survey;
  readonly warn: Warn;
  readonly precision: number;
  readonly root: Scope;
  readonly constantTasks: ConstantTasks;
  readonly callees = new WeakMap<Call, () => Callee>();
  readonly unchecked = new Map<Location, string>();
  readonly execute = execute;
  readonly elaborateItems = elaborateItems;

  private readonly results: Reuse;
  private readonly ingredients: Ingredients | undefined;
  private readonly tables = new Map<object, Table>();
  private readonly packages = new Map<string, Scope>();

  constructor(
    readonly library: Library,
    private readonly tops: readonly ast.Module[],
    warn: Warn,
    readonly reuse: Reuse | undefined,
    private readonly effort: Effort,
  ) {
    this.survey = new Survey(library, tops);
    this.warn = warnOnce(warn);
    this.constantTasks = new ConstantTasks(this.warn);
    const timescales = [
      ...library.modules.values(),
      ...library.packages.values(),
      { timescale: library.unitTimescale },
    ];
    this.precision = timescales.reduce(
      (finest, { timescale }) => Math.min(finest, timescale?.precision ?? 0),
      0,
    );
    this.results = reuse ?? new Reuse();
    this.ingredients = reuse && new Ingredients(reuse, library, this.survey, this.precision);
    this.root = new Scope(this, EMPTY_TABLE, {
      unit: new Unit(true, effort),
      home: { timescale: DEFAULT_TIMESCALE, depth: 0 },
      path: '',
      prefix: '',
    });
  }

  once<Result>(modules: readonly ast.Module[], variant: string, elaborate: () => Result): Result {
    const sources = modules.map((module) => this.ingredients?.keyOf(module) ?? this.results.identity(module));
    return this.results.keep(`module ${sources}\n${variant}`, elaborate);
  }

  bind(scope: Scope, expression: ast.Expression, expected?: Type): Operand {
    this.effort.spend(1, expression.loc);
    return bind(scope, expression, expected);
  }

  tableOf(owner: ast.Module | ast.GenerateBlock | ast.Block | ast.Subroutine): Table {
    let table = this.tables.get(owner);
    if (!table) {
      table =
        'body' in owner
          ? tableOfCode(owner)
          : tableOfItems(owner.kind === 'generateBlock' ? owner.items : this.library.itemsOf(owner));
      this.effort.spend(table.entries.size, owner.loc);
      this.tables.set(owner, table);
    }
    return table;
  }

  packageScope(name: string, loc?: Location): Scope {
    let scope = this.packages.get(name);
    if (scope) return scope;
    const { packages, unitItems, unitTimescale } = this.library;
    const source =
      name === '$unit'
        ? { items: unitItems, timescale: unitTimescale, lifetime: undefined }
        : packages.get(name);
    if (!source) throw errorAt(loc, `unknown package '${name}'${suggestion(name, packages.keys())}`);
    const home = {
      timescale: source.timescale ?? DEFAULT_TIMESCALE,
      lifetime: source.lifetime,
      depth: 0,
      above: this.root,
    };
    const parent = name === '$unit' ? undefined : this.packageScope('$unit');
    scope = new Scope(this, tableOfItems(source.items), {
      unit: this.root.unit,
      home,
      parent,
      path: name,
      prefix: `${name}::`,
    });
    this.packages.set(name, scope);
    return scope;
  }

  /** `parameters` are those of the top modules. */
  elaborate(parameters: ReadonlyMap<string, ast.Expression>): Tree {
    const scopes = this.tops.map((module) => this.topScope(module));
    for (const [name, expression] of parameters) {
      const takers = this.tops.filter((module) => parametersOf(module).has(name));
      for (const module of takers.length > 0 ? takers : this.tops) {
        override(
          scopes[this.tops.indexOf(module)],
          module,
          name,
          { scope: this.packageScope('$unit'), expression },
          undefined,
        );
      }
    }
    for (const scope of scopes) applyDefparams(scope, false);
    elaborateItems(this.packageScope('$unit'));
    const top =
      scopes.length === 1 ? elaborateModule(scopes[0], this.tops[0]).module : this.severalTops(scopes);
    this.reportUnchecked();
    return { top, timescale: { unit: scopes[0].home.timescale.unit, precision: this.precision } };
  }

  private topScope(module: ast.Module): Scope {
    const { root } = this;
    const isOnly = this.tops.length === 1;
    const isMerged = isOnly || this.survey.isMerged(module.name, module);
    const position = isOnly
      ? root
      : isMerged
        ? root.inside(module.name)
        : { unit: new Unit(false, this.effort), path: '', prefix: '' };
    const scope = moduleScope(
      this,
      module,
      { unit: position.unit, path: position.path, prefix: position.prefix },
      { depth: 0, above: isMerged ? root : undefined },
    );
    if (isMerged) root.define(module.name, { kind: 'scope', scope });
    return scope;
  }

  private severalTops(scopes: readonly Scope[]): Module {
    const { unit } = this.root;
    for (const scope of scopes) if (scope.unit === unit) applyDefparams(scope);
    scopes.forEach((scope, at) => {
      const source = this.tops[at];
      if (scope.unit === unit) {
        for (const { direction, inner, signal } of portsOf(scope, source))
          if (direction === 'input' && signal?.netType === 'wire') tie(scope, inner, 0, 'strong');
        return elaborateItems(scope);
      }
      const { module } = elaborateModule(scope, source);
      const inputs = module.inputs.map(({ width }) => constant(width, 0));
      unit.items.push({
        kind: 'instance',
        name: source.name,
        module,
        inputs,
        outputs: module.outputs.map(() => undefined),
        loc: source.loc,
      });
    });
    return moduleOf(unit, '', { inputs: [], outputs: [] });
  }

  private reportUnchecked(): void {
    const [first] = this.unchecked.keys();
    const lines = [...this.unchecked].map(([loc, reason]) => `\n  ${formatLocation(loc)}: ${reason}`);
    if (first) this.warn(first, `these concurrent assertions are not checked:${lines.join('')}`);
  }
}
