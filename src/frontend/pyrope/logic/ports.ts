// The ports of a stage, and the Liam rules that turn their reads and writes into handshakes.
//
// A read requires `valid` and a write requires no `stop`. What a stage consumes and sends is kept in cells, so
// branches and `try` join it as they do variables; the stage's `commit` then guards all of it.

import type { FluidPort } from '../../../lgraph/graph.js';
import type { Expression, Variable } from '../../../lnast/tree.js';
import type { Location } from '../../../support/source.js';
import { and, constant, FALSE, not, or, ref } from '../../../lnast/build.js';
import { choiceByIndex, chooseBy, zeroLike } from '../values/choice.js';
import type { Overflow } from '../values/convert.js';
import { spend } from '../values/effort.js';
import { addressOf, BOOLEAN, literal, truth } from '../values/integers.js';
import { checkIndex } from '../values/tuples.js';
import { arrayType, pack, typeOf, unpack, widthOfType, zeroOf } from '../values/types.js';
import { Fault, NOTHING, tuple, type Integer, type Type, type Value } from '../values/value.js';
import { Cell } from './flow.js';
import type { Declared, Holder, Site } from './holder.js';
import { shapeOf } from './state.js';

export type Handshake = FluidPort<Variable, Variable>;

const flag = (name: string): Cell => new Cell(name, literal(0));
const nodeOf = ({ value }: Cell): Expression => (value as Integer).node;

export abstract class FluidLane implements Holder {
  readonly name: string;
  readonly overflow?: Overflow;
  readonly loc: Location;
  /** Absent until it is inferred. */
  type: Type | undefined;
  /** Whether the token has been read or written on this path. */
  protected readonly used: Cell;
  protected readonly valid: Variable;
  protected readonly stop: Variable;
  /** That the other side lets a token move. */
  protected abstract readonly ready: Integer;
  private data: Variable | undefined;
  private waits = FALSE;

  constructor(
    protected readonly site: Site,
    { name, type, overflow, loc }: Declared<Type | undefined>,
  ) {
    [this.name, this.type, this.overflow, this.loc] = [name, type, overflow, loc];
    this.used = flag(name);
    this.valid = site.netlist.declare('handshake', `${name}_valid`, 1, { loc });
    this.stop = site.netlist.declare('handshake', `${name}_stop`, 1, { loc });
  }

  abstract read(): Value;

  /** Drives the stage's side of the handshake. */
  protected abstract drive(commit: Expression): void;

  get knownType(): Type {
    if (this.type) return this.type;
    throw new Fault(
      `the type of '${this.name}' is not known; give it one, or declare the link that it is on`,
      this.loc,
    );
  }

  /** Its three plain ports, once its type is known. */
  get wires(): Handshake {
    const { name, valid, stop, loc, knownType } = this;
    this.data ??= this.site.netlist.declare('port', name, widthOfType(knownType), shapeOf(knownType, loc));
    return { name, data: this.data, valid, stop, loc };
  }

  /** Ends it as a port of a stage. */
  close(commit: Expression): Handshake {
    const { netlist } = this.site;
    this.drive(commit);
    const waits = netlist.declare('net', `${this.name}_waits`, 1, { loc: this.loc });
    netlist.drive(waits, this.waits);
    return { ...this.wires, waits };
  }

  protected use(): void {
    const { flow } = this.site;
    spend(1);
    this.site.useLogic();
    if ((this.used.value as Integer).min === 1n) return;
    if (flow.narrowed(this.ready).min === 0n) this.waits = or(this.waits, flow.require(this.ready.node));
    flow.set(this.used, literal(1));
  }
}

export class FluidInput extends FluidLane {
  protected readonly ready = truth(ref(this.valid));
  private readonly kept = flag(this.name);
  private token: Value | undefined;

  read(): Value {
    this.use();
    return (this.token ??= unpack(ref(this.wires.data), this.knownType));
  }

