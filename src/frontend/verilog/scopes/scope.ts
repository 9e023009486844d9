// Scopes and what their names stand for.
//
// A name is resolved when it is first looked up. So declarations may come in any order, a hierarchical name
// may reach a part of the design that is not elaborated yet, and a new scope costs next to nothing.

import { errorAt } from '../../../support/diagnostics.js';
import type { Location } from '../../../support/source.js';
import type { Operand } from '../expressions/operand.js';
import type * as ast from '../syntax/ast.js';
import type { Type } from '../types/types.js';
import { STEPS } from './effort.js';
import type { Elaboration } from './elaboration.js';
import type { Signal, Unit } from './unit.js';

/** A declaration, with the scope in which its names are looked up. */
export interface Closure<Kind, Declaration> {
  readonly kind: Kind;
  readonly declaration: Declaration;
  readonly scope: Scope;
}

export type Routine = Closure<'routine', ast.Subroutine>;

export interface ScopeEntity {
  readonly kind: 'scope';
  readonly scope: Scope;
  /** The view through which an interface is seen. */
  readonly modport?: ast.Modport;
}

/** The blocks of a generate loop, or an array of instances. */
export interface ScopeArray {
  readonly kind: 'scopes';
  readonly elements: ReadonlyMap<number, ScopeEntity | ScopeArray>;
}

/** In order. */
export function elementsOf(entity: ScopeEntity | ScopeArray): ScopeEntity[] {
  return entity.kind === 'scope' ? [entity] : [...entity.elements.values()].flatMap(elementsOf);
}

export type Entity =
  | Signal
  /** A parameter, a member of an enum, the value of a genvar, or an argument of a `let`. */
  | { readonly kind: 'value'; readonly operand: Operand }
  | { readonly kind: 'type'; readonly type: Type }
  | ScopeEntity
  | ScopeArray
  | Routine
  | Closure<'import', ast.DpiImport>
  | Closure<'let', ast.LetDeclaration>
  | Closure<'property', ast.PropertyDeclaration>
  | Closure<'clocking', ast.Clocking>
  | Closure<'modport', ast.Modport>
  /** An `instance` is a gate, or one that no hierarchical name enters. */
  | { readonly kind: 'genvar' | 'instance' };

export interface TableEntry {
  readonly loc: Location;
  /** For a parameter: its default. */
  readonly value?: ast.Expression;
  /** Gives nothing for the name of a generate block that is not chosen. */
  create(scope: Scope): Entity | undefined;
}

/** What a piece of source declares. All the scopes made from that piece share it. */
export interface Table {
  readonly entries: ReadonlyMap<string, TableEntry>;
  /** The nets that are declared by their use, unless a scope around has the name. */
  readonly implicit: ReadonlyMap<string, TableEntry>;
  readonly imports: readonly ast.PackageImport[];
  /** The names given to generate constructs and blocks that have none. */
  readonly anonymous: ReadonlyMap<ast.Item | ast.Statement, string>;
  readonly items: readonly ast.Item[];
  readonly defaultClocking?: ast.Clocking;
  readonly defaultDisable?: ast.DefaultDisable;
}

export const EMPTY_TABLE: Table = {
  entries: new Map(),
  implicit: new Map(),
  imports: [],
  anonymous: new Map(),
  items: [],
};

/** An expression with the scope in which it was written. */
export interface Actual {
  readonly scope: Scope;
  readonly expression: ast.Expression;
}

export type WantedInterface = Pick<ast.InterfacePortDeclaration, 'interface' | 'modport'>;

/** What is common to the scopes of one instance of a module, or of one package. */
export interface Home {
  readonly module?: ast.Module;
  readonly timescale: ast.Timescale;
  readonly lifetime?: ast.Lifetime;
  /** The scope that holds the instance, if it is merged into that scope's unit. */
  readonly above?: Scope;
  /** The instances around it. */
  readonly depth: number;
  /** What an interface port is connected to. */
  readonly interfaceAt?: (port: ast.Declarator, wanted: WantedInterface) => ScopeEntity | ScopeArray;
}

export interface Position {
  readonly unit: Unit;
  readonly home: Home;
  /** The scope in which names are looked up next. */
  readonly parent?: Scope;
  /** The hierarchical name within the unit, as `%m` prints it. */
  readonly path: string;
  /** What the names of its variables start with. Unlike `path` it tells unnamed blocks apart. */
  readonly prefix: string;
}

export class Scope {
  readonly unit: Unit;
  readonly home: Home;
  readonly parent: Scope | undefined;
  readonly path: string;
  readonly prefix: string;
  /** Values for its parameters, from its instance or from a `defparam`. */
  overrides: Map<string, Actual> | undefined;
  private readonly entities = new Map<string, Entity | undefined | 'pending'>();
  private results: Map<object, unknown> | undefined;

  constructor(
    readonly design: Elaboration,
    readonly table: Table,
    position: Position,
  ) {
    ({
      unit: this.unit,
      home: this.home,
      parent: this.parent,
      path: this.path,
      prefix: this.prefix,
    } = position);
    this.unit.effort.spend(STEPS.scope);
  }

  /** The position of a scope inside this one. A name that starts with `$` is made up, and not printed. */
  inside(name: string): Position {
    const path = name.startsWith('$') ? this.path : this.path ? `${this.path}.${name}` : name;
    return { unit: this.unit, home: this.home, parent: this, path, prefix: `${this.prefix}${name}.` };
  }

  child(name: string, source: ast.GenerateBlock | ast.Block | ast.Subroutine, unit = this.unit): Scope {
    return new Scope(this.design, this.design.tableOf(source), { ...this.inside(name), unit });
  }

  /** A scope for a few more names, such as a loop's variables. */
  extend(): Scope {
    const { unit, home, path, prefix } = this;
    return new Scope(this.design, EMPTY_TABLE, { unit, home, path, prefix, parent: this });
  }

  define(name: string, entity: Entity): void {
    this.entities.set(name, entity);
  }

  isResolved(name: string): boolean {
    return this.entities.has(name);
  }

  /** What this scope itself declares under a name. */
  own(name: string, entry = this.table.entries.get(name)): Entity | undefined {
    const known = this.entities.get(name);
    if (known === 'pending') throw errorAt(entry?.loc, `'${name}' is defined in terms of itself`);
    if (known || !entry || this.entities.has(name)) return known;
    this.entities.set(name, 'pending');
    try {
      const entity = entry.create(this);
      this.entities.set(name, entity);
      return entity;
    } catch (error) {
      // Some callers go on, and the next to ask must get the same error.
      this.entities.delete(name);
      throw error;
    }
  }

  /** The name that the nearest table gives to an unnamed block or generate construct. */
  anonymousName(source: ast.Item | ast.Statement): string | undefined {
    return this.table.anonymous.get(source) ?? this.parent?.anonymousName(source);
  }

  names(): string[] {
    return [...this.table.entries.keys(), ...this.entities.keys()];
  }

  /** Whether `once` has been asked about this piece of source. */
  knows(source: object): boolean {
    return this.results?.has(source) ?? false;
  }

  /** Computes what a piece of source means in this scope, once. */
  once<Result>(source: object, compute: () => Result): Result {
    const results = (this.results ??= new Map());
    if (!results.has(source)) results.set(source, compute());
    return results.get(source) as Result;
  }

  /** `expected` is the type that an assignment pattern takes. */
  bind(expression: ast.Expression, expected?: Type): Operand {
    return this.design.bind(this, expression, expected);
  }
}
