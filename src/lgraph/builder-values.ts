// The values that a `GraphBuilder` hands out, with the operations on them.

import { truncate } from '../support/bits.js';
import { errorAt, type SluiceError } from '../support/diagnostics.js';
import { checkKind } from '../support/options.js';
import type { NodeId } from './graph.js';
import type { Logic } from './logic.js';
import { isCompare, type BinaryOp, type Operator } from './ops.js';
import { operationFault, widthFault } from './widths.js';

/** A number takes the width that its place needs, and must fit it; a negative one is in two's complement. */
export type Operand = Bits | number | bigint;

/** @internal The graph that values belong to. */
export class Workspace {
  constructor(
    readonly name: string,
    readonly logic: Logic,
  ) {}

  error(message: string): SluiceError {
    return errorAt(undefined, `in graph '${this.name}': ${message}`);
  }

  check(fault: string | undefined): void {
    if (fault) throw this.error(fault);
  }

  number(value: number | bigint, width: number): bigint {
    this.check(widthFault(width));
    if (typeof value !== 'bigint' && !Number.isSafeInteger(value))
      throw this.error(`${value} is not a safe integer`);
    const exact = BigInt(value);
    const excess = exact >> BigInt(exact < 0n ? width - 1 : width);
    if (excess !== 0n && excess !== -1n) throw this.error(`${value} does not fit a width of ${width}`);
    return truncate(exact, width);
  }

  /** `what` names the operand's place, for messages. */
  node(operand: Operand, what: string, width?: number): NodeId {
    if (!(operand instanceof Bits)) {
      checkKind(`${what}, unless it is a value of the graph,`, operand, 'number', 'bigint');
      if (width === undefined && operand < 0) throw this.error(`${what} cannot be negative`);
      const size = width ?? operand.toString(2).length;
      return this.logic.constant(size, this.number(operand, size));
    }
    if (operand.workspace !== this) throw this.error(`${what} belongs to graph '${operand.workspace.name}'`);
    if (operand.width !== (width ?? operand.width))
      throw this.error(`${what} has width ${operand.width}, not ${width}`);
    return operand.node;
  }

  bits(operand: Operand, what: string, width: number): Bits {
    return new Bits(this, this.node(operand, what, width));
  }

  apply(operator: Operator, args: readonly NodeId[]): Bits {
    this.check(
      operationFault(
        operator,
        args.map((arg) => this.logic.width(arg)),
      ),
    );
    return new Bits(this, this.logic.add({ ...operator, args }));
  }

  /** The width of the first operand that has one. */
  commonWidth(operands: readonly Operand[], what: string): number {
    const sized = operands.find((operand) => operand instanceof Bits);
    if (!sized) throw this.error(`${what} needs a value with a width: make one with 'constant'`);
    return sized.width;
  }
}

/** A bit vector. Nothing is extended or truncated unless asked for, and the signed operations start with `s`. */
export class Bits {
  readonly width: number;
  /** @internal */
  readonly workspace: Workspace;
  /** @internal */
  readonly node: NodeId;

  /** @internal */
  constructor(workspace: Workspace, node: NodeId) {
    this.workspace = workspace;
    this.node = node;
    this.width = workspace.logic.width(node);
  }

  not(): Bits {
    return this.unary({ op: 'not', width: this.width });
  }

  /** The exclusive or of all bits. */
  parity(): Bits {
    return this.unary({ op: 'parity', width: 1 });
  }

  /** `width` bits from `offset` up. */
  slice(offset: number, width = 1): Bits {
    return this.unary({ op: 'slice', width, offset });
  }

  sext(width: number): Bits {
    return this.unary({ op: 'sext', width });
  }

  zext(width: number): Bits {
    const { workspace } = this;
    workspace.check(widthFault(width));
    if (width < this.width)
      throw workspace.error(`'zext' cannot narrow a width of ${this.width} to ${width}`);
    return new Bits(workspace, workspace.logic.resize(this.node, width));
  }

  and(other: Operand): Bits {
    return this.binary('and', other);
  }

  or(other: Operand): Bits {
    return this.binary('or', other);
  }

  xor(other: Operand): Bits {
    return this.binary('xor', other);
  }

  add(other: Operand): Bits {
    return this.binary('add', other);
  }

  sub(other: Operand): Bits {
    return this.binary('sub', other);
  }

  mul(other: Operand): Bits {
    return this.binary('mul', other);
  }

  udiv(other: Operand): Bits {
    return this.binary('udiv', other);
  }

  sdiv(other: Operand): Bits {
    return this.binary('sdiv', other);
  }

  urem(other: Operand): Bits {
    return this.binary('urem', other);
  }

  srem(other: Operand): Bits {
    return this.binary('srem', other);
  }

  eq(other: Operand): Bits {
    return this.binary('eq', other);
  }

  ult(other: Operand): Bits {
    return this.binary('ult', other);
  }

  slt(other: Operand): Bits {
    return this.binary('slt', other);
  }

  /** The amount of a shift, like an exponent, is unsigned and of any width. */
  shl(other: Operand): Bits {
    return this.binary('shl', other);
  }

  lshr(other: Operand): Bits {
    return this.binary('lshr', other);
  }

  ashr(other: Operand): Bits {
    return this.binary('ashr', other);
  }

  pow(other: Operand): Bits {
    return this.binary('pow', other);
  }

  private unary(operator: Operator): Bits {
    return this.workspace.apply(operator, [this.node]);
  }

  private binary(op: BinaryOp, other: Operand): Bits {
    const { workspace, width } = this;
    const isFree = op === 'shl' || op === 'lshr' || op === 'ashr' || op === 'pow';
    const second = workspace.node(other, `the operand of '${op}'`, isFree ? undefined : width);
    return workspace.apply({ op, width: isCompare(op) ? 1 : width }, [this.node, second]);
  }
}

/** A value that can be used before what drives it is known: a wire, a flop or a latch. */
export class Driven extends Bits {
  readonly name: string;
  private isDriven = false;

  /** @internal */
  constructor(
    workspace: Workspace,
    node: NodeId,
    name: string,
    private readonly connect: (value: NodeId) => void,
  ) {
    super(workspace, node);
    this.name = name;
  }

  /** Gives it its input, once. */
  drive(value: Operand): this {
    if (this.isDriven) throw this.workspace.error(`'${this.name}' is driven twice`);
    this.connect(this.workspace.node(value, `the driver of '${this.name}'`, this.width));
    this.isDriven = true;
    return this;
  }

  /** @internal */
  checkDriven(): void {
    if (!this.isDriven) throw this.workspace.error(`nothing drives '${this.name}'`);
  }
}