  keep(): void {
    spend(1);
    this.site.useLogic();
    this.site.flow.set(this.kept, literal(1));
  }

  probe(op: '?' | '!'): Integer {
    this.site.useLogic();
    return op === '?' ? this.ready : truth(and(this.ready.node, not(this.consumed)));
  }

  private get consumed(): Expression {
    return and(nodeOf(this.used), not(nodeOf(this.kept)));
  }

  protected drive(commit: Expression): void {
    this.site.netlist.drive(this.stop, not(and(commit, this.consumed)));
  }
}

export class FluidOutput extends FluidLane {
  protected readonly ready = truth(not(ref(this.stop)));
  /** Where nothing is sent any data will do, which saves the mux. */
  private readonly token = new Cell(this.name, undefined, 'any');

  read(): Value {
    this.site.useLogic();
    return this.current() ?? (this.type ? zeroOf(this.type) : literal(0));
  }

  current(): Value | undefined {
    const { value } = this.token;
    return value && chooseBy(nodeOf(this.used), value, zeroLike(value));
  }

  write(value: Value): void {
    if (!this.type) typeOf(value);
    this.use();
    this.site.flow.set(this.token, value);
  }

  probe(op: '?' | '!'): Integer {
    this.site.useLogic();
    if (op === '?') return truth(nodeOf(this.used));
    const free = { node: this.ready.node, signed: false, min: 1n, max: 1n };
    return { ...truth(not(this.ready.node)), implies: [[], [free]] };
  }

  protected drive(commit: Expression): void {
    const { netlist } = this.site;
    const { value } = this.token;
    const type = (this.type ??= value ? typeOf(value) : BOOLEAN);
    const { data } = this.wires;
    netlist.drive(data, value ? pack(value, type) : constant(data.width, 0));
    netlist.drive(this.valid, and(commit, nodeOf(this.used)));
  }
}

/** Ports declared with `count`. An index that is known only at run time makes a branch for each. */
export function laneArray({ flow }: Site, name: string, lanes: readonly Holder[]): Holder {
  const [first] = lanes;
  const { length } = lanes;
  const picked = (index: Integer): Holder => {
    spend(length);
    const choice = choiceByIndex(addressOf(index, length), length);
    const outside = choice.table.labels.length;
    const arms = choice.table.labels.map((_, at) => at).filter((at) => index.min <= at && at <= index.max);
    if (index.min < 0n || index.max >= length) arms.push(outside);
    const each = (act: (lane: Holder) => Value | void, none: () => Value = () => NOTHING): Value =>
      flow.cases(choice, arms, (arm) => (arm === outside ? none() : (act(lanes[arm]) ?? none())));
    const zero = (): Value => (first.type ? zeroOf(first.type) : literal(0));
    return {
      name,
      type: first.type,
      overflow: first.overflow,
      read: () => each((lane) => lane.read(), zero),
      current: () => each((lane) => lane.current?.(), zero),
      write: first.write && ((value): void => void each((lane) => lane.write?.(value))),
      keep: first.keep && ((): void => void each((lane) => lane.keep?.())),
      probe:
        first.probe &&
        ((op): Integer =>
          each(
            (lane) => lane.probe?.(op),
            () => literal(0),
          ) as Integer),
    };
  };
  return {
    name,
    length,
    type: first.type && arrayType(first.type, literal(length)),
    overflow: first.overflow,
    read: () => tuple(lanes.map((lane) => lane.read())),
    write:
      first.write &&
      ((value): void => {
        if (value.kind !== 'tuple' || value.items.length !== length)
          throw new Fault(`expected ${length} items`);
        lanes.forEach((lane, at) => lane.write?.(value.items[at]));
      }),
    keep: first.keep && ((): void => lanes.forEach((lane) => lane.keep?.())),
    element: (index) => (index.min === index.max ? lanes[checkIndex(index.min, length)] : picked(index)),
  };
}
