// Reads the JSON that Yosys's `write_json` writes, and checks its shape.

import { errorAt, readSource, SluiceError } from '../../support/diagnostics.js';
import { LIMITS } from '../../support/limits.js';
import type { SourceFile } from '../../support/source.js';

/** The number of a one-bit net, or a constant. Lists of bits start with the least significant. */
export type Bit = number | '0' | '1' | 'x' | 'z';

/** Parameters or attributes. A number is a string of `0`, `1`, `x` and `z`, the most significant first. */
export type Values = ReadonlyMap<string, string>;

export interface Named {
  readonly name: string;
  readonly attributes: Values;
}

export interface NetlistNet extends Named {
  readonly bits: readonly Bit[];
  /** Yosys made the name up. */
  readonly hidden: boolean;
  readonly signed: boolean;
  /** The lowest declared index. With `ascending`, it is that of the most significant bit. */
  readonly offset: number;
  readonly ascending: boolean;
}

export interface NetlistPort extends NetlistNet {
  readonly direction: 'input' | 'output' | 'inout';
}

export interface NetlistCell extends Named {
  readonly type: string;
  readonly parameters: Values;
  readonly connections: ReadonlyMap<string, readonly Bit[]>;
}

export interface NetlistMemory extends Named {
  readonly width: number;
  readonly size: number;
  /** The address of its first word. */
  readonly offset: number;
}

export interface NetlistModule extends Named {
  /** The JSON file. */
  readonly path: string;
  readonly ports: readonly NetlistPort[];
  readonly nets: readonly NetlistNet[];
  readonly cells: readonly NetlistCell[];
  readonly memories: readonly NetlistMemory[];
}

const CONSTANTS: ReadonlySet<unknown> = new Set(['0', '1', 'x', 'z']);

/** A JSON object, and the way to it for messages. */
class Entry {
  private readonly fields: Readonly<Record<string, unknown>>;

  constructor(
    value: unknown,
    readonly name: string,
    private readonly parent?: Entry,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw this.fault('', 'an object');
    this.fields = value as Record<string, unknown>;
  }

  fault(key: string, expected: string): SluiceError {
    if (this.parent) return this.parent.fault(key ? `${this.name}/${key}` : this.name, expected);
    const subject = key ? `'${key}'` : 'the whole';
    return new SluiceError(
      `${this.name}: error: this is no valid Yosys netlist: ${subject} must be ${expected}`,
    );
  }

  has(key: string): boolean {
    return Object.hasOwn(this.fields, key);
  }

  /** Converts each member of the object at `key`, which may be absent. */
  members<T>(key: string, convert: (group: Entry, name: string) => T): Map<string, T> {
    const group = new Entry(this.has(key) ? this.fields[key] : {}, key, this);
    return new Map(Object.keys(group.fields).map((name) => [name, convert(group, name)]));
  }

  children<T>(key: string, convert: (child: Entry) => T): T[] {
    return [
      ...this.members(key, (group, name) => convert(new Entry(group.fields[name], name, group))).values(),
    ];
  }

  text(key: string): string {
    const value = this.fields[key];
    if (typeof value !== 'string') throw this.fault(key, 'a string');
    return value;
  }

  integer(key: string, otherwise?: number): number {
    const value = this.fields[key] ?? otherwise;
    if (typeof value !== 'number' || !Number.isSafeInteger(value)) throw this.fault(key, 'an integer');
    return value;
  }

  bits(key: string): Bit[] {
    const value = this.fields[key];
    if (!Array.isArray(value) || !value.every((bit) => Number.isInteger(bit) || CONSTANTS.has(bit))) {
      throw this.fault(key, 'a list of net numbers and constants');
    }
    if (value.length > LIMITS.width) throw this.fault(key, `no wider than ${LIMITS.width} bits`);
    return value as Bit[];
  }

  /** With `-compat-int`, Yosys writes values of up to 32 bits as numbers. */
  values(key: string): Values {
    return this.members(key, (group, name) =>
      typeof group.fields[name] === 'number'
        ? (group.integer(name) >>> 0).toString(2).padStart(32, '0')
        : group.text(name),
    );
  }
}

function named(entry: Entry): Named {
  return { name: entry.name, attributes: entry.values('attributes') };
}

function readNet(entry: Entry): NetlistNet {
  return {
    ...named(entry),
    bits: entry.bits('bits'),
    hidden: entry.integer('hide_name', 0) !== 0,
    signed: entry.integer('signed', 0) !== 0,
    offset: entry.integer('offset', 0),
    ascending: entry.integer('upto', 0) !== 0,
  };
}

function readPort(entry: Entry): NetlistPort {
  const direction = entry.text('direction');
  if (direction !== 'input' && direction !== 'output' && direction !== 'inout') {
    throw entry.fault('direction', 'input, output or inout');
  }
  return { ...readNet(entry), direction };
}

function readCell(entry: Entry): NetlistCell {
  const connections = entry.members('connections', (group, name) => group.bits(name));
  return { ...named(entry), type: entry.text('type'), parameters: entry.values('parameters'), connections };
}

function readMemory(entry: Entry): NetlistMemory {
  const [width, size] = [entry.integer('width'), entry.integer('size')];
  return { ...named(entry), width, size, offset: entry.integer('start_offset', 0) };
}

function parse(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const [, cause, position] = /^(.*?)(?:(?: in JSON)? at position (\d+)|, (?:\.\.\.)?"|$)/s.exec(message)!;
    const fault = `this is not valid JSON: ${cause[0].toLowerCase()}${cause.slice(1)}`;
    if (position === undefined) throw new SluiceError(`${file.path}: error: ${fault}`);
    throw errorAt({ file, offset: Number(position) }, fault);
  }
}

/** Ports and nets without bits are left out. */
export function readNetlist(path: string): NetlistModule[] {
  const root = new Entry(parse(readSource(path)), path);
  if (!root.has('modules')) throw root.fault('modules', 'present');
  return root.children('modules', (entry) => ({
    ...named(entry),
    path,
    ports: entry.children('ports', readPort).filter(({ bits }) => bits.length > 0),
    nets: entry.children('netnames', readNet).filter(({ bits }) => bits.length > 0),
    cells: entry.children('cells', readCell),
    memories: entry.children('memories', readMemory),
  }));
}

/** The value of a string of digits, with x and z as 0. */
export function valueOf(digits: string): bigint {
  return BigInt(`0b0${digits.replace(/[^1]/g, '0')}`);
}

export function isSet(item: Named, attribute: string): boolean {
  return item.attributes.get(attribute)?.includes('1') ?? false;
}
