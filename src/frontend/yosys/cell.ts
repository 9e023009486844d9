// A cell while it is translated: its ports as nodes, and its parameters as values.

import { fold } from '../../lgraph/fold.js';
import type {
  Effect,
  Instance,
  NodeId,
  Process,
  Signal,
  Storage,
  Store,
  Trigger,
} from '../../lgraph/graph.js';
import { Logic } from '../../lgraph/logic.js';
import type { SluiceError } from '../../support/diagnostics.js';
import { valueOf, type Bit, type NetlistCell, type NetlistModule } from './netlist.js';
import { Nets } from './nets.js';
import { netlistError } from './places.js';

/** Bits of state that load together. They get their place in a register once all are known. */
export interface Flop {
  readonly bits: readonly Bit[];
  readonly triggers: readonly Trigger[];
  readonly enable: NodeId;
  readonly value: NodeId;
}

/** The graph of a module, while it grows. */
export class Draft {
  readonly logic = new Logic(fold);
  readonly nets = new Nets(this.logic);
  readonly storage: Storage[] = [];
  readonly stores: Store[] = [];
  readonly effects: Effect[] = [];
  readonly processes: Process[] = [];
  readonly instances: Instance[] = [];
  readonly signals: Signal[] = [];
  readonly flops: Flop[] = [];
  /** The first value of each bit that has one. */
  private readonly initial = new Map<Bit, string>();
  private readonly storageNames = new Set<string>();

  constructor(readonly module: NetlistModule) {
    for (const { bits, attributes } of module.nets) this.initialize(bits, attributes.get('init') ?? '');
  }

  initialize(bits: readonly Bit[], digits: string): void {
    for (let index = 0; index < Math.min(bits.length, digits.length); index++) {
      const digit = digits[digits.length - 1 - index];
      if (digit === '0' || digit === '1') this.initial.set(bits[index], digit);
    }
  }

  initialValue(bits: readonly Bit[]): bigint | undefined {
    const digits = bits.map((bit) => this.initial.get(bit) ?? 'x').reverse();
    return digits.some((digit) => digit !== 'x') ? valueOf(digits.join('')) : undefined;
  }

  /** Gives its number. A name that is taken gets a suffix. */
  addStorage(storage: Storage): number {
    const name = this.storageNames.has(storage.name)
      ? `${storage.name}$${this.storage.length}`
      : storage.name;
    this.storageNames.add(name);
    return this.storage.push({ ...storage, name }) - 1;
  }
}

export class Cell {
  readonly logic: Logic;

  constructor(
    readonly source: NetlistCell,
    readonly draft: Draft,
  ) {
    this.logic = draft.logic;
  }

  error(message: string): SluiceError {
    return netlistError(this.draft.module, this.source, message);
  }

  has(port: string): boolean {
    return this.source.connections.has(port);
  }

  /** With `width`, the port must have so many. */
  bits(port: string, width?: number): readonly Bit[] {
    const bits = this.source.connections.get(port);
    if (!bits) throw this.error(`port ${port} of this ${this.source.type} cell is missing`);
    if (width !== undefined && bits.length !== width) {
      throw this.error(
        `port ${port} of this ${this.source.type} cell has ${bits.length} bits, and needs ${width}`,
      );
    }
    return bits;
  }

  width(port: string): number {
    return this.bits(port).length;
  }

  input(port: string, width?: number): NodeId {
    return this.draft.nets.read(this.bits(port, width));
  }

  /** Some bits of a port, which must have them. */
  slice(port: string, offset: number, width: number): NodeId {
    if (offset < 0 || offset + width > this.width(port))
      throw this.error(`port ${port} of this ${this.source.type} cell is narrower than its parameters say`);
    return this.draft.nets.read(this.bits(port).slice(offset, offset + width));
  }

  /** One of the equal parts of a port. */
  part(port: string, index: number, width: number): NodeId {
    return this.slice(port, index * width, width);
  }

  resized(port: string, width: number, signed: boolean): NodeId {
    return this.logic.resize(this.input(port), width, signed);
  }

  /** Truncates the value, or extends it with zeros. */
  output(port: string, value: NodeId): void {
    const bits = this.bits(port);
    if (bits.length > 0) this.draft.nets.drive(bits, this.logic.resize(value, bits.length));
  }

  parameter(name: string): string {
    const value = this.source.parameters.get(name);
    if (value === undefined)
      throw this.error(`parameter ${name} of this ${this.source.type} cell is missing`);
    return value;
  }

  /** Some digits of a parameter, counted from its least significant. Those past its end are x. */
  digits(name: string, offset: number, count: number): string {
    const value = this.parameter(name);
    const end = Math.max(value.length - offset, 0);
    return value.slice(Math.max(end - count, 0), end).padStart(count, 'x');
  }

  /** One bit of a parameter. */
  flag(name: string, index = 0): boolean {
    return this.digits(name, index, 1) === '1';
  }

  /** A parameter as a signed number of 32 bits. */
  number(name: string): number {
    return Number(BigInt.asIntN(32, valueOf(this.digits(name, 0, 32))));
  }

  /** One of the equal parts of a parameter. */
  constant(name: string, width: number, index = 0): NodeId {
    return this.logic.constant(width, valueOf(this.digits(name, index * width, width)));
  }
}

/** Adds what a cell does to its draft. */
export type Translate = (cell: Cell) => void;

export type CellTable = Readonly<Record<string, Translate>>;

/** The translation of a cell whose only output is Y, given that output's width. */
export function giving(value: (cell: Cell, width: number) => NodeId): Translate {
  return (cell) => {
    const width = cell.width('Y');
    if (width > 0) cell.output('Y', value(cell, width));
  };
}
