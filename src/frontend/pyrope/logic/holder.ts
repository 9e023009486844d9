// What a name stands for: something that can be read, and perhaps written.

import type { Location } from '../../../support/source.js';
import type { Overflow } from '../values/convert.js';
import type { Integer, Type, Value } from '../values/value.js';
import type { Cell, Flow } from './flow.js';
import type { Domain, Netlist } from './netlist.js';

export interface Holder {
  readonly name: string;
  readonly type?: Type;
  readonly overflow?: Overflow;
  /** The name of the nets that show its values, if it has such. */
  readonly label?: string;
  /** Of a variable: where its value is. */
  readonly cell?: Cell;
  read(): Value;
  /** What a write to a part of it leaves in the other parts. Absent means zeros. */
  current?(): Value | undefined;
  /** Takes a value of its type. Absent if it cannot be written. */
  write?(value: Value): void;
  /** Of an array whose elements are accessed one by one. */
  readonly length?: number;
  element?(index: Integer): Holder;
  /** Of a fluid port. */
  probe?(op: '?' | '!'): Integer;
  /** Of a fluid input. */
  keep?(): void;
}

/** Where state is built. */
export interface Site {
  readonly netlist: Netlist;
  readonly flow: Flow;
  readonly domain: Domain;
  /** Each adds the clocked statements of some state, once the code that may write it has run. */
  readonly closers: (() => void)[];
  /** Notes that the module has logic of its own, which a pipe may not. */
  useLogic(): void;
}

export interface Declared<Kind extends Type | undefined = Type> {
  readonly name: string;
  readonly type: Kind;
  readonly overflow?: Overflow;
  readonly loc: Location;
}
