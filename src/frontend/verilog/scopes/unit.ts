// One LNAST module while it is being built: a Verilog module with the instances that are merged into it.

import type { Trigger } from '../../../lgraph/graph.js';
import {
  type Block,
  type Expression,
  type Instantiation,
  type Label,
  type Statement,
  type Target,
  type Variable,
} from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import type { Place } from '../expressions/places.js';
import type * as ast from '../syntax/ast.js';
import { initialValue, unpack, valueTypeOf, type Type } from '../types/types.js';
import type { Code } from './code.js';
import { STEPS, type Effort } from './effort.js';
import type { Scope } from './scope.js';

/** A variable whose kind and first value may still change. */
export type Draft = { -readonly [Key in keyof Variable]: Variable[Key] };

/** A `force` or a procedural `assign`: where `mask` is 1, readers see `value`. */
export interface Override {
  readonly kind: 'force' | 'proceduralAssign';
  readonly mask: Variable;
  readonly value: Variable;
}

export interface Driver {
  readonly code: Code;
  readonly target: Target;
  /** The bits that it leaves at Z. */
  floating(): Expression;
}

/** A net or variable as the source sees it. */
export interface Signal {
  readonly kind: 'signal';
  readonly name: string;
  readonly type: Type;
  readonly unit: Unit;
  /** What assignments write. An unpacked array is an array here too, unless it is a port of the top. */
  readonly variable: Draft;
  /** What shows its value under its name: `variable`, unless there are overrides. */
  readonly visible: Variable;
  /** The weakest first. */
  readonly overrides: readonly Override[];
  readonly netType?: ast.NetType;
  readonly delay?: { readonly scope: Scope; readonly delay: ast.Delay };
  readonly direction?: ast.Direction;
  /** Why it may not be assigned. */
  readonly readOnly?: 'an input' | 'a constant' | 'an input of the modport';
  /** The continuous drivers that are not weak. */
  readonly drivers: Driver[];
  /** For an inout port or an alias: the net that its drivers drive instead. */
  redirect?: Place;
  /** The place of a procedural assignment that gives it a Z. */
  floatsAt?: Location;
}

export function draft(name: string, type: Type, kind: Variable['kind'], loc?: Location): Draft {
  const { dimensions, word } = unpack(type);
  const bits = word.kind === 'array' && word.element.width === 1 ? word.bounds : undefined;
  const init = kind === 'variable' ? initialValue(word) : undefined;
  return { name, kind, width: word.width, type: valueTypeOf(word), bits, dimensions, init, loc };
}

export class Unit {
  readonly variables: Variable[] = [];
  /** Computes constants for the blocks, and so comes first. */
  readonly preamble: Statement[] = [];
  /** The waits to which a first value is an event. With `fromStart`, a net gets its first at time 0. */
  readonly watches: { readonly triggers: Trigger<Expression>[]; readonly fromStart: boolean }[] = [];
  /** What is driven through a delay, and so gets its first value later than that. */
  readonly delayed = new Set<Variable>();
  /** The temporaries of code that runs once. Any other is a new variable each time, though it has one place. */
  readonly declaredOnce = new Set<Variable>();
  /** The descriptor and the switch of each `$fmonitor`. */
  readonly fileMonitors: { readonly file: Variable; readonly active: Variable }[] = [];
  readonly items: (Block | Instantiation)[] = [];
  /** By their scopes and names, so that all inlined copies of a task find the same ones. */
  readonly statics = new Map<string, Signal>();
  /** For each word that may have only one driver, the bits that have one. */
  readonly drivenBits = new Map<string, bigint>();
  private readonly labels = new Map<string, Label>();
  private readonly claimed = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly shared = new Map<string, Variable>();
  private readonly postponed: (() => void)[] = [];

  /** In it and below it. */
  instances = 0;
  /** The levels of shared instances below it. */
  height = 0;

  constructor(
    readonly isRoot: boolean,
    readonly effort: Effort,
  ) {}

  /** How often this key was counted before. */
  count(key: string): number {
    const count = this.counts.get(key) ?? 0;
    this.counts.set(key, count + 1);
    return count;
  }

  /** A name that no declaration has. It depends only on earlier names with the same hint. */
  fresh(hint: string): string {
    return `${hint}$$${this.count(hint)}`;
  }

  /** The name itself, unless an escaped name such as `\a.b` and a hierarchical one are spelt alike. */
  claim(name: string): string {
    return this.claimed.size < this.claimed.add(name).size ? name : this.fresh(name);
  }

  add<Added extends Variable>(variable: Added): Added {
    this.effort.spend(STEPS.variable);
    this.variables.push(variable);
    return variable;
  }

  /** A net, or a variable that starts at 0, for the elaborator's own use. */
  hidden(hint: string, type: Type, kind: 'net' | 'bus' | 'variable', loc?: Location): Draft {
    return this.add({
      ...draft(this.fresh(hint), type, kind, loc),
      init: kind === 'variable' ? 0n : undefined,
    });
  }

  /** A hidden variable of which the unit has one for each key. */
  sharedVariable(key: string, create: () => Variable): Variable {
    let variable = this.shared.get(key);
    if (!variable) this.shared.set(key, (variable = create()));
    return variable;
  }

  hasShared(key: string): boolean {
    return this.shared.has(key);
  }

  label(name: string): Label {
    let label = this.labels.get(name);
    if (!label) this.labels.set(name, (label = { name }));
    return label;
  }

  /** Leaves work until all items are elaborated, and so all drivers known. */
  later(work: () => void): void {
    this.postponed.push(work);
  }

  finish(): void {
    for (const work of this.postponed) work();
  }
}
