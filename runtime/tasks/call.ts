// One call of a task as its implementation sees it: operands read and written with Verilog's conversions.

import { SluiceError } from '../errors.js';
import { RUN_LIMITS } from '../limits.js';
import type { MemoryOperand, Operand, TaskHost, TaskSite, ValueOperand } from '../task-interface.js';
import {
  bitsFromReal,
  bitsFromText,
  decodeUtf8,
  nearestInteger,
  realFromBits,
  textFromBits,
} from './conversions.js';
import type { Files } from './files.js';
import type { TaskState } from './state.js';
import type { Stream } from './stream.js';
import type { Heap } from './heap.js';

/** An integer, a real or text. It is converted to the type of the variable that takes it. */
export type Datum = bigint | number | string;

/** Prepares a call once, and returns what runs each time. That gives a function's value. */
export type Task = (call: Call) => () => Datum | void;

export type TaskTable = Readonly<Record<string, Task>>;

/** What the calls of one simulation share. */
export interface Context {
  readonly host: TaskHost;
  readonly state: TaskState;
  readonly heap: Heap;
  readonly files: Files;
}

export function isOfType(operand: Operand, type: ValueOperand['type']): boolean {
  return operand.kind === 'value' && operand.type === type;
}

export function isGiven(operand: Operand | undefined): operand is Operand {
  return operand !== undefined && operand.kind !== 'empty';
}

export class Call {
  readonly operands: readonly Operand[];
  private warned = false;

  constructor(
    readonly site: TaskSite,
    readonly context: Context,
  ) {
    this.operands = site.operands;
  }

  /** Negative if the operand is signed. */
  integer(operand: Operand): bigint {
    if (operand.kind !== 'value' || operand.type === 'string') return bitsFromText(this.text(operand));
    const bits = operand.read();
    if (operand.type === 'real') return nearestInteger(realFromBits(bits));
    return operand.type === 'signed' ? BigInt.asIntN(operand.width, bits) : bits;
  }

  real(operand: Operand): number {
    if (operand.kind === 'value' && operand.type === 'real') return realFromBits(operand.read());
    return Number(this.integer(operand));
  }

  /** The argument at `index` as an `integer` of 32 bits, or `otherwise` if the call leaves it out. */
  int(index: number, otherwise = 0): number {
    const operand = this.operands[index];
    return isGiven(operand) ? Number(BigInt.asIntN(32, this.integer(operand))) : otherwise;
  }

  /** A vector loses its zero bytes. */
  text(operand: Operand): string {
    return operand.kind === 'text' ? operand.text : this.bytes(operand).replaceAll('\0', '');
  }

  /** A vector loses only its leading zero bytes. */
  bytes(operand: Operand): string {
    if (operand.kind === 'text') return operand.text;
    if (operand.kind !== 'value') return '';
    if (operand.type === 'string') return this.context.heap.text(Number(operand.read()));
    return textFromBits(operand.read());
  }

  /** The argument at `index` as a string. */
  string(index: number): string {
    return this.text(this.operands[index]).replaceAll('\0', '');
  }

  path(index: number): string {
    return decodeUtf8(this.string(index));
  }

  variable(index: number): ValueOperand {
    const operand = this.operands[index];
    if (operand?.kind !== 'value') throw this.error(`argument ${index + 1} must be a variable`);
    return operand;
  }

  memory(index: number): MemoryOperand {
    const operand = this.operands[index];
    if (operand?.kind !== 'memory') throw this.error(`argument ${index + 1} must be an array`);
    return operand;
  }

  /** The file whose descriptor is at `index`, if it is open and fit for `use`. */
  stream(index: number, use?: 'readable' | 'writable'): Stream | undefined {
    const descriptor = this.int(index);
    const stream = this.context.files.find(descriptor, use);
    if (!stream) this.warnOfDescriptor(descriptor, use);
    return stream;
  }

  warnOfDescriptor(descriptor: number, use?: 'readable' | 'writable'): void {
    this.warn(
      `'h${(descriptor >>> 0).toString(16)} is not the descriptor of an open${use ? `, ${use}` : ''} file`,
    );
  }

  store(target: ValueOperand, datum: Datum): void {
    if (target.type === 'string') {
      const text = typeof datum === 'string' ? datum : textFromBits(BigInt.asUintN(64, integerOf(datum)));
      target.write(BigInt(this.context.heap.stringHandle(text.replaceAll('\0', ''))));
    } else if (target.type === 'real') {
      target.write(bitsFromReal(typeof datum === 'number' ? datum : Number(integerOf(datum))));
    } else {
      target.write(BigInt.asUintN(target.width, integerOf(datum)));
    }
  }

  checkLength(length: number): void {
    if (length > RUN_LIMITS.stringLength)
      throw this.error(`the string would have more than ${RUN_LIMITS.stringLength} characters`);
  }

  error(message: string): SluiceError {
    return new SluiceError(`${this.site.where}: error: ${this.site.name}: ${message}`);
  }

  /** Only a site's first warning is shown: it may run every cycle. */
  warn(message: string): void {
    if (!this.warned) this.context.host.warn(`${this.site.where}: warning: ${this.site.name}: ${message}`);
    this.warned = true;
  }
}

function integerOf(datum: Datum): bigint {
  if (typeof datum === 'bigint') return datum;
  return typeof datum === 'number' ? nearestInteger(datum) : bitsFromText(datum);
}
