// Names and what they stand for.

import { formatLocation, type Location } from '../../../support/source.js';
import type { Holder } from '../logic/holder.js';
import { Fault, type Value } from '../values/value.js';
import type { Unit } from './unit.js';

export type Step =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'index'; readonly index: Value }
  | { readonly kind: 'bits'; readonly selectors: readonly Value[] };

/** A variable, register or port, or a part of one. */
export interface Place {
  readonly holder: Holder;
  readonly steps: readonly Step[];
  /** The module whose logic it is. */
  readonly unit: Unit;
  /** By name, after the path of the field that they are on. */
  readonly attributes: Map<string, Value>;
  readonly isDebug: boolean;
}

export interface Binding {
  readonly place: Place;
  readonly loc: Location;
  /** An inner scope may declare the name again. */
  readonly canHide?: boolean;
}

function comesAfter(a: Location, b: Location): boolean {
  return a.file === b.file && a.offset > b.offset;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** Run when its code has ended. */
  readonly closers: (() => void)[] = [];

  /** `isHome` marks the scope of a whole file, function or block. */
  constructor(
    readonly parent?: Scope,
    readonly isHome = false,
  ) {}

  find(name: string): Binding | undefined {
    let binding = this.bindings.get(name);
    for (let scope = this.parent; scope && !binding; scope = scope.parent) binding = scope.bindings.get(name);
    return binding;
  }

  /** From this scope outward. */
  get chain(): Scope[] {
    const scopes: Scope[] = [this];
    for (let scope = this.parent; scope; scope = scope.parent) scopes.push(scope);
    return scopes;
  }

  /** The binding that a declaration here would clash with. What follows a function's text does not count in it. */
  rival(name: string, loc: Location): Binding | undefined {
    let isOutside = false;
    for (const scope of this.chain) {
      const binding = scope.bindings.get(name);
      if (binding && !(isOutside && (binding.canHide || comesAfter(binding.loc, loc)))) return binding;
      isOutside ||= scope.isHome;
    }
    return undefined;
  }

  declare(name: string, binding: Binding): void {
    const rival = this.rival(name, binding.loc);
    if (rival) {
      const how = this.bindings.has(name) ? 'is already declared' : 'would shadow the one declared';
      throw new Fault(`'${name}' ${how} at ${formatLocation(rival.loc)}`, binding.loc);
    }
    this.bindings.set(name, binding);
  }

  names(): string[] {
    return this.chain.flatMap(({ bindings }) => [...bindings.keys()]);
  }

  close(): void {
    for (const close of this.closers.splice(0)) close();
  }
}
