// Registers, memories, delays and random numbers.

import type { Expression, Variable } from '../../../lnast/tree.js';
import { bitLength } from '../../../support/bits.js';
import type { Location } from '../../../support/source.js';
import { and, binary, constant, ref, resize, TRUE } from '../../../lnast/build.js';
import { either } from '../values/choice.js';
import type { Overflow } from '../values/convert.js';
import { spend } from '../values/effort.js';
import { addressOf, arithmetic, bitsOf, fromBits, hull, literal, within } from '../values/integers.js';
import { joinBits } from '../values/join.js';
import { checkIndex, itemAt } from '../values/tuples.js';
import { memberOf, pack, partsOf, unpack, widthOfType } from '../values/types.js';
import { mapIntegers, tuple, type Integer, type Type, type Value } from '../values/value.js';
import { Cell } from './flow.js';
import type { Declared, Holder, Site } from './holder.js';
import { task, when, write, type Shape } from './netlist.js';

export function shapeOf(type: Type | undefined, loc: Location): Shape {
  return { signed: type?.form === 'integer' && type.signed, loc };
}

function addFlop({ domain }: Site, variable: Variable, next: Expression): void {
  domain.statements.push(write('defer', variable, next));
  domain.resets.push(write('defer', variable, constant(variable.width, variable.init ?? 0n)));
}

export class Register implements Holder {
  readonly name: string;
  readonly type: Type;
  readonly overflow?: Overflow;
  /** The packed bits that it will take. */
  private readonly next: Cell;
  private readonly start: Integer;
  private readonly unpacked = new Map<Integer, Value>();

  constructor(
    private readonly site: Site,
    { name, type, overflow }: Declared,
    private readonly variable: Variable,
    private readonly isDeferred: boolean,
  ) {
    [this.name, this.type, this.overflow] = [name, type, overflow];
    this.start = fromBits(ref(variable));
    this.next = new Cell(name, this.start);
    site.closers.push(() => {
      this.next.isClosed = true;
      if (this.next.value !== this.start)
        addFlop(site, variable, bitsOf(this.next.value as Integer, variable.width));
    });
  }

  read(): Value {
    return this.isDeferred ? this.valueOf(this.start) : this.current();
  }

  current(): Value {
    return this.valueOf(this.next.value as Integer);
  }

  write(value: Value): void {
    this.site.useLogic();
    const bits = fromBits(pack(value, this.type));
    this.site.flow.set(this.next, bits);
  }

  private valueOf(bits: Integer): Value {
    let value = this.unpacked.get(bits);
    if (!value) {
      const { name, width, loc } = this.variable;
      value = unpack(this.site.netlist.named(bitsOf(bits, width), `${name}_now`, { loc }), this.type);
      this.unpacked.set(bits, value);
    }
    return value;
  }
}

interface MemoryWrite {
  /** Whether it has happened on this path. */
  readonly done: Cell;
  readonly index: Integer;
  readonly bits: Expression;
}

/** A memory is never copied: its writes are listed, and a read is forwarded from those that came before it. */
export class Memory implements Holder {
  readonly name: string;
  readonly length: number;
  private readonly writes: MemoryWrite[] = [];

  constructor(
    private readonly site: Site,
    private readonly word: Declared,
    private readonly variable: Variable,
    private readonly isDeferred: boolean,
  ) {
    this.name = word.name;
    this.length = variable.dimensions[0].right + 1;
    site.closers.push(() => {
      for (const { done, index, bits } of this.writes) {
        done.isClosed = true;
        const store = write('defer', variable, bits, addressOf(index, this.length));
        site.domain.statements.push(...when((done.value as Integer).node, [store]));
      }
    });
  }

  get type(): Type {
    return { kind: 'type', form: 'array', element: this.word.type, length: this.length, leaves: 1, depth: 1 };
  }

  get overflow(): Overflow | undefined {
    return this.word.overflow;
  }

  read(): Value {
    return tuple(partsOf(this.type).items.map((_, at) => this.element(literal(at)).read()));
  }

  write(value: Value): void {
    if (value.kind === 'tuple') value.items.forEach((item, at) => this.store(literal(at), item));
  }

