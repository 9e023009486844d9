// The variables of `let` and `var`, and the inputs and outputs of functions.

import type { Variable } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { ref } from '../../../lnast/build.js';
import { Cell } from '../logic/flow.js';
import type { Holder } from '../logic/holder.js';
import { shapeOf } from '../logic/state.js';
import type { Overflow } from '../values/convert.js';
import { isSized, pack, unpack, widthOfType } from '../values/types.js';
import { Fault, isConstant, mapIntegers, type Type, type Value } from '../values/value.js';
import type { Context } from './context.js';
import type { Place, Scope } from './scope.js';

/** An annotation, evaluated. */
export interface Traits {
  readonly type?: Type;
  readonly overflow?: Overflow;
  readonly attributes: Map<string, Value>;
}

export function isOn(attributes: ReadonlyMap<string, Value> | undefined, name: string): boolean {
  const value = attributes?.get(name);
  return value?.kind === 'integer' && value.min > 0n;
}

export class Local implements Holder {
  readonly type?: Type;
  readonly overflow?: Overflow;
  readonly label: string;
  readonly cell: Cell;
  wasRead = false;
  private readonly depth: number;
  /** In a proc: the net that stands for its last value, if it was read before its first. */
  private promised: { readonly net: Variable; readonly value: Value } | undefined;

  constructor(
    private readonly context: Context,
    readonly name: string,
    private readonly traits: Traits,
    private readonly isMutable: boolean,
    readonly loc: Location,
  ) {
    ({ type: this.type, overflow: this.overflow } = traits);
    this.label = (context.setting.prefix ?? '') + name;
    this.cell = new Cell(name);
    this.depth = context.flow.depth;
  }

  read(): Value {
    this.wasRead = true;
    const { type, context, name } = this;
    if (this.cell.value) return this.cell.value;
    if (context.setting.routine !== 'proc' || !type || !isSized(type)) {
      throw new Fault(`'${name}' is read before it is assigned`);
    }
    if (!this.promised) {
      const net = context.netlist.promise(this.label, widthOfType(type), shapeOf(type, this.loc));
      this.promised = { net, value: unpack(ref(net), type) };
    }
    return this.promised.value;
  }

  current(): Value | undefined {
    return this.cell.value;
  }

  write(value: Value): void {
    const { name, cell, context, traits } = this;
    if (!this.isMutable && cell.value) throw new Fault(`'${name}' is immutable, and already has its value`);
    if (isOn(traits.attributes, 'comptime') && (!isConstant(value) || context.flow.depth > this.depth)) {
      throw new Fault(`'${name}' is 'comptime', but this value is known only at run time`);
    }
    if (value.kind === 'function') {
      const attributes = new Map([...(value.attributes ?? []), ...traits.attributes]);
      value = { ...value, name: value.name ?? name, attributes };
    }
    context.flow.set(cell, value);
  }

  close(): void {
    const { cell, promised, type } = this;
    cell.isClosed = true;
    if (isOn(this.traits.attributes, 'visible')) this.show();
    if (!promised || !type) return;
    if (!cell.value) throw new Fault(`'${this.name}' is read but never assigned`, this.loc);
    this.context.netlist.drive(promised.net, pack(cell.value, type));
  }

  /** Gives its last value a net, and each field of that too, whether or not anything reads them. */
  private show(): void {
    const { name, label, cell, type, loc } = this;
    const { netlist } = this.context;
    if (!type || !isSized(type) || !cell.value)
      throw new Fault(`'${name}' is 'visible', so it needs a sized type and a value`, loc);
    const whole = netlist.declare('net', label, widthOfType(type), shapeOf(type, loc));
    netlist.drive(whole, pack(cell.value, type));
    mapIntegers(unpack(ref(whole), type), (leaf, path) => {
      const shape = { signed: leaf.min < 0n, loc };
      if (path) netlist.drive(netlist.declare('net', label + path, leaf.node.width, shape), leaf.node);
      return leaf;
    });
  }
}

export function declareLocal(
  context: Context,
  { name, loc }: { readonly name: string; readonly loc: Location },
  traits: Traits,
  mutability: 'let' | 'var',
  scope: Scope = context.scope,
): Place & { readonly holder: Local } {
  if (name.startsWith('@')) throw new Fault(`declare a register as in '${name} as bits:8'`, loc);
  const holder = new Local(context, name, traits, mutability === 'var', loc);
  const place = { ...context.placeOf(holder, traits.attributes), holder };
  scope.declare(name, { place, loc });
  scope.closers.push(() => holder.close());
  return place;
}

/** A value that cannot be assigned. */
export function fixedPlace(context: Context, name: string, value: Value): Place {
  return context.placeOf({ name, read: () => value });
}

/** Gives a name to a value that cannot be assigned, though `#>` may delay it. */
export function defineFixed(context: Context, name: string, value: Value, loc: Location): void {
  const cell = new Cell(name, value);
  context.scope.declare(name, {
    place: context.placeOf({ name, cell, read: () => cell.value as Value }),
    loc,
    canHide: value.kind === 'block',
  });
}