  element(index: Integer): Holder {
    if (index.min === index.max) checkIndex(index.min, this.length);
    return {
      ...this.word,
      read: () => this.load(index, this.isDeferred ? [] : this.writes),
      current: () => this.load(index, this.writes),
      write: (value) => this.store(index, value),
    };
  }

  private store(index: Integer, value: Value): void {
    spend(8);
    const done = new Cell(this.name, literal(0));
    this.site.flow.set(done, literal(1));
    this.writes.push({ done, index, bits: pack(value, this.word.type) });
  }

  private load(index: Integer, writes: readonly MemoryWrite[]): Value {
    spend(1 + writes.length);
    const address = addressOf(index, this.length);
    const width = Math.max(address.width, bitLength(BigInt(this.length)));
    const staysInside = index.min >= 0n && index.max < this.length;
    const inside = staysInside ? TRUE : binary('ult', resize(address, width), constant(width, this.length));
    let bits = ref(this.variable, address);
    for (const { done, index: other, bits: written } of writes) {
      if (other.max < index.min || index.max < other.min) continue;
      const same = isSameIndex(index, other) ? TRUE : equalAddresses(address, addressOf(other, this.length));
      bits = either(and(and((done.value as Integer).node, same), inside), written, bits);
    }
    return unpack(bits, this.word.type);
  }
}

function isSameIndex(a: Integer, b: Integer): boolean {
  return a.node === b.node && a.min < 0n === b.min < 0n;
}

function equalAddresses(a: Expression, b: Expression): Expression {
  const width = Math.max(a.width, b.width);
  return binary('eq', resize(a, width), resize(b, width));
}

/** The value of a cycle ago. */
export function delayed(site: Site, value: Value, name: string, loc: Location): Value {
  return mapIntegers(value, (leaf, path) => {
    const interval = hull(leaf, literal(0));
    if (interval.min === interval.max) return leaf;
    let flop = site.domain.delayed.get(leaf.node);
    if (!flop) {
      const variable = site.netlist.declare('state', name + path, leaf.node.width, {
        signed: leaf.min < 0n,
        init: 0n,
        loc,
      });
      addFlop(site, variable, leaf.node);
      site.domain.delayed.set(leaf.node, (flop = ref(variable)));
    }
    return within(flop, interval, leaf.size);
  });
}

/** One step of Marsaglia's 32-bit xorshift generator. */
export function xorshift(
  state: Expression,
  share: (step: Expression) => Expression = (step) => step,
): Expression {
  const steps = [
    ['shl', 13],
    ['lshr', 17],
    ['shl', 5],
  ] as const;
  return steps.reduce(
    (bits, [op, by]) => share(binary('xor', bits, binary(op, bits, constant(5, by)))),
    state,
  );
}

/** 32 bits from a generator of its own, which the run's seed starts and which steps when this path is taken. */
export function randomWord(site: Site, loc: Location): Expression {
  const { netlist, flow, closers } = site;
  const variable = netlist.declare('state', 'random', 32, { init: 1n, loc });
  netlist.setup.push(
    task('$urandom', [], loc, { place: variable, type: 'unsigned' }),
    write('assign', variable, binary('or', ref(variable), constant(32, 1))),
  );
  const next = xorshift(ref(variable), (step) => netlist.named(step, 'random_step', { loc }));
  const state = fromBits(next);
  // A reset would take all generators to one state.
  const domain = netlist.domain(site.domain.clock);
  const free = { netlist, flow, closers, domain, useLogic: (): void => site.useLogic() };
  new Register(free, { name: 'random', type: state.size as Type, loc }, variable, true).write(state);
  return next;
}

/** Any value of the type, made of as many random words as it needs. */
export function randomValue(type: Type, word: () => Expression): Value {
  if (type.form === 'enum') {
    spend(type.members.size);
    const members = [...type.members.keys()].map((name) => memberOf(type, name));
    return itemAt(tuple(members), arithmetic('%', fromBits(word()), literal(members.length)));
  }
  const width = widthOfType(type);
  if (type.form === 'integer') {
    return unpack(resize(joinBits(Array.from({ length: Math.ceil(width / 32) }, word)), width), type);
  }
  const { items, names } = partsOf(type);
  return tuple(
    items.map((item) => randomValue(item, word)),
    names,
    items,
  );
}
